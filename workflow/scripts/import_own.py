from pathlib import Path

from exogait.recordings.own import import_own
from exogait.workflow.job import job

with job(snakemake) as say:
    source, out = f"own_{snakemake.wildcards.own}", Path(snakemake.output.table)
    say(import_own(Path(snakemake.input.sheet[0]), source, out))
