from pathlib import Path

from datasets.files import write_json
from datasets.table import tables_in
from workflow.job import job

with job(snakemake):
    from models.phase import run_phase  # here, so that the log gets its warnings

    tables, paired = tables_in(snakemake.input.simulated), tables_in(snakemake.input.paired)
    params, out = snakemake.params, Path(snakemake.output.folder)
    write_json(
        Path(snakemake.output.result), run_phase(tables, paired, params.settings, params.seed, out)
    )
