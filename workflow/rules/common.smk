import os

from datasets.errors import InputError
from workflow.job import MISTAKE_PREFIX
from workflow.plan import Plan
from workflow.settings import resolve

try:
    config = resolve(config)
    PLAN = Plan(config)
except InputError as error:
    print(f"{MISTAKE_PREFIX}{error}", file=sys.stderr)
    sys.exit(2)

OUT, WORK, LOGS = str(PLAN.out), str(PLAN.work), str(PLAN.out / "logs")
ENVIRONMENT = os.path.join(workflow.basedir, "environment.yml")

# Jobs import the same folders as this file.
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [workflow.basedir, os.environ.get("PYTHONPATH")])
)


wildcard_constraints:
    batch=r"(builtin|trials)-\d+",
    dataset=r"\w+",
    study=r"\w+",
    protocol=r"\w+",
    model=r"\w+",
    fold=r"\d+",
    repeat=r"\d+",


onstart:
    for state, sources in PLAN.sources().items():
        print(f"Sources {state}: {'; '.join(sources) or 'none'}", file=sys.stderr)


def per_batch(pattern, batches=PLAN.batches):
    return [str(pattern).format(batch=batch) for batch in batches]
