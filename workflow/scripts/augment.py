from pathlib import Path

from exogait.sim.dataset.stages.augment import augment
from exogait.workflow.job import folder_job, kept_for

with folder_job(snakemake) as out:
    params, gaits = snakemake.params, Path(snakemake.input.gaits)
    augment(gaits, out, params.settings, params.seed, params.skip_bad, kept_for(snakemake))
