from pathlib import Path

from exogait.report.page import write_validation_report
from exogait.workflow.job import job, paths_by_name

with job(snakemake) as say:
    files, params = paths_by_name(snakemake.input), snakemake.params
    say(write_validation_report(files, params.config, params.sources, Path(snakemake.output.page)))
