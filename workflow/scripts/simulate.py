from pathlib import Path

from exogait.sim.dataset.stages.simulate import run_engine
from exogait.workflow.job import folder_job, kept_for

with folder_job(snakemake) as out:
    motions = Path(snakemake.input.motions)
    run_engine(motions, out, snakemake.params.settings, kept_for(snakemake))
