from pathlib import Path

from datasets.seeds import generator
from datasets.table import tables_in
from models.merging import merged_windows
from models.studies import STUDIES
from workflow.job import job

with job(snakemake):
    names, params = snakemake.wildcards, snakemake.params
    task = STUDIES[names.study].start(names.case, names.protocol, params.stride)
    real, simulated = list(map(Path, snakemake.input.real)), tables_in(snakemake.input.simulated)
    rng = generator(params.seed, names.study, names.protocol, "windows")
    merged_windows(task, real, simulated, params.share, rng).save(Path(snakemake.output.windows))
