"""Running the commands as a user does."""

import os
import subprocess
import sys

import yaml

from exogait.workflow.settings import merged
from tests.conftest import ROOT

TINY = {
    "studies": ["activity"],
    "batches": 1,
    "builtin": {"people": 3, "activities": ["walking", "jogging", "standing"]},
    "augment": {"draws": 1, "duration_s": 12},
    "transfer": {"steps": 100, "pocket_draws": 1},
    "training": {"activity": {"models": ["cnn3", "forest"], "protocols": ["subject"], "epochs": 1}},
}
COMMAND = [sys.executable, "-m", "exogait"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT), "NO_PROXY": "127.0.0.1"}


def exogait(folder, *arguments):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(
        command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True, check=False
    )


def succeeds(folder, *arguments):
    result = exogait(folder, *arguments)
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
