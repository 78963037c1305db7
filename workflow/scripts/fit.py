from pathlib import Path

from exogait.sim.dataset.stages.fit import fit
from exogait.workflow.job import folder_job

with folder_job(snakemake) as out:
    fit(Path(snakemake.input.motions), out, snakemake.params.skip_bad)
