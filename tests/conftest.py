import os

# The solvers work on many small matrices, where BLAS threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from exogait.datasets.archives import unpack
from exogait.datasets.sources import locate
from exogait.sim.body.dimensions import Body
from exogait.sim.gait.population import mean_gait
from exogait.sim.gait.synthesis import Variant, synthesise
from exogait.sim.mocap.c3d_file import write_c3d
from exogait.sim.mocap.virtual import virtual_capture

ROOT = Path(__file__).resolve().parents[1]
BODY = Body(thigh_m=0.44, shank_m=0.41, hip_width_m=0.18, mass_kg=72.0)


@cache
def motion_of(activity, duration_s=4.0, seed=0, **variant):
    gait = mean_gait(activity, BODY)
    return synthesise(gait, Variant(**variant), duration_s, np.random.default_rng(seed))


def rms(values):
    return np.sqrt(np.mean(np.square(values), axis=0))


@pytest.fixture
def walk(tmp_path):
    """A walking capture that is not yet written."""
    return virtual_capture(motion_of("walking"), tmp_path / "walk.c3d")


@pytest.fixture
def walk_file(walk):
    write_c3d(walk)
    return walk.path


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("EXOGAIT_DATA"):
        pytest.skip("needs real data: set EXOGAIT_DATA to its folder")
    return Path(os.environ["EXOGAIT_DATA"])


@pytest.fixture(scope="session")
def real_folder(data, tmp_path_factory):
    @cache
    def folder(name):
        source = locate(data, name)
        if source is None:
            pytest.skip(f"EXOGAIT_DATA holds no {name}")
        if source.is_dir():
            return source
        unpack(source, out := tmp_path_factory.mktemp(name))
        return out

    return folder


def copy_of_project(folder):
    """The files that a clone has, without the tests."""
    ignored = shutil.ignore_patterns("__pycache__")
    for name in ("exogait", "sim", "models", "workflow"):
        shutil.copytree(ROOT / name, folder / name, symlinks=True, ignore=ignored)
    for name in (
        *("Snakefile", "config.yaml", "environment.yml", "pyproject.toml"),
        *("README.md", "LICENSE", ".gitignore"),
    ):
        shutil.copy(ROOT / name, folder)
    return folder
