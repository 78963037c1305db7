from pathlib import Path

from exogait.datasets.sources import import_dataset
from exogait.workflow.job import job

with job(snakemake) as say:
    say(
        import_dataset(
            snakemake.wildcards.dataset,
            Path(snakemake.input.folder[0]),
            Path(snakemake.output.table),
        )
    )
