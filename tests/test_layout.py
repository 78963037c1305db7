"""Imports run one way, and the heavy ones happen only where they are needed."""

import ast
import subprocess
import sys
import tomllib

import pytest

from datasets.table import CODE_VERSION
from tests.conftest import ROOT

FORBIDDEN = {
    "datasets": {
        "sim",
        "models",
        "report",
        "workflow",
        "exogait",
        "tensorflow",
        "keras",
        "pybullet",
    },
    "sim": {"models", "report", "workflow", "exogait", "tensorflow", "keras"},
    "models": {"sim", "report", "workflow", "exogait", "pybullet"},
    "report": {"workflow", "exogait", "tensorflow", "keras"},
    "workflow": {"exogait"},
}


@pytest.mark.parametrize("folder", FORBIDDEN)
def test_imports_run_one_way(folder):
    imported = set()
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.split(".")[0])
    assert imported
    assert not imported & FORBIDDEN[folder]


def test_only_training_imports_tensorflow():
    code = "import exogait.trials, report.page, models.merging, sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert "pybullet" in loaded
    assert "tensorflow" not in loaded


def test_files_record_the_package_s_version():
    assert (
        tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"] == CODE_VERSION
    )
