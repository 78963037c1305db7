"""Manifests, new trials, kills, and other formats."""

import json
import os
import shutil
import signal
import subprocess
import time
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from exogait import generate
from exogait.core.stretches import resample
from exogait.core.table import Recording, acc_columns, read_recording, write_recording
from exogait.datasets import wisdm
from exogait.sim.dataset.manifest import values_sha256
from exogait.sim.mocap.c3d_file import write_c3d
from exogait.sim.mocap.virtual import virtual_capture
from tests.conftest import motion_of
from tests.running import (
    COMMAND,
    ENVIRONMENT,
    assert_refused,
    configure,
    exogait,
    in_process,
    succeeds,
    table_bytes,
    times,
)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    write_c3d(virtual_capture(motion_of("walking"), folder / "data/a.c3d"))
    (folder / "data/mocap.csv").write_text("path,subject,activity,licence\na.c3d,ann,walking,CC0\n")
    configure(folder, builtin={"people": 4}, seed=3)
    succeeds(folder, "generate", "--", "--cores", "2")
    return folder


def kill_when(folder, pattern, *arguments):
    """Kill the whole run without warning, as soon as a file like the pattern is there."""
    command = [*COMMAND, *map(str, arguments)]
    with subprocess.Popen(
        command, cwd=folder, env=ENVIRONMENT, stdout=subprocess.DEVNULL, start_new_session=True
    ) as process:
        while not list(folder.glob(pattern)):
            assert process.poll() is None, "the run ended before it could be killed"
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGKILL)


def test_the_manifest_and_card_say_what_was_made(project):
    manifest = json.loads((project / "results/sim/manifest.json").read_text())
    assert manifest["settings"]["seed"] == 3
    assert manifest["versions"]["numpy"] == np.__version__
    assert list(manifest["trials"]["a"]["inputs"]) == ["a.c3d"]
    assert len(manifest["tables"]) == len(table_bytes(project / "results")) == 9
    card = (project / "results/sim/dataset_card.md").read_text()
    assert "Every sample here is simulated" in card
    assert "| a.c3d | ann | walking | CC0 |" in card


def test_the_python_interface_makes_the_same_tables_from_the_manifest(project):
    made = generate(manifest=project / "results/sim/manifest.json", data=project / "data")
    stored = {path.name: path for path in project.glob("results/sim/*/*.parquet")}
    for table in made:
        path = stored.pop(f"{table.attrs['trial']}-v0-d0.parquet")
        assert values_sha256(table) == values_sha256(read_recording(path).samples)
    assert not stored


def test_a_manifest_rebuilds_the_tables_on_one_core_through_a_kill(project, tmp_path):
    manifest = project / "results/sim/manifest.json"
    command = ("generate", "--manifest", manifest, "--data", project / "data", "--", "--cores", "1")
    kill_when(tmp_path, "results/work/kept/sense/builtin-0/*/kept.json", *command)
    assert not (tmp_path / "results/sim/builtin-0").exists()
    assert "All 9 tables match" in succeeds(tmp_path, *command)
    assert table_bytes(tmp_path / "results") == table_bytes(project / "results")

    first, second, *_ = sorted(tmp_path.glob("results/sim/*/*.parquet"))
    table = read_recording(first)
    write_recording(first, Recording(table.samples, table.meta | {"code_version": "9"}))
    assert in_process(tmp_path, "check", manifest, "results").returncode == 0
    table.samples.loc[5, "left_grf_z_n"] += 1
    write_recording(first, table)
    second.rename(second.with_name("stray.parquet"))
    result = in_process(tmp_path, "check", manifest, "results")
    assert result.returncode == 1
    for line in (f"differs: {first.name}", f"missing: {second.name}", "manifest: stray.parquet"):
        assert line in result.stdout


def test_wisdm_text_and_csv_hold_the_tables_signals(project, tmp_path):
    succeeds(project, "export", "results", "--format", "wisdm", "--out", tmp_path / wisdm.FILE_NAME)
    about = json.loads((tmp_path / f"{wisdm.FILE_NAME}.json").read_text())
    assert about["simulated"]
    source = next(project.glob("results/sim/trials-0/*.parquet"))
    table, text = read_recording(source).samples, wisdm.read(tmp_path).samples
    assert text["stretch"].nunique() == 9
    np.testing.assert_allclose(
        text.loc[text["subject"] == str(about["users"]["ann"]), acc_columns("pocket")],
        resample(table[acc_columns("right_pocket")].to_numpy(float), 100, 20),
        atol=1e-4,
    )
    succeeds(project, "export", source, "--out", tmp_path / "csv")
    back = pd.read_csv(tmp_path / "csv" / f"{source.stem}.csv")
    pd.testing.assert_frame_equal(back.astype(table.dtypes), table)


def test_a_new_trial_leaves_the_other_tables_untouched(project, tmp_path):
    folder = shutil.copytree(project, tmp_path / "copy", symlinks=True)
    before = times(folder / "results/sim", "*.parquet")
    walk = virtual_capture(motion_of("walking", seed=1), folder / "data/b.c3d")
    write_c3d(replace(walk, mass_kg=60))
    with (folder / "data/mocap.csv").open("a") as sheet:
        sheet.write("b.c3d,ann,walking,\n")
    succeeds(folder, "generate")
    after = times(folder / "results/sim", "*.parquet")
    assert {path.name for path in after if after[path] != before.get(path)} == {"b-v0-d0.parquet"}
    assert before.keys() < after.keys()
    assert (
        "other trials: b"
        in in_process(folder, "check", project / "results/sim/manifest.json", "results").stdout
    )


def test_killed_training_goes_on_from_its_last_epoch_and_a_second_run_is_refused(project, tmp_path):
    folder = shutil.copytree(project, tmp_path / "copy", symlinks=True)
    configure(
        folder,
        builtin={"people": 4},
        seed=3,
        training={"activity": {"models": ["cnn3"], "epochs": 30}},
    )
    command = ("run", "--", "--until", "train")
    kill_when(folder, "results/work/kept/train/*/*/0-0.npz", *command)
    assert not list(folder.glob("results/work/train/*/*.json"))
    with subprocess.Popen(
        [*COMMAND, *command], cwd=folder, env=ENVIRONMENT, stderr=subprocess.PIPE
    ) as again:
        again.stderr.readline()
        assert_refused(exogait(folder, "generate"), "another run is using it")
        again.communicate()
    assert again.returncode == 0
    assert "resuming after epoch" in next(folder.glob("results/logs/train/*.log")).read_text()
    (result,) = json.loads(next(folder.glob("results/work/train/*/*.json")).read_text())
    assert len(result["history"]["loss"]) == 30
    assert not list(folder.glob("results/work/kept/train/*"))
