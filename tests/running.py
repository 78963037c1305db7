"""Running the commands as a user does."""

import io
import logging
import os
import re
import subprocess
import sys
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from unittest.mock import patch

import pytest
import yaml

from exogait.cli import main
from exogait.workflow.settings import merged
from tests.conftest import ROOT

TINY = {
    "studies": ["activity"],
    "batches": 1,
    "builtin": {"people": 3, "activities": ["walking", "jogging", "standing"]},
    "augment": {"draws": 1, "duration_s": 12},
    "transfer": {"steps": 100, "pocket_draws": 1, "worn": {"places": []}},
    "training": {"activity": {"models": ["cnn3", "forest"], "protocols": ["subject"], "epochs": 1}},
}
COMMAND = [sys.executable, "-m", "exogait"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT), "NO_PROXY": "127.0.0.1"}


def exogait(folder, *arguments, path=(ROOT,)):
    """`path` is where Python looks first: for exogait, and for any libraries that a test fakes."""
    environment = ENVIRONMENT | {"PYTHONPATH": os.pathsep.join(map(str, path))}
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, check=False
    )


def succeeds(folder, *arguments, **where):
    starts_jobs = arguments[0] in ("run", "generate", "validate")
    result = (exogait if starts_jobs else in_process)(folder, *arguments, **where)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def configure(folder, **changes):
    (folder / "config.yaml").write_text(yaml.safe_dump(merged(TINY, changes)))


def times(folder, pattern="*"):
    return {path: path.stat().st_mtime_ns for path in folder.rglob(pattern) if path.is_file()}


def table_bytes(results):
    return {path.name: path.read_bytes() for path in results.glob("sim/*/*.parquet")}


def assert_refused(result, *words):
    assert result.returncode in (1, 2)
    assert "Traceback" not in result.stdout + result.stderr
    assert all(word in result.stderr for word in words), result.stderr


def out_of_date(folder, *arguments, **where):
    """The rules that the command would run."""
    result = exogait(folder, *arguments, "--", "--dry-run", **where)
    assert result.returncode == 0, result.stdout + result.stderr
    return set(re.findall(r"rule (\w+):", result.stdout + result.stderr))


@contextmanager
def edited(path, old="\n", new="\n\n"):
    before = path.read_text()
    assert old in before
    path.write_text(before.replace(old, new, 1))
    try:
        yield
    finally:
        path.write_text(before)


def snakemake(folder, clone, *arguments):
    """Plain Snakemake, with the folder's config and nothing that shows Python the clone."""
    command = [sys.executable, "-m", "snakemake", *arguments, "-c2", "-s", clone / "Snakefile"]
    return subprocess.check_output(
        [*command, "--configfile", "config.yaml"],
        cwd=folder,
        env=ENVIRONMENT | {"PYTHONPATH": ""},
        stderr=subprocess.STDOUT,
        text=True,
    )


def in_process(folder, *arguments):
    """As `exogait`, without the seconds that starting Python takes. Not for the workflow."""
    out, errors, log = io.StringIO(), io.StringIO(), logging.getLogger("exogait")
    with (
        chdir(folder),
        redirect_stdout(out),
        redirect_stderr(errors),
        patch.object(sys, "argv", ["exogait", *map(str, arguments)]),
        patch.multiple(log, handlers=[], propagate=True),
        pytest.raises(SystemExit) as stop,
    ):
        main()
    return subprocess.CompletedProcess(
        arguments, stop.value.code, out.getvalue(), errors.getvalue()
    )
