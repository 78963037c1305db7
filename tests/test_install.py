"""Installed outside the checkout, from a wheel and from a git address."""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from tests.conftest import ROOT, copy_of_project
from tests.running import configure

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


def wheel_from(source, out):
    subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", out, source], check=True)
    return next(out.glob("*.whl"))


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    return wheel_from(ROOT, tmp_path_factory.mktemp("wheel"))


def contents(wheel):
    with zipfile.ZipFile(wheel) as file:
        return {item.filename: item.CRC for item in file.infolist()}


def test_the_wheel_adds_only_exogait_and_a_git_address_gives_the_same(wheel, tmp_path):
    assert {name.partition("/")[0].partition("-")[0] for name in contents(wheel)} == {"exogait"}
    assert {"exogait/py.typed", "exogait/sim/mocap/marker_sets.yaml"} < contents(wheel).keys()
    clone = copy_of_project(tmp_path / "clone")
    who = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "test"]):
        subprocess.run(["git", *who, *arguments], cwd=clone, check=True)
    assert contents(wheel_from(f"git+{clone.as_uri()}", tmp_path / "out")) == contents(wheel)


def test_the_installed_command_does_the_main_job_in_an_empty_folder(wheel, tmp_path):
    """The new environment borrows this one's dependencies, and has no way to the checkout."""
    venv, folder = tmp_path / "it's {my} venv", tmp_path / "empty"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    (next(venv.glob("lib/*/site-packages")) / "deps.pth").write_text(sysconfig.get_path("purelib"))
    subprocess.run([*PIP, "--python", venv / "bin/python", "install", *OFFLINE, wheel], check=True)
    folder.mkdir()

    def exogait(*arguments):
        environment = {"PATH": "/usr/bin:/bin", "HOME": str(tmp_path)}
        subprocess.run([venv / "bin/exogait", *arguments], cwd=folder, env=environment, check=True)

    exogait("init", ".")
    configure(
        folder,
        builtin={"activities": ["walking"]},
        sensors={"sites": ["left_pocket"]},
        transfer={"steps": 5},
        training={"activity": {"models": ["forest"]}},
    )
    exogait("run")
    assert "data:image/png" in (folder / "results/report.html").read_text()
    assert (folder / "results/export/activity/model.tflite").exists()


@pytest.mark.parametrize(
    ("has_headers", "words"),
    [(True, "about to be compiled"), (False, "apt install build-essential")],
)
def test_run_warns_of_compiling_pybullet_or_says_what_to_install(tmp_path, has_headers, words):
    """A stand-in for Python 3.13 answers the script's questions, and then stops it."""
    for name in ("run", "requirements.lock"):
        shutil.copy(ROOT / name, tmp_path)
    if has_headers:
        (tmp_path / "Python.h").touch()
    (python := tmp_path / "python").write_text(
        '#!/bin/sh\ncase "$2" in *platform*) echo Linux x86_64 3.13 ;; '
        f'*sysconfig*) echo "{tmp_path}" ;; venv) exit 1 ;; esac\n'
    )
    python.chmod(0o755)
    environment = os.environ | {"PYTHON": str(python), "CXX": "sh"}
    done = subprocess.run([tmp_path / "run"], env=environment, capture_output=True, text=True)
    assert done.returncode == 2
    assert "PyBullet has no wheel for Linux x86_64 3.13" in done.stderr
    assert words in done.stderr
