from pathlib import Path

from sim import stages
from workflow.job import job

with job(snakemake) as say:
    say(stages.write_index(list(map(Path, snakemake.input.folders)), Path(snakemake.output.table)))
