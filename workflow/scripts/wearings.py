from exogait.workflow.job import folder_job
from exogait.workflow.worn_jobs import write_wearings

with folder_job(snakemake) as out:
    params = snakemake.params
    write_wearings(params.people, params.places, params.draws, params.config, out)
