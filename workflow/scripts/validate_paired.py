from pathlib import Path

from exogait.core.files import write_json
from exogait.sim.validation.people import validate_worn
from exogait.workflow.job import job

with job(snakemake):
    folder, params = Path(snakemake.input.folder[0]), snakemake.params
    scores = validate_worn(folder, params.marker_map, params.settings, params.effects)
    write_json(Path(snakemake.output.scores), scores)
