import io
import tarfile
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from exogait.core.errors import InputError
from exogait.core.files import replacing
from exogait.core.scaling import match_real_range, standardise
from exogait.core.splits import Split, random_split, subject_folds, subject_split
from exogait.core.stretches import resample
from exogait.core.table import Recording, read_recording, write_recording
from exogait.core.windows import Windows, slide, thin, thin_by_stretch
from exogait.datasets.archives import unpack
from exogait.datasets.sources import locate


def made_windows(people, each=10, simulated=()):
    subjects = np.repeat(people, each)
    x = np.random.default_rng(0).normal(size=(len(subjects), 8, 3))
    labels = np.arange(len(subjects)) % 2
    return Windows(x, labels, subjects, np.isin(subjects, simulated), subjects, subjects)


def test_downsampling_removes_what_would_fold_back_and_keeps_gravity_flat():
    time_s = np.arange(1000) / 100
    slow, fast = np.sin(2 * np.pi * 2 * time_s), np.sin(2 * np.pi * 17 * time_s)
    assert resample(9.81 + slow + fast, 100, 20)[20:-20] == pytest.approx(
        9.81 + slow[::5][20:-20], abs=0.02
    )
    assert resample(np.full(100, 9.81), 20, 51) == pytest.approx(9.81)


def test_windows_overlap_as_asked():
    assert slide(np.arange(7), 4, 2).tolist() == [[0, 1, 2, 3], [2, 3, 4, 5]]
    assert slide(np.zeros((3, 2)), 4, 2).shape == (0, 4, 2)


def test_thinning_by_class_keeps_the_rare_ones():
    windows = made_windows(["a"], 100)
    windows.y[:] = np.arange(100) < 5
    assert np.bincount(thin(windows, 20, np.random.default_rng(0), by_class=True).y).tolist() == [
        15,
        5,
    ]


def test_people_are_folded_by_number_and_never_straddle_a_split():
    people = [str(number) for number in range(1, 21)]
    assert subject_folds(np.array(people), 5).tolist() == [n % 5 for n in range(1, 21)]
    split = subject_split(made_windows([*people, "sim"], simulated=["sim"]), 2, 5, 0.1, 0)
    train, validation, test = (set(part.subject) for part in vars(split).values())
    assert test == {"2", "7", "12", "17"}
    assert "sim" in train
    assert len(train) + len(validation) + len(test) == 21 == len(train | validation | test)
    with pytest.raises(InputError, match="needs 3 people, and has 2"):
        subject_split(made_windows(["a", "b"]), 0, 5, 0.1, 0)


def test_a_random_split_has_the_shares_asked_for():
    split = random_split(made_windows(list("abcdefghij")), 0.1, 0.2, 0)
    assert [len(part) for part in vars(split).values()] == [70, 10, 20]


@pytest.mark.parametrize("scale", [standardise, match_real_range])
def test_scalers_learn_nothing_from_validation_or_test_windows(scale):
    train, other = (
        made_windows(["real", "sim"], simulated=["sim"]),
        made_windows(["x", "y"], simulated=["y"]),
    )
    before = scale(Split(train, other, other))
    other.x[0] = other.x[-1] = 1000
    after = scale(Split(train, other, other))
    np.testing.assert_equal(before.train.x, after.train.x)
    np.testing.assert_equal(before.test.x[1:-1], after.test.x[1:-1])


def test_simulated_windows_take_the_real_range_and_missing_samples_become_zero():
    train = made_windows(["real", "sim"], simulated=["sim"])
    train.x[train.simulated] *= 5
    train.x[0, 0] = np.nan
    x = match_real_range(Split(train, train, train)).train.x
    for extreme in (np.nanmin, np.nanmax):
        assert extreme(x[10:], axis=(0, 1)) == pytest.approx(extreme(x[:10], axis=(0, 1)))
    assert not standardise(Split(train, train, train)).train.x[0, 0].any()


def test_a_table_keeps_its_samples_and_its_record(tmp_path):
    samples, path = (
        pd.DataFrame({"time_s": [0, 0.1], "subject": ["007", "NA"]}),
        tmp_path / "a.parquet",
    )
    write_recording(path, Recording(samples, {"seed": 3}))
    found = read_recording(path)
    assert found.samples.equals(samples)
    assert (found.meta["seed"], found.meta["format_version"]) == (3, 1)
    write_recording(path, Recording(samples, {"format_version": 99}))
    with pytest.raises(InputError, match="format 99"):
        read_recording(path)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (path := tmp_path / "a.txt").write_text("old")
    with pytest.raises(RuntimeError), replacing(path) as scratch:
        scratch.write_text("half")
        raise RuntimeError
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.txt", "old")]


def test_an_archive_is_found_under_its_official_name_and_refused_when_cut_short(tmp_path):
    path = tmp_path / "WISDM_ar_latest.tar.gz"
    with tarfile.open(path, "w:gz") as archive:
        member = tarfile.TarInfo("inner/file.txt")
        member.size = 9000
        archive.addfile(member, io.BytesIO(np.random.default_rng(0).bytes(9000)))
    assert locate(tmp_path, "wisdm") == path
    unpack(path, tmp_path / "out")
    assert (tmp_path / "out/inner/file.txt").stat().st_size == 9000
    path.write_bytes(path.read_bytes()[:4000])
    with pytest.raises(InputError, match=r"latest.tar.gz: cannot be unpacked"):
        unpack(path, tmp_path / "again")


def test_test_windows_are_thinned_by_whole_stretches_of_every_person():
    windows = made_windows(["a", "b", "c"], each=100)
    windows = replace(
        windows, stretch=np.char.add(windows.subject, (np.arange(300) // 10).astype(str))
    )
    kept = thin_by_stretch(windows, 55, np.random.default_rng(0))
    assert set(np.unique(kept.stretch, return_counts=True)[1]) == {10}
    assert np.unique(kept.subject, return_counts=True)[1].tolist() == [20, 20, 20]
    assert len(thin_by_stretch(windows, 300, np.random.default_rng(0))) == 300
