from pathlib import Path

from datasets.table import tables_in
from models.merging import SIMULATED_DATA, stretches_in, windows_from
from models.studies import STUDIES
from models.transfer.plan import task_for
from workflow.job import job

with job(snakemake):
    task = task_for(STUDIES[snakemake.wildcards.study], snakemake.wildcards.case)
    stretches = stretches_in(task, tables_in(snakemake.input.folders))
    windows_from(task, stretches, SIMULATED_DATA).save(Path(snakemake.output.windows))
