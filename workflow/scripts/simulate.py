from pathlib import Path

from exogait.sim.dataset import stages
from exogait.workflow.job import folder_job, kept_for

with folder_job(snakemake) as out:
    motions = Path(snakemake.input.motions)
    stages.run_engine(motions, out, snakemake.params.settings, kept_for(snakemake))
