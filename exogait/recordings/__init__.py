"""Users' own sensor files.

`tables.read_runs` finds a file's time, axes and units, and gives evenly sampled runs in SI
units. `own` reads the sheet that lists many such files, and brings them into a study.
"""
