from sim import stages
from workflow.job import folder_job

with folder_job(snakemake) as out:
    params = snakemake.params
    stages.run_scenario(
        snakemake.wildcards.scenario, params.people, out, params.settings, params.seed
    )
