from pathlib import Path

from exogait.core.files import write_json
from exogait.core.windows import Windows
from exogait.workflow.calibration_job import calibrated_windows
from exogait.workflow.job import job
from exogait.workflow.pocket_jobs import walkers_of

with job(snakemake):
    params, fold = snakemake.params, int(snakemake.wildcards.fold)
    everyone, real = walkers_of(snakemake.input), Windows.load(Path(snakemake.input.real[0]))
    windows, found = calibrated_windows(everyone, params.ran, params.draws, real, fold)
    windows.save(Path(snakemake.output.windows))
    write_json(Path(snakemake.output.found), found)
