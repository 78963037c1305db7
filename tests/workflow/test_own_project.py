"""A user's own project, from `init` to `predict`, in a folder with an awkward name."""

import json
import shutil
from dataclasses import replace

import keras
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.transform import Rotation

from exogait.core.errors import InputError
from exogait.core.stretches import resample
from exogait.models.export.predicting import predict
from exogait.models.training.litert import litert_predict
from exogait.recordings.hints import Hints
from exogait.sim.exoskeleton.engines import simulate
from exogait.sim.mocap.c3d_file import write_c3d
from exogait.sim.mocap.virtual import virtual_capture
from exogait.sim.sensors.recording import ideal_sensors
from exogait.workflow.settings import read_yaml, resolve
from tests.conftest import motion_of
from tests.running import assert_refused, configure, exogait, succeeds

AWKWARD = 'it\'s "é" {x} $HOME'
MARKUP = "=<script>$(touch ran)"
DONE = ("walking", "jogging", "standing", "sitting")


def recording(activity, seed, rate_hz=50):
    """A simulated thigh stands in for a user's sensor."""
    acc = ideal_sensors(simulate(motion_of(activity, 20.0, seed), rate_hz=100))[
        "left_thigh"
    ].acc_mps2
    table = pd.DataFrame(resample(acc, 100, rate_hz), columns=list("xyz"))
    return table.assign(time=np.arange(len(table)) / rate_hz)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    succeeds(home, "init", AWKWARD)
    project = home / AWKWARD
    assert resolve(read_yaml(project / "config.yaml")) == resolve({})
    data = (project / "data").rename(project / f"data {AWKWARD}")
    write_c3d(replace(virtual_capture(motion_of("walking"), home), path=data / "{a} $b.c3d"))
    with (data / "mocap.csv").open("a") as sheet:
        sheet.write(f"{{a}} $b.c3d,{MARKUP},walking\n<script>.c3d,{MARKUP},walking\n")
    with (data / "recordings.csv").open("a") as sheet:
        for person, activity in ((person, activity) for person in range(3) for activity in DONE):
            recording(activity, person).to_csv(data / f"{{{person}}} {activity}.csv", index=False)
            sheet.write(f"{{{person}}} {activity}.csv,activity,p{person},pocket,{activity}\n")
    configure(
        project,
        transfer={"people": [1], "calibrate": True},
        training={"activity": {"models": ["forest"]}},
    )
    succeeds(project, "run", "--data", data, "--out", f"out {AWKWARD}")
    return project / f"out {AWKWARD}"


def test_init_overwrites_nothing(results):
    before = (results.parent / "config.yaml").read_text()
    assert_refused(exogait(results.parent, "init", "."), "config.yaml", "already there")
    assert (results.parent / "config.yaml").read_text() == before


def test_the_report_opens_with_the_curves_and_the_metrics_have_every_arm(results):
    page = (results / "report.html").read_text()
    assert (
        page.index("Learning curves")
        < page.index("Simulation alone equals")
        < page.index("<canvas")
    )
    assert all(words in page for words in ("Told apart", "ideal_sensors", "Calibration to"))
    metrics = pd.read_csv(results / "metrics.csv", dtype=str).query("model == 'compact'")
    assert set(metrics["dataset"]) == {"own_pocket"}
    assert set(zip(metrics["train_on"], metrics["real_subjects"], strict=True)) == {
        ("sim", "0"),
        *((arm, n) for arm in ("real", "real_augmented", "mixed") for n in ("1", "all")),
    }


def test_text_from_a_sheet_stays_text(results):
    page, card = ((results / name).read_text() for name in ("report.html", "sim/dataset_card.md"))
    assert "&lt;script&gt;.c3d" in page
    assert "<script>.c3d" not in page
    assert "&#60;script" in card
    assert "<script" not in card
    assert f"'{MARKUP}" in set(pd.read_csv(results / "sim/index.csv")["subject"])
    assert not list(results.parent.rglob("ran"))


@pytest.mark.parametrize("rate_hz", [15, 20, 128])
def test_predict_takes_any_rate_and_mounting_and_crosses_no_gap(results, tmp_path, rate_hz):
    walk, jog = (recording(activity, 9, rate_hz) for activity in DONE[:2])
    both = pd.concat([walk, jog.assign(time=jog["time"] + 21)])
    both[list("xyz")] = (
        Rotation.random(rng=rate_hz).apply(both[list("xyz")].to_numpy(copy=True)) / 9.80665
    )
    both.assign(time=1000 * (both["time"] + 500)).to_csv(tmp_path / "a.csv", index=False)
    found = predict(results / "export/activity", tmp_path / "a.csv", Hints())
    assert list(found)[:3] == ["start_s", "end_s", "prediction"]
    assert found["start_s"].tolist() == pytest.approx(
        [start + 3.2 * n for start in (500, 521) for n in range(5)], abs=0.1
    )
    assert (found["end_s"] - found["start_s"]).tolist() == pytest.approx([6.35] * 10, abs=0.05)
    assert found["prediction"].tolist() == ["walking"] * 5 + ["jogging"] * 5


@pytest.mark.parametrize("axes", ["xyz", "zxy", "zyx"])
def test_sitting_is_told_from_standing_whichever_axis_is_up(results, tmp_path, caplog, axes):
    def labels(activities, **hints):
        parts = [recording(name, 9).set_axis([*axes, "time"], axis=1) for name in activities]
        both = pd.concat([part.assign(time=part["time"] + 30 * n) for n, part in enumerate(parts)])
        both.to_csv(tmp_path / "a.csv", index=False)
        found = predict(results / "export/activity", tmp_path / "a.csv", Hints(**hints))
        return list(dict.fromkeys(found["prediction"]))

    assert labels(["walking", "sitting", "standing"]) == ["walking", "sitting", "standing"]
    assert labels(["sitting", "standing"], up_axis=axes[2]) == ["sitting", "standing"]
    assert not caplog.text
    assert labels(["standing"]) == ["standing"] or axes[2] != "y"
    assert "y is taken to be" in caplog.text


def test_the_litert_file_agrees_with_the_keras_one(results):
    folder, x = results / "export/activity", np.random.default_rng(0).normal(size=(9, 128, 8))
    exact = keras.saving.load_model(folder / "model.keras")(x)
    np.testing.assert_allclose(
        litert_predict((folder / "model.tflite").read_bytes(), x.astype("f4")), exact, atol=1e-4
    )


def test_a_short_recording_or_a_damaged_model_is_refused(results, tmp_path):
    recording("walking", 9)[:200].to_csv(short := tmp_path / "short.csv", index=False)
    model = shutil.copytree(results / "export/activity", tmp_path / "model")
    with pytest.raises(InputError, match=r"lasts 4.0 s, and the activity model needs 6.4 s"):
        predict(model / "model.tflite", short, Hints())
    (model / "model.tflite").write_bytes(b"cut")
    with pytest.raises(InputError, match=r"model.tflite: is not the file"):
        predict(model, short, Hints())
    (model / "model.json").write_text(json.dumps({"format_version": 99}))
    with pytest.raises(InputError, match="upgrade exogait"):
        predict(model, short, Hints())
