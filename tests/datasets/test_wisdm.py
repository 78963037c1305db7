"""WISDM v1.1, with the official file's defects."""

import numpy as np
import pytest

from exogait.core.table import Recording, acc_columns, write_recording
from exogait.datasets import wisdm
from exogait.models.studies.jobs import STUDIES
from exogait.models.training.merging import stretches_in, windows_from


def read_wisdm(tmp_path, text):
    (tmp_path / wisdm.FILE_NAME).write_bytes(text.encode())
    return wisdm.read(tmp_path)


def test_wisdm_s_defects_are_taken_or_counted(tmp_path):
    recording = read_wisdm(
        tmp_path,
        "11,Walking,1000000000,1,2,3;\r\n"
        "11,Walking,1050000000,4,5,6,;\r\n"
        "\r\n"
        "11,Walking,1100000000,7,8,9;11,Walking,1150000000,0,0,0;\n"
        "11,Walking,1150000000,0,0,0;\n"
        "11,Walking,1867172313000,4.4,4.4,\n"
        "11,Walking,0,1,1,1;\n"
        "11,Walking,1200000000,2,2,2;\n"
        "11,Walking,9000000000,3,3,3;\n"
        "12,Jogging,9050000000,1,0,0;",
    )
    samples = recording.samples
    assert recording.meta["dropped"] == {"malformed": 1, "zero timestamp": 1, "duplicate": 1}
    assert "not the official file" in recording.meta["caveat"]
    assert list(samples["stretch"]) == [1, 1, 1, 1, 1, 2, 3]
    expected = [[3, 1, 2], [6, 4, 5], [9, 7, 8], [np.nan] * 3]
    np.testing.assert_equal(samples[acc_columns("pocket")][:4].to_numpy(), expected)


@pytest.mark.parametrize("rate_hz", [10, 50])
def test_a_stretch_at_another_rate_is_brought_to_20_hz(tmp_path, rate_hz):
    time_s = np.arange(10 * rate_hz + 1) / rate_hz
    text = "".join(f"1,Sitting,{int(1e9 * (t + 1))},{np.sin(t)},9,0;\n" for t in time_s)
    samples = read_wisdm(tmp_path, text).samples
    assert samples["pocket_acc_y_mps2"][5:-5].to_numpy() == pytest.approx(
        np.sin(np.arange(201) / 20)[5:-5], abs=0.01
    )


def test_the_real_wisdm_has_36_upright_people(real_folder):
    samples = wisdm.read(real_folder("wisdm")).samples
    assert samples["subject"].nunique() == 36
    assert samples[samples["activity"] == "standing"]["pocket_acc_z_mps2"].median() > 8


@pytest.mark.parametrize("took_ms", [0, 800])
def test_untimed_all_zero_rows_stay_in_place_as_missing(tmp_path, took_ms):
    """Sixteen of them outlast the longest pause, if the clock ran on meanwhile."""

    def timed(user, first_ms, count):
        return [f"{user},Walking,{(first_ms + 50 * n) * 10**6},1,9,{n};" for n in range(count)]

    def blank(user, count):
        return [f"{user},Walking,0,0,0,0.0;"] * count

    rows = timed(1, 1000, 60) + blank(1, 16) + timed(1, 4000 + took_ms, 60) + blank(1, 3)
    rows += timed(1, 90_000, 10) + blank(2, 2) + timed(2, 500, 10)
    recording = read_wisdm(tmp_path, "\n".join(rows))
    samples = recording.samples
    assert samples["pocket_acc_x_mps2"].isna().tolist() == [",0,0,0," in row for row in rows]
    assert samples["stretch"].tolist() == [1] * 139 + [2] * 10 + [3] * 12
    assert recording.meta["dropped"]["zero timestamp"] == 0
    write_recording(
        table := tmp_path / "a.parquet", Recording(samples, {"simulated": False, "rate_hz": 20})
    )
    task = STUDIES["activity"].start("wisdm", "subject")
    (window,) = windows_from(task, stretches_in(task, [table]), table).x
    assert np.flatnonzero(np.isnan(window[:, 0])).tolist() == list(range(60, 76))
