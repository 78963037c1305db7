from pathlib import Path

from exogait.models.training.metrics import write_metrics
from exogait.workflow.job import job

with job(snakemake):
    write_metrics(list(map(Path, snakemake.input.results)), Path(snakemake.output.table))
