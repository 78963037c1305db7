from exogait.sim.dataset.stages.scenario import run_scenario
from exogait.workflow.job import folder_job

with folder_job(snakemake) as out:
    params = snakemake.params
    run_scenario(snakemake.wildcards.scenario, params.people, out, params.settings, params.seed)
