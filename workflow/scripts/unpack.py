from pathlib import Path

from exogait.datasets.archives import unpack
from exogait.workflow.job import folder_job

with folder_job(snakemake) as out:
    unpack(Path(snakemake.input.archive[0]).resolve(), out)
