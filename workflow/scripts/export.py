from pathlib import Path

from exogait.models.studies.jobs import STUDIES
from exogait.models.transfer.plan import task_for
from exogait.workflow.job import job, paths_by_name

with job(snakemake):
    from exogait.models.export.writing import (
        export_study,  # here, so that the log gets its warnings
    )

    params = snakemake.params
    task, out = task_for(STUDIES[snakemake.wildcards.study], params.case), snakemake.output.folder
    export_study(task, paths_by_name(snakemake.input), params.settings, params.seed, Path(out))
