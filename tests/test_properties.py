"""Seeded property tests: our parsers give back what was written, or refuse by name."""

import csv
import io
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from exogait.core.errors import InputError
from exogait.core.sheets import read_sheet
from exogait.datasets import wisdm
from exogait.recordings.hints import Hints
from exogait.recordings.tables import read_runs
from exogait.sim.mocap.sheet import read_trial_sheet
from exogait.sim.mocap.trial import read_capture
from exogait.workflow.settings import read_yaml, resolve
from tests.sim.test_captures import bvh_text

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=list(HealthCheck),
)
TRC = (
    "PathFileType\t4\t(X/Y/Z)\ta.trc\nDataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\n"
    "100\t100\t3\t2\tmm\nFrame#\tTime\tA\t\t\tB\n\t\tX1\tY1\tZ1\tX2\tY2\tZ2\n"
    + "".join(f"{n + 1}\t{n / 100}\t1.25\t2.25\t3.25\t4.25\t5.25\t6.25\n" for n in range(3))
)
FILES = {
    "a.trc": (TRC, read_capture),
    "a.bvh": (bvh_text()[:6000], read_capture),
    "mocap.csv": (
        "path,subject,activity,start_s\na.c3d,007,walking,1.5\nb.c3d,NA,jogging,\n",
        read_trial_sheet,
    ),
    "walk.csv": (
        "time,x,y,z\n" + "".join(f"{n / 50},0.1,0.2,9.8\n" for n in range(12)),
        lambda path: read_runs(path, Hints()),
    ),
    wisdm.FILE_NAME: (
        "".join(f"1,Walking,{n + 1}50000000,0.1,9.8,0.2;\n" for n in range(8)),
        lambda path: wisdm.read(path.parent),
    ),
    "a.yaml": (
        "seed: 1\nstudies: [step]\naugment:\n  noise_deg: 0.5\n",
        lambda path: resolve(read_yaml(path)),
    ),
}
SCRAPS = [
    *(bytes([sign]) for sign in b"\0\t\n\r \"',;:-.09e{}[]&*!#\xff\xe9"),
    b"nan",
    b"inf",
    b"1e999",
    b"9" * 30,
    b"",
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(SCRAPS)), min_size=1, max_size=4
)
CELLS = st.text(st.characters(categories=["L", "N", "P", "S"], exclude_characters="#"), min_size=1)


@pytest.mark.parametrize("name", FILES)
@seeded
@given(edits=EDITS)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path, name, edits):
    text, read = FILES[name]
    content = text.encode()
    for place, cut, scrap in edits:
        at = int(place * len(content))
        content = content[:at] + scrap + content[at + cut :]
    (tmp_path / name).write_bytes(content)
    try:
        assert read(tmp_path / name) is not None
    except InputError as error:
        assert name in error.source or error.source == "config"


@seeded
@given(
    rows=st.lists(st.tuples(CELLS, CELLS), min_size=1, max_size=5),
    delimiter=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    title=st.sampled_from([[], [["My sheet"], []]]),
)
def test_a_sheet_gives_back_its_cells(tmp_path, rows, delimiter, encoding, newline, title):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=newline).writerows(
        [*title, ["Path", "Subject"], *rows]
    )
    (path := tmp_path / "a.csv").write_bytes(text.getvalue().encode(encoding))
    assert [tuple(row.cells.values()) for row in read_sheet(path, ["path", "subject"])] == rows


@seeded
@given(
    rate_hz=st.floats(5, 900),
    tick_s=st.sampled_from([1, 1e-3, 1e-6, 1e-9]),
    unit_mps2=st.sampled_from([1, 9.80665, 9.80665e-3]),
    start_s=st.floats(0, 2e6),
)
def test_a_recording_s_rate_and_units_are_found(tmp_path, rate_hz, tick_s, unit_mps2, start_s):
    rows = [
        f"{(start_s + n / rate_hz) / tick_s!r},0,{6 / unit_mps2},{8 / unit_mps2}" for n in range(30)
    ]
    (path := tmp_path / "a.csv").write_text("\n".join(["t,x,y,z", *rows]))
    (run,) = read_runs(path, Hints())
    assert (run.start_s, run.rate_hz) == pytest.approx((start_s, rate_hz), rel=1e-4, abs=1e-6)
    np.testing.assert_allclose(run.streams["acc"][0], [0, 6, 8])


@pytest.mark.parametrize("name", ["a.c3d", "a.trc", "a.bvh"])
def test_a_capture_cut_anywhere_is_refused_or_has_every_frame(tmp_path, walk_file, name):
    content = {
        "a.c3d": walk_file.read_bytes(),
        "a.trc": TRC.encode(),
        "a.bvh": bvh_text().encode(),
    }[name]
    (path := tmp_path / name).write_bytes(content)
    whole, refused = read_capture(path).points, 0
    for size in np.unique(
        np.r_[
            0,
            np.random.default_rng(0).integers(len(content), size=60),
            len(content) - np.arange(8, 30),
        ]
    ):
        path.write_bytes(content[:size])
        refused += 1
        with suppress(InputError):
            points = read_capture(path).points  # a cut within the very last number leaves no sign
            np.testing.assert_equal(points[:-1], whole[:-1])
            assert np.isfinite(points[-1]).all()
            refused -= 1
    assert refused > 50


@pytest.mark.parametrize("name", ["a.c3d", "a.trc", "a.bvh"])
@pytest.mark.parametrize(
    "content", [b"", b"\n", b"<html>Not found</html>", b"PK\3\4" + bytes(2000)]
)
def test_an_empty_or_wrong_capture_is_refused_by_name(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}: (the file is empty|not a)"):
        read_capture(tmp_path / name)
