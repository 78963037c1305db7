from pathlib import Path

from exogait.sim.dataset import stages
from exogait.workflow.job import folder_job

with folder_job(snakemake) as out:
    stages.fit(Path(snakemake.input.motions), out, snakemake.params.skip_bad)
