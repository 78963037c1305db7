"""The two promises: released programs keep working, and released files keep opening."""

import inspect
import json
import pkgutil
import shutil
from pathlib import Path

import keras
import numpy as np
import pandas as pd
import pytest
import typer

from exogait.cli import app
from tests.running import succeeds

RELEASES = sorted(path for path in Path(__file__).with_name("releases").iterdir() if path.is_dir())
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
released = pkgutil.resolve_name  # by the name that it was released under


def lines_of(path):
    return [line.split() for line in path.read_text().splitlines()]


def test_every_name_takes_the_arguments_that_it_took(release):
    members = lines_of(release / "members.txt")
    whole = {name: arguments for name, *arguments in lines_of(release / "names.txt") + members}
    assert len(whole) > 465
    for name, arguments in whole.items():
        thing = released(name)
        if not inspect.isfunction(thing) and not arguments:
            continue  # a property, or a class without a constructor of its own
        now = [
            one
            for one in inspect.signature(thing).parameters.values()
            if one.name != "self" and one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)
        ]
        assert [one.name for one in now[: len(arguments)]] == arguments, name
        assert all(one.default is not one.empty for one in now[len(arguments) :]), name


def test_every_command_takes_the_flags_that_it_took(release):
    commands = typer.main.get_command(app).commands
    for name, *flags in lines_of(release / "commands.txt"):
        assert set(flags) <= {flag for one in commands[name].params for flag in one.opts}, name


def test_every_config_key_is_taken_with_its_value(release):
    def holds(now, then):
        if not isinstance(then, dict):
            return now == then
        return all(holds(now[key], value) for key, value in then.items())

    settings = released("workflow.settings.read_yaml")(release / "config.yaml")
    assert holds(released("workflow.settings.resolve")(settings), settings)


def test_the_sheets_open_with_their_own_example_rows(release, tmp_path):
    for name in ("mocap.csv", "recordings.csv"):
        text = (release / name).read_text()
        example = text.splitlines()[-1].removeprefix("# ")
        rows = [example.replace("s01", f"s0{number}") for number in (1, 2, 3)]
        (tmp_path / name).write_text(text + "\n".join(rows))
    (tmp_path / "imu").mkdir()
    for number in (1, 2, 3):
        shutil.copy(release / "recording.csv", tmp_path / f"imu/s0{number}_heels.csv")
    trial, *_ = released("sim.mocap.sheet.read_trial_sheet")(tmp_path / "mocap.csv")
    assert (trial.path, trial.subject, trial.mass_kg) == ("captures/s01_walk.c3d", "s01", 72)
    sources = released("datasets.own.read_recordings_sheet")(tmp_path / "recordings.csv")
    assert [one.hints.rate_hz for one in sources["own_footwear_waist"]] == [100] * 3


def test_the_tables_open_whole_and_match_their_manifest(release, tmp_path):
    manifest = release / "results/sim/manifest.json"
    assert "All 3 tables match" in succeeds(tmp_path, "check", manifest, release / "results")
    succeeds(tmp_path, "export", release / "results", "--out", "csv")
    for name, hashes in json.loads(manifest.read_text())["tables"].items():
        table = released("datasets.table.read_recording")(manifest.parent / name)
        assert released("sim.manifest.values_sha256")(table.samples) == hashes["values_sha256"]
        assert table.meta["simulated"]
        assert pd.read_csv(tmp_path / f"csv/{Path(name).stem}.csv").shape == table.samples.shape


def test_a_manifest_s_settings_make_the_same_list_of_tables(release, tmp_path):
    manifest, settings = released("exogait.regenerating.settings_in")(
        release / "results/sim/manifest.json", {"out": str(tmp_path)}, has_data=False
    )
    plan = released("workflow.plan.Plan")(released("workflow.settings.resolve")(settings))
    assert set(manifest["tables"]) == {
        f"{batch}/{entry.name}-v0-d0.parquet"
        for batch, entries in plan.batches.items()
        for entry in entries
    }


@pytest.mark.parametrize(
    ("model", "recording", "options", "labels"),
    [
        ("activity", "recording.csv", [], "labels.csv"),
        (
            "phase",
            "results/sim/builtin-0/builtin01-walking-v0-d0.parquet",
            ["--site", "left_thigh"],
            "phase_labels.csv",
        ),
    ],
)
def test_an_exported_model_gives_the_labels_that_it_gave(
    release, tmp_path, model, recording, options, labels
):
    succeeds(tmp_path, "predict", release / model, release / recording, *options, "--out", "a.csv")
    pd.testing.assert_frame_equal(
        pd.read_csv(tmp_path / "a.csv"), pd.read_csv(release / labels), atol=1e-3
    )
    network = keras.saving.load_model(release / model / "model.keras")
    x = np.random.default_rng(0).normal(size=(2, 128, network.input_shape[2])).astype("f4")
    litert = (release / model / "model.tflite").read_bytes()
    np.testing.assert_allclose(
        released("models.export.folder.litert_predict")(litert, x), network(x), atol=1e-4
    )
