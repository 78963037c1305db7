from pathlib import Path

from sim import stages
from workflow.job import job

with job(snakemake):
    simulations, out = Path(snakemake.input.simulations), Path(snakemake.output.folder)
    stages.sense(simulations, out, snakemake.params.settings, snakemake.params.seed)
