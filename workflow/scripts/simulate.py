from pathlib import Path

from sim import stages
from workflow.job import job

with job(snakemake):
    stages.run_engine(
        Path(snakemake.input.motions), Path(snakemake.output.folder), snakemake.params.settings
    )
