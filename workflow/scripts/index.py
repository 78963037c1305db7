from pathlib import Path

from exogait.sim.dataset import stages
from exogait.workflow.job import job

with job(snakemake) as say:
    say(stages.write_index(list(map(Path, snakemake.input.folders)), Path(snakemake.output.table)))
