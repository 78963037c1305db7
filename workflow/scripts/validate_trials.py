from pathlib import Path

from exogait.core.files import write_json
from exogait.sim.mocap.sheet import Entry
from exogait.sim.validation.run import validate_trials
from exogait.workflow.job import job

with job(snakemake):
    entries = [Entry(**entry) for entry in snakemake.params.entries]
    folders = [Path(folder) for folder in snakemake.params.folders]
    scores = validate_trials(
        entries, folders, snakemake.params.marker_map, snakemake.params.engines
    )
    write_json(Path(snakemake.output.scores), scores)
