import sys
from pathlib import Path

from exogait.core.errors import InputError
from exogait.models.studies.jobs import STUDIES
from exogait.workflow.costs import needs
from exogait.workflow.job import MISTAKE_PREFIX, let_jobs_start
from exogait.workflow.links import escaped
from exogait.workflow.plan import Plan
from exogait.workflow.settings import resolve

try:
    config = resolve(config)
    PLAN = Plan(config)
    let_jobs_start(workflow.basedir)
except InputError as error:
    print(f"{MISTAKE_PREFIX}{error}", file=sys.stderr)
    sys.exit(2)

OUT, WORK, LOGS = PLAN.out, PLAN.work, PLAN.out / "logs"
ENVIRONMENT = escaped(Path(workflow.basedir, "environment.yml"))


wildcard_constraints:
    batch=r"(builtin|trials)-\d+",
    dataset=r"\w+",
    own=r"\w+",
    variant=r"\w+",
    fold=r"\d+",
    repeat=r"\d+",
    study="|".join(STUDIES),
    protocol=r"\w+",
    model=r"\w+",
    case=r"\w+",
    scenario="|".join(config["scenarios"]),
    part=r"\d+",


localrules:
    index,
    metrics,


onstart:
    # With a limit on jobs a second, Snakemake plans every waiting job again each second, which
    # takes a sixth of a core. No local run needs the limit.
    if workflow.local_exec:
        workflow.scheduler.job_rate_limiter = None
    for state, sources in PLAN.sources().items():
        print(f"Sources {state}: {'; '.join(sources) or 'none'}", file=sys.stderr)


def per_batch(pattern, batches=PLAN.batches):
    return [str(pattern).format(batch=batch) for batch in batches]
