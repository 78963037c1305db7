from pathlib import Path

from exogait.models.studies.jobs import STUDIES
from exogait.models.training.merging import stretches_in, windows_from
from exogait.models.transfer.plan import task_for
from exogait.workflow.job import job

with job(snakemake):
    names, table = snakemake.wildcards, Path(snakemake.input.table[0])
    task = task_for(STUDIES[names.study], names.case)
    stretches = stretches_in(task, [table])
    if names.dataset != names.case:
        stretches = task.for_testing(stretches)
    windows_from(task, stretches, table).save(Path(snakemake.output.windows))
