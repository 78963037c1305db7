"""Start Snakemake on the workflow, and keep its console short."""

import fcntl
import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from exogait.core.errors import InputError
from exogait.core.files import write_json
from exogait.core.places import ROOT
from exogait.sim.dataset.catalogue import find_sheet
from exogait.workflow.job import MISTAKE_PREFIX
from exogait.workflow.plan import Plan, public_sources
from exogait.workflow.settings import Settings, check, read_yaml, resolve

# Snakemake's bookkeeping, which stays in its own log.
CHATTER = re.compile(
    r"\[\w{3} \w{3} .*\]$|Select jobs|Execute \d+ job|Finished job|Assuming unrestricted|"
    r"Building DAG|Using shell|Provided cores|Rules claiming|Conda environments|Complete log|$"
)


def own_settings(config_file: Path | None, **options: Any) -> Settings:
    """The user's file (config.yaml in the current folder, unless it is ours), then the options."""
    local = Path("config.yaml")
    if not config_file and local.is_file() and not local.samefile(ROOT / "config.yaml"):
        config_file = local
    settings = read_yaml(config_file) if config_file else {}
    settings = check(settings, config_file or "config")
    given = {
        key: str(value) if isinstance(value, Path) else value
        for key, value in options.items()
        if value
    }
    return settings | check(given, "the command line")


def fetch(target: str, settings: Settings, say: Callable[[str], None] | None = None) -> list[str]:
    """Download what the target can use and the data folder lacks, and give the failures in words.

    A user's own captures are left alone.
    """
    from exogait.datasets.downloads import fetch_absent

    config = resolve(settings)
    data = Path(config["data"]).expanduser()
    sheet = find_sheet(data, config["mocap"]["sheet"])
    is_ours = not sheet or (sheet.parent.name == "mocap" and (data / "LICENCES.txt").exists())
    wanted = ["mocap"] * is_ours + (public_sources(config["studies"]) if target == "all" else [])
    listing = Path(config["downloads"]) if config["downloads"] else None
    return fetch_absent(data, wanted, listing, say)


@contextmanager
def _alone_in(folder: Path) -> Iterator[int]:
    """Snakemake's own lock would outlive a killed run and bar the next. This one dies with it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        file = (folder / "lock").open("w")
    except OSError as error:
        raise InputError(folder.parent, f"cannot be written ({error.strerror})") from None
    with file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(folder.parent, "another run is using it; wait, or use --out") from None
        except OSError:
            print(f"note: {folder} cannot be locked; start no second run in it", file=sys.stderr)
        yield file.fileno()


def launch(target: str, settings: Settings, snakemake_args: Sequence[str]) -> int:
    plan = Plan(resolve(settings))  # so that mistakes are reported before anything starts
    with _alone_in(plan.work) as lock:
        write_json(request := plan.work / "request.json", settings, indent=1)
        command = _command(target, request, snakemake_args)
        if snakemake_args:
            return subprocess.run(command, pass_fds=[lock], check=False).returncode
        with subprocess.Popen(
            [*command, "--quiet", "rules", "host"],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            pass_fds=[lock],
        ) as process:
            _relay(process.stdout or [])
        return process.returncode


def _command(target: str, request: Path, snakemake_args: Sequence[str]) -> list[str]:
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
    # On a cluster, --cores would cap all the jobs together at this machine's.
    if not any(arg.startswith(("--profile", "--executor")) for arg in extra):
        command += ["--cores", str(cores)]
    # The recipes stand for Snakemake's other triggers, which would fire on a script's date alone.
    command += ["--rerun-triggers", "mtime", "software-env"]
    return [*command, "--rerun-incomplete", "--nolock", *extra]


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
