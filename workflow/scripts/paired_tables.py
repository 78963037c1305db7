from pathlib import Path

from exogait.sim.validation.people import write_paired_tables
from exogait.workflow.job import folder_job

with folder_job(snakemake) as out:
    folder, params = Path(snakemake.input.folder[0]), snakemake.params
    write_paired_tables(folder, params.marker_map, params.settings, out, snakemake.wildcards.paired)
