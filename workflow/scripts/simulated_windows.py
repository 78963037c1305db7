from pathlib import Path

from exogait.core.table import tables_in
from exogait.models.studies.jobs import STUDIES
from exogait.models.training.merging import SIMULATED_DATA, stretches_in, windows_from
from exogait.models.transfer.plan import task_for
from exogait.workflow.job import job

with job(snakemake):
    task = task_for(STUDIES[snakemake.wildcards.study], snakemake.wildcards.case)
    stretches = stretches_in(task, tables_in(snakemake.input.folders))
    windows_from(task, stretches, SIMULATED_DATA).save(Path(snakemake.output.windows))
