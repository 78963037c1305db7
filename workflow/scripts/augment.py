from pathlib import Path

from sim import stages
from workflow.job import job

with job(snakemake):
    params = snakemake.params
    gaits, out = Path(snakemake.input.gaits), Path(snakemake.output.folder)
    stages.augment(gaits, out, params.settings, params.seed, params.skip_bad)
