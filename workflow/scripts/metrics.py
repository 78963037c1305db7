from pathlib import Path

from models.evaluation import write_metrics
from workflow.job import job

with job(snakemake):
    write_metrics(list(map(Path, snakemake.input.results)), Path(snakemake.output.table))
