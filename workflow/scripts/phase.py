from pathlib import Path

from exogait.core.files import write_json
from exogait.core.table import tables_in
from exogait.workflow.job import job

with job(snakemake):
    from exogait.models.phase.task import run_phase  # here, so that the log gets its warnings

    tables, paired = tables_in(snakemake.input.simulated), tables_in(snakemake.input.paired)
    params, out = snakemake.params, Path(snakemake.output.folder)
    write_json(
        Path(snakemake.output.result), run_phase(tables, paired, params.settings, params.seed, out)
    )
