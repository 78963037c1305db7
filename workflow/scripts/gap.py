from pathlib import Path

from datasets.files import write_json
from datasets.windows import Windows
from models.studies import STUDIES
from models.transfer.gap import measure_gap
from models.transfer.plan import task_for
from workflow.job import job

with job(snakemake):
    names = snakemake.wildcards
    real, simulated = (Windows.load(Path(path)) for path in snakemake.input)
    gaps = measure_gap(task_for(STUDIES[names.study], names.case), real, simulated)
    write_json(
        Path(snakemake.output.result), {"study": names.study, "case": names.case, "gaps": gaps}
    )
