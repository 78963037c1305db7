from pathlib import Path

from datasets.files import write_json
from datasets.windows import Windows
from models.evaluation import run_job
from models.studies import Job
from workflow.job import job

with job(snakemake) as say:
    names, params = snakemake.wildcards, snakemake.params
    own = Job(names.study, names.case, names.protocol, names.model, int(names.part))
    results = run_job(
        own, Windows.load(Path(snakemake.input.windows)), params.settings, params.seed, say
    )
    write_json(Path(snakemake.output.result), results)
