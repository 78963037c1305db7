from pathlib import Path

from exogait.core.files import write_json
from exogait.core.windows import Windows
from exogait.models.studies.jobs import STUDIES
from exogait.models.transfer.plan import task_for
from exogait.workflow.job import job

with job(snakemake):
    from exogait.models.transfer.experiment import (
        run_curves,  # here, so that the log gets its warnings
    )

    names, params = snakemake.wildcards, snakemake.params
    real = {
        path.stem.removeprefix("real-"): Windows.load(path)
        for path in map(Path, snakemake.input.real)
    }
    simulated = [Windows.load(Path(path)) for path in snakemake.input.simulated]
    task, results = task_for(STUDIES[names.study], names.case), []
    for seed in params.seeds:
        results += run_curves(task, names.model, real, simulated, params.settings, seed)
    write_json(Path(snakemake.output.result), results)
