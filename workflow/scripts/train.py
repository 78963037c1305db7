from pathlib import Path

from datasets.files import write_json
from datasets.windows import Windows
from models.evaluation import train_and_score
from models.studies import Run
from workflow.job import job

with job(snakemake) as say:
    run, params = Run.named(**snakemake.wildcards), snakemake.params
    windows = Windows.load(Path(snakemake.input.windows))
    result = train_and_score(run, windows, params.settings, params.seed, say)
    write_json(Path(snakemake.output.result), result)
