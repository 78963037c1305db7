"""Archives stay inside their folder and the limits."""

import io
import tarfile
import zipfile

import pytest

from exogait.core import limits
from exogait.core.errors import InputError
from exogait.datasets.archives import unpack
from exogait.sim.mocap.sheet import read_trial_sheet
from exogait.sim.mocap.trial import read_capture


def archive(path, name, linkname=""):
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w") as file:
            file.writestr(name, b"0" * 100)
    else:
        with tarfile.open(path, "w") as file:
            member = tarfile.TarInfo(name)
            member.type, member.linkname = (
                tarfile.SYMTYPE if linkname else tarfile.REGTYPE,
                linkname,
            )
            file.addfile(member)
    return path


@pytest.mark.parametrize("kind", ["a.zip", "a.tar"])
@pytest.mark.parametrize("name", ["../escaped", "a/../../escaped", "..\\escaped", "{home}/escaped"])
def test_an_archive_cannot_write_outside_its_folder(tmp_path, kind, name):
    with pytest.raises(InputError, match=f"{kind}: would write .* outside its folder"):
        unpack(archive(tmp_path / kind, name.format(home=tmp_path)), tmp_path / "out")
    assert not list(tmp_path.rglob("*escaped"))


def test_an_archive_cannot_link_outside_its_folder(tmp_path):
    with pytest.raises(InputError, match="link that leads outside"):
        unpack(archive(tmp_path / "a.tar", "door", linkname=".."), tmp_path / "out")


def test_sizes_past_the_limits_are_refused_unread(tmp_path, monkeypatch):
    for name, size_bytes, read in (
        ("a.c3d", limits.FILE_BYTES, read_capture),
        ("a.csv", limits.SHEET_BYTES, read_trial_sheet),
    ):
        with (tmp_path / name).open("wb") as file:
            file.truncate(size_bytes + 10**6)  # sparse, so it takes no space
        with pytest.raises(InputError, match=f"{name}: is .* over the limit"):
            read(tmp_path / name)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 99)
    with pytest.raises(InputError, match="unpacks to at least"):
        unpack(archive(tmp_path / "a.zip", "big"), tmp_path / "out")
    assert not list((tmp_path / "out").iterdir())


def test_a_tar_unpacks_on_a_python_without_extraction_filters(tmp_path, monkeypatch):
    """As Python 3.11.0 to 3.11.3 are."""
    with tarfile.open(tmp_path / "a.tar.xz", "w:xz") as file:
        member = tarfile.TarInfo("a/b/walk.txt")
        member.size = 4
        file.addfile(member, io.BytesIO(b"step"))
        for kind, name, target in (
            (tarfile.SYMTYPE, "a/soft", "b/walk.txt"),
            (tarfile.LNKTYPE, "hard", "a/b/walk.txt"),
        ):
            link = tarfile.TarInfo(name)
            link.type, link.linkname = kind, target
            file.addfile(link)
    for owner, name in (
        (tarfile, "data_filter"),
        (tarfile, "FilterError"),
        (tarfile.TarFile, "extract"),
    ):
        monkeypatch.delattr(owner, name, raising=False)
    unpack(tmp_path / "a.tar.xz", out := tmp_path / "out")
    assert {(out / name).read_text() for name in ("a/b/walk.txt", "a/soft", "hard")} == {"step"}
