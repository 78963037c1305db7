from pathlib import Path

from models.studies import STUDIES
from models.transfer.plan import task_for
from workflow.job import job, paths_by_name

with job(snakemake):
    from models.export.writing import export_study  # here, so that the log gets its warnings

    params = snakemake.params
    task, out = task_for(STUDIES[snakemake.wildcards.study], params.case), snakemake.output.folder
    export_study(task, paths_by_name(snakemake.input), params.settings, params.seed, Path(out))
