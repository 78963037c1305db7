from pathlib import Path

from models.merging import stretches_in, windows_from
from models.studies import STUDIES
from models.transfer.plan import task_for
from workflow.job import job

with job(snakemake):
    names, table = snakemake.wildcards, Path(snakemake.input.table[0])
    task = task_for(STUDIES[names.study], names.case)
    stretches = stretches_in(task, [table])
    if names.dataset != names.case:
        stretches = task.for_testing(stretches)
    windows_from(task, stretches, table).save(Path(snakemake.output.windows))
