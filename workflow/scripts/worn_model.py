from pathlib import Path

from exogait.workflow.job import job

with job(snakemake):
    from exogait.models.export.worn import export_worn  # here, so that the log gets its warnings

    place, params = snakemake.wildcards.place, snakemake.params
    files = [Path(folder, f"{place}.npz") for folder in snakemake.input.wearings]
    export_worn(
        place, files, params.steps, params.preset, params.seed, Path(snakemake.output.folder)
    )
