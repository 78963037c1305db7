from pathlib import Path

from exogait.sim.dataset.stages.read import read
from exogait.sim.mocap.sheet import Entry
from exogait.workflow.job import folder_job

with folder_job(snakemake) as out:
    entries = [Entry(**entry) for entry in snakemake.params.entries]
    folders = [Path(folder) for folder in snakemake.params.folders]
    read(entries, folders, out, snakemake.params.settings)
