"""Start Snakemake on the workflow, and keep its console short."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from datasets.files import replacing
from exogait import ROOT
from workflow.job import MISTAKE_PREFIX
from workflow.plan import Plan
from workflow.settings import Config, check, read_yaml, resolve

# Snakemake's bookkeeping, which stays in its own log.
CHATTER = re.compile(
    r"\[\w{3} \w{3} .*\]$|Select jobs|Execute \d+ job|Finished job|Assuming unrestricted|"
    r"Building DAG|Using shell|Provided cores|Rules claiming|Conda environments|Complete log|$"
)


def own_settings(config_file: Path | None, **options: Any) -> Config:
    """The user's file (config.yaml in the current folder, unless it is ours), then the options."""
    local = Path("config.yaml")
    if not config_file and local.is_file() and not local.samefile(ROOT / "config.yaml"):
        config_file = local
    settings = read_yaml(config_file) if config_file else {}
    check(settings, config_file or "config")
    given = {
        key: str(value) if isinstance(value, Path) else value
        for key, value in options.items()
        if value
    }
    check(given, "the command line")
    return settings | given


def launch(target: str, settings: Config, snakemake_args: Sequence[str]) -> int:
    plan = Plan(resolve(settings))  # so that mistakes are reported before anything starts
    request = plan.work / "request.json"
    with replacing(request) as scratch:
        scratch.write_text(json.dumps(settings, indent=1), "utf-8")
    extra = list(snakemake_args)
    # A second --configfile would take the place of the first.
    flag = next(
        (i for i, arg in enumerate(extra) if arg in ("--configfile", "--configfiles")), None
    )
    if flag is None:
        extra += ["--configfile", str(request)]
    else:
        extra.insert(flag + 1, str(request))
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    command = [sys.executable, "-m", "snakemake", target, "--snakefile", str(ROOT / "Snakefile")]
    command += ["--cores", str(cores), "--rerun-incomplete"]
    if snakemake_args:
        return subprocess.run([*command, *extra], check=False).returncode
    with subprocess.Popen(
        [*command, "--quiet", "rules", "host", *extra],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        _relay(process.stdout or [])
    return process.returncode


def _relay(lines: Iterable[str]) -> None:
    """After a user's mistake, the rest is only Snakemake's account of the failed job."""
    is_over = False
    for line in lines:
        if line.startswith(MISTAKE_PREFIX):
            is_over = True
            print(line, end="", file=sys.stderr, flush=True)
        elif is_over and line.startswith("  - "):
            print(line, end="", file=sys.stderr, flush=True)
        elif not is_over and not CHATTER.match(line):
            print(line, end="", flush=True)
