from pathlib import Path

from exogait.sim.dataset.stages.sense import sense
from exogait.workflow.job import folder_job, kept_for

with folder_job(snakemake) as out:
    simulations, params = Path(snakemake.input.simulations), snakemake.params
    sense(simulations, out, params.settings, params.seed, kept_for(snakemake))
