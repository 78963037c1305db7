from pathlib import Path

from exogait.workflow.job import job
from exogait.workflow.pocket_jobs import pocket_windows, walkers_of

with job(snakemake):
    params = snakemake.params
    windows = pocket_windows(walkers_of(snakemake.input), params.config, params.ran, params.draws)
    windows.save(Path(snakemake.output.windows))
