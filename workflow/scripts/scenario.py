from exogait.sim.dataset import stages
from exogait.workflow.job import folder_job

with folder_job(snakemake) as out:
    params = snakemake.params
    stages.run_scenario(
        snakemake.wildcards.scenario, params.people, out, params.settings, params.seed
    )
