"""`import exogait`, as a notebook or a training script uses it."""

import inspect
import logging
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import typer

import exogait
from exogait.cli import app
from exogait.core.table import ACTIVITIES, read_recording
from exogait.sim.gait.recognition import activity_of
from tests.conftest import ROOT, motion_of
from tests.running import ENVIRONMENT

RELEASE = ROOT / "tests/releases/85608a7"
BRIEF = {"augment": {"duration_s": 2}, "sensors": {"sites": ("waist",)}}


def test_the_manual_s_examples_run_in_silence_beside_a_user_s_own_modules(tmp_path, walk_file):
    shutil.copytree(RELEASE / "activity", tmp_path / "results/export/activity")
    shutil.copy(RELEASE / "recording.csv", tmp_path / "phone.csv")
    (tmp_path / "config.yaml").write_text("theirs: 1")
    for name in ("models", "datasets", "sim", "report", "workflow"):
        (tmp_path / f"{name}.py").write_text("IS_MINE = True")
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    (tmp_path / "script.py").write_text(
        "import sys, datasets\n"
        "path, shown = list(sys.path), []\n"
        "print = lambda *values: shown.append(values)\n"
        "import exogait\n"
        "assert 'numpy' not in sys.modules\n" + "".join(examples) + "import models, sim\n"
        "assert datasets.IS_MINE and models.IS_MINE and sim.IS_MINE and sys.path == path\n"
        "assert not {'snakemake', 'tensorflow', 'keras'} & set(sys.modules)\n"
        "assert 0.55 < stance_share < 0.7 and labels['prediction'][0] == 'walking'\n"
        "assert [values[0] for values in shown[:4]] == [200, 'walking', 'walking', 'walking']\n"
        "assert shown[-1][0] == 'gone.c3d'\n"
    )
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, env=ENVIRONMENT, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


@pytest.mark.parametrize("name", ["simulate", "generate", "predict"])
def test_each_option_of_a_command_is_a_keyword(name):
    options = {one.name for one in typer.main.get_command(app).commands[name].params}
    keywords = inspect.signature(getattr(exogait, name)).parameters
    assert options - {"snakemake_args"} <= set(keywords)


def test_a_table_is_what_its_file_gives_back(walk_file, tmp_path):
    table = exogait.simulate(str(walk_file), mass_kg=np.int64(80), out=tmp_path / "a.parquet")
    stored = read_recording(tmp_path / "a.parquet")
    pd.testing.assert_frame_equal(table, stored.samples)
    assert table.attrs == stored.meta
    assert (table.attrs["simulated"], table.attrs["body"]["mass_kg"]) == (True, 80)


def test_generate_is_seeded_and_gives_only_the_captures_variants(walk_file, tmp_path):
    first, again, other = (
        list(exogait.generate(walk_file, 2, seed, BRIEF, out=tmp_path / "out"))
        for seed in (0, 0, 1)
    )
    assert len(first) == len(list(tmp_path.glob("out/walk-v?-d0.parquet"))) == 2
    assert first[0].equals(again[0])
    assert not first[0].equals(other[0])
    assert first[0].attrs["variant"] != first[1].attrs["variant"]
    assert set(zip(first[0]["subject"], first[0]["activity"], strict=True)) == {("walk", "walking")}


def test_generate_adds_a_study_s_sessions():
    settings = BRIEF | {
        "builtin": {"people": 1, "activities": ["standing"]},
        "scenarios": {"speed": {"people": 1, "sessions": 2, "duration_s": 2}},
    }
    tables = list(exogait.generate(variants=1, settings=settings, study="speed"))
    assert ["hand_acc_x_mps2" in table for table in tables] == [False, True, True]


@pytest.mark.parametrize("activity", [name for name in ACTIVITIES if name != "other"])
def test_a_motion_s_activity_is_recognised(activity):
    assert activity_of(motion_of(activity)) == activity


def test_a_recording_comes_in_si_units_with_its_gaps_numbered():
    time_s = np.append(np.arange(200), np.arange(300, 500)) / 50
    table = pd.DataFrame({"ax": np.sin(time_s) / 9.80665, "ay": 1.0, "az": 0.0})
    table[["gx (deg/s)", "gy (deg/s)", "gz (deg/s)"]] = [180.0, 0, 0]
    found = exogait.read_recording(table.set_index(pd.to_timedelta(time_s, "s")))
    assert list(found) == [
        "time_s",
        *(f"acc_{axis}_mps2" for axis in "xyz"),
        *(f"gyr_{axis}_radps" for axis in "xyz"),
        "stretch",
    ]
    np.testing.assert_allclose(found["time_s"], time_s, atol=1e-6)
    np.testing.assert_allclose(found["acc_x_mps2"], np.sin(time_s), atol=1e-6)
    np.testing.assert_allclose(found["gyr_x_radps"], np.pi)
    assert found["stretch"].tolist() == [0] * 200 + [1] * 200
    assert found.attrs["rate_hz"] == pytest.approx(50)


@pytest.mark.parametrize(("name", "every", "words"), [("", 1, "unit"), (" (rad/s)", 2, "blank")])
def test_an_unclear_gyroscope_costs_a_note_and_no_acceleration(caplog, name, every, words):
    table = pd.read_csv(RELEASE / "recording.csv")
    table.loc[::every, [f"g{axis}{name}" for axis in "xyz"]] = 0.5
    with caplog.at_level(logging.WARNING, "exogait"):
        found = exogait.read_recording(table)
    assert (len(found), "gyr_x_radps" in found) == (len(table), False)
    assert words in caplog.text


def test_predict_gives_the_same_for_a_file_and_for_its_dataframes():
    file, expected = RELEASE / "recording.csv", pd.read_csv(RELEASE / "labels.csv")
    for recording in (file, pd.read_csv(file), exogait.read_recording(file)):
        found = exogait.predict(RELEASE / "activity", recording, worn="pocket")
        pd.testing.assert_frame_equal(found, expected, atol=1e-3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda walk: exogait.simulate(None), "trial: must be a path"),
        (lambda walk: exogait.simulate(walk, engine="x"), "prescribed or dynamic"),
        (lambda walk: exogait.simulate(walk, mass_kg=-1), "mass_kg: must be a number above"),
        (lambda walk: exogait.simulate(walk, static="gone.c3d"), "gone.c3d: no such file"),
        (lambda walk: exogait.simulate(walk, settings={"mocp": {}}), "did you mean 'mocap'"),
        (lambda walk: exogait.simulate(walk, settings="gone.yaml"), "gone.yaml: no such file"),
        (lambda walk: exogait.generate(["gone.c3d"]), "gone.c3d: no such file"),
        (lambda walk: exogait.generate([]), "captures: is empty"),
        (lambda walk: exogait.generate([walk, walk]), "given twice"),
        (lambda walk: exogait.generate(variants=0), "augment.draws: 0"),
        (lambda walk: exogait.generate(data="nowhere"), "no such data folder"),
        (lambda walk: exogait.generate(walk, activity="flying"), "not one of walking"),
        (lambda walk: next(exogait.generate(walk, activity="sitting")), "its posture is not"),
        (lambda walk: exogait.read_recording(pd.DataFrame()), "the DataFrame: has no rows"),
        (lambda walk: exogait.read_recording(np.zeros((9, 3))), "recording: must be a path"),
        (lambda walk: exogait.read_recording(pd.DataFrame({"a": [1]})), "accelerometers are none"),
        (lambda walk: exogait.predict(RELEASE / "activity", walk, "ear"), "cannot take 'ear'"),
        (lambda walk: exogait.predict(RELEASE / "activity", walk, up_axis="w"), "x, y or z"),
    ],
)
def test_a_mistake_raises_the_one_error_type(walk_file, call, words):
    with pytest.raises(exogait.InputError, match=words):
        call(walk_file)
