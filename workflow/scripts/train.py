from pathlib import Path

from exogait.models.studies.evaluation import run_resumably
from exogait.models.studies.jobs import Job
from exogait.workflow.job import job, kept_for

with job(snakemake) as say:
    names, params = snakemake.wildcards, snakemake.params
    own = Job(names.study, names.case, names.protocol, names.model, int(names.part))
    windows, out = Path(snakemake.input.windows), Path(snakemake.output.result)
    run_resumably(own, windows, params.settings, params.seed, say, kept_for(snakemake), out)
