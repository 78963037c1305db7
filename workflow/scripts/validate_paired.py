from pathlib import Path

from exogait.core.files import write_json
from exogait.sim.validation.run import validate_paired
from exogait.workflow.job import job

with job(snakemake):
    folder, params = Path(snakemake.input.folder[0]), snakemake.params
    write_json(
        Path(snakemake.output.scores), validate_paired(folder, params.marker_map, params.settings)
    )
