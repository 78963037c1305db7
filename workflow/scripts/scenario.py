from pathlib import Path

from sim import stages
from workflow.job import job

with job(snakemake):
    params, out = snakemake.params, Path(snakemake.output.folder)
    stages.run_scenario(
        snakemake.wildcards.scenario, params.people, out, params.settings, params.seed
    )
