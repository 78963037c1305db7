from pathlib import Path

from exogait.sim.dataset.manifest import write_manifest
from exogait.workflow.job import job

with job(snakemake) as say:
    folders, output = list(map(Path, snakemake.input.folders)), snakemake.output
    say(
        write_manifest(folders, snakemake.params.settings, Path(output.manifest), Path(output.card))
    )
