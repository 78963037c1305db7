from pathlib import Path

from sim import stages
from sim.mocap.sheet import Entry
from workflow.job import job

with job(snakemake):
    entries = [Entry(**entry) for entry in snakemake.params.entries]
    folders = [Path(folder) for folder in snakemake.params.folders]
    stages.read(entries, folders, Path(snakemake.output.folder), snakemake.params.settings)
