from pathlib import Path

from datasets.archives import unpack
from workflow.job import folder_job

with folder_job(snakemake) as out:
    unpack(Path(snakemake.input.archive).resolve(), out)
