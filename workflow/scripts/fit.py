from pathlib import Path

from sim import stages
from workflow.job import job

with job(snakemake):
    stages.fit(
        Path(snakemake.input.motions), Path(snakemake.output.folder), snakemake.params.skip_bad
    )
