"""The activity models for each wearing place, from simulation to `predict`."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.transform import Rotation

import exogait
from exogait.core.table import EVERYDAY_ACTIVITIES
from exogait.models.export.as_worn import smoothed
from exogait.models.export.worn import export_worn
from exogait.models.export.writing import export_study
from exogait.sim.dataset.fresh import wearings
from exogait.workflow.settings import resolve
from exogait.workflow.worn_jobs import write_wearings

COLUMNS = [f"acc_{axis}_mps2" for axis in "xyz"] + [f"gyr_{axis}_radps" for axis in "xyz"]
DURATION_S, RATE_HZ = 20, 50


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("worn")
    write_wearings(range(8), ["thigh", "waist"], 4, resolve({}), folder)
    for place, steps in (("thigh", 400), ("waist", 10)):
        export_worn(place, [folder / f"{place}.npz"], steps, "quick", 0, folder / place)
    files = {"real": [], "worn": [folder / "waist", folder / "thigh"]}
    export_study(None, files, None, 0, folder / "activity")
    return folder / "activity"


@pytest.fixture(scope="module")
def day():
    """A new person does each activity in turn, with a gap between."""
    found = wearings("another", ["thigh"], 1, DURATION_S, RATE_HZ, resolve({}))
    time_s = np.arange(DURATION_S * RATE_HZ) / RATE_HZ
    return pd.concat(
        pd.DataFrame(one.values, columns=COLUMNS).assign(time_s=100 * one.activity + time_s)
        for one in found
    )


@pytest.mark.parametrize("channels", [6, 3])
def test_a_new_person_is_labelled_however_the_sensor_lies(model, day, channels):
    turned, rotation = day.copy(), Rotation.from_rotvec([1.0, -2.0, 0.5])
    for columns in (COLUMNS[:3], COLUMNS[3:]):
        turned[columns] = rotation.apply(day[columns].to_numpy(float, copy=True))
    first, second = (
        exogait.predict(model, one[["time_s", *COLUMNS[:channels]]], "thigh")
        for one in (day, turned)
    )
    true = np.take(EVERYDAY_ACTIVITIES, (first["start_s"] // 100).astype(int))
    assert (first["prediction"] == true).mean() > 0.8
    assert (first["prediction"] == second["prediction"]).mean() > 0.95


def test_each_place_has_its_own_model_and_a_missing_one_is_refused(model, day):
    assert exogait.predict(model, day).equals(exogait.predict(model, day, "waist"))
    assert not exogait.predict(model, day).equals(exogait.predict(model, day, "thigh"))
    with pytest.raises(exogait.InputError, match="waist, thigh; it cannot take 'wrist'"):
        exogait.predict(model, day, "wrist")
    assert "--worn thigh" in (model / "thigh/model_card.md").read_text()


def test_smoothing_removes_a_flicker_and_keeps_a_change():
    output = np.repeat([[0.9, 0.1], [0.3, 0.7], [0.9, 0.1], [0.1, 0.9]], [4, 1, 4, 4], axis=0)
    assert smoothed(output).argmax(axis=1).tolist() == [0] * 9 + [1] * 4
