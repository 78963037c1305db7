from exogait.sim.dataset.stages.builtin import write_builtin
from exogait.sim.mocap.sheet import Entry
from exogait.workflow.job import folder_job

with folder_job(snakemake) as out:
    entries = [Entry(**entry) for entry in snakemake.params.entries]
    params = snakemake.params
    write_builtin(entries, out, params.population, params.seed)
