from pathlib import Path

from sim import stages
from workflow.job import folder_job

with folder_job(snakemake) as out:
    stages.fit(Path(snakemake.input.motions), out, snakemake.params.skip_bad)
