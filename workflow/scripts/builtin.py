from sim import stages
from sim.mocap.sheet import Entry
from workflow.job import folder_job

with folder_job(snakemake) as out:
    entries = [Entry(**entry) for entry in snakemake.params.entries]
    params = snakemake.params
    stages.write_builtin(entries, out, params.population, params.seed)
