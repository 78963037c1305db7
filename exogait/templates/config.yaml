# This project's settings. `exogait run` reads this file when it is run in this folder.
# What is written here overrules the preset, and the command's options overrule both.

preset: quick # quick (minutes), standard (quotable figures) or paper (for a cluster)
seed: 0
data: data # holds mocap.csv, recordings.csv, your files and any public datasets
out: results

# Every setting follows, with the quick preset's value. To change one, copy it and the names of
# the sections that it is in, without the `# `.

