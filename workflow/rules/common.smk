import sys
from pathlib import Path

from exogait.core.errors import InputError
from exogait.core.notes import show_notes
from exogait.models.studies.jobs import STUDIES
from exogait.workflow.costs import needs
from exogait.workflow.job import MISTAKE_PREFIX, let_jobs_start
from exogait.workflow.links import escaped
from exogait.workflow.plan import Plan
from exogait.workflow.recipes import Recipes
from exogait.workflow.settings import resolve

show_notes()
try:
    config = resolve(config)
    PLAN = Plan(config)
    let_jobs_start(workflow.basedir)
except InputError as error:
    print(f"{MISTAKE_PREFIX}{error}", file=sys.stderr)
    sys.exit(2)

OUT, WORK, LOGS = PLAN.out, PLAN.work, PLAN.out / "logs"
RECIPES = Recipes(OUT)
ENVIRONMENT = escaped(Path(workflow.basedir, "environment.yml"))


wildcard_constraints:
    batch=r"(builtin|trials)-\d+",
    dataset=r"\w+",
    paired="paired(_many)?",
    place=r"[a-z]+",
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
    for state in ("used", "absent"):
        sources = PLAN.sources()[state]
        print(f"Sources {state}: {'; '.join(sources) or 'none'}", file=sys.stderr)


def per_batch(pattern, batches=PLAN.batches):
    return [str(pattern).format(batch=batch) for batch in batches]


def given(paths):
    """The user's data is judged by its content, which is in the recipes, and not by its dates."""
    return [path if RECIPES.is_made(path) else ancient(path) for path in map(str, paths)]


def recipe(name):
    """An input for the rule of this name, which changes when one of its jobs is out of date."""

    def path(wildcards):
        def values(items):
            own = ((key, item) for key, item in items.items() if key != "recipe")
            return {key: item(wildcards) if callable(item) else item for key, item in own}

        own = getattr(rules, name)
        return RECIPES.write(name, dict(wildcards.items()), values(own.input), values(own.params))

    return path
