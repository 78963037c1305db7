from pathlib import Path

from datasets.table import indexed_tables
from models.merging import merged_windows
from models.studies import STUDIES
from workflow.job import job

with job(snakemake):
    merged_windows(
        STUDIES[snakemake.wildcards.study],
        snakemake.wildcards.protocol,
        next(map(Path, snakemake.input.real), None),
        indexed_tables(Path(snakemake.input.listing)),
        snakemake.params.settings,
        snakemake.params.seed,
    ).save(Path(snakemake.output.windows))
