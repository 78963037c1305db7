from pathlib import Path

from exogait.sim.dataset.index import write_index
from exogait.workflow.job import job

with job(snakemake) as say:
    say(write_index(list(map(Path, snakemake.input.folders)), Path(snakemake.output.table)))
