"""Installed outside the checkout, from a wheel and from a git address."""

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
    configure(folder, training={"activity": {"models": ["forest"]}})
    exogait("run")
    assert "data:image/png" in (folder / "results/report.html").read_text()
    assert (folder / "results/export/activity/model.tflite").exists()
