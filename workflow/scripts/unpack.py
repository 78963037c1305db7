from pathlib import Path

from datasets.sources import unpack
from workflow.job import job

with job(snakemake):
    unpack(Path(snakemake.input.archive), Path(snakemake.output.folder))
