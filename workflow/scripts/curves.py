from pathlib import Path

from datasets.files import write_json
from datasets.windows import Windows
from models.studies import STUDIES
from models.transfer.plan import task_for
from workflow.job import job

with job(snakemake):
    from models.transfer.experiment import run_curves  # here, so that the log gets its warnings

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
