"""Unpack an archive, inside its own folder and within the limits."""

import os
import shutil
import tarfile
import zipfile
import zlib
from dataclasses import dataclass
from gzip import BadGzipFile
from lzma import LZMAError
from pathlib import Path, PureWindowsPath

from exogait.core import limits
from exogait.core.errors import InputError

ARCHIVE_SUFFIXES = (".tar.xz", ".tar.gz", ".tgz", ".tar", ".zip")
_DAMAGE = (tarfile.TarError, zipfile.BadZipFile, EOFError, LZMAError, zlib.error, BadGzipFile)


@dataclass
class _Gate:
    """Every member passes it before it is written."""

    source: Path
    size_bytes: int = 0
    files: int = 0

    def admit(self, name: str, size_bytes: int) -> None:
        self.size_bytes, self.files = self.size_bytes + size_bytes, self.files + 1
        limits.check_size(
            self.source, self.size_bytes, limits.UNPACKED_BYTES, "unpacks to at least"
        )
        if self.files > limits.UNPACKED_FILES:
            raise InputError(self.source, f"holds over {limits.UNPACKED_FILES:,} files, the limit")
        if PureWindowsPath(name).anchor or ".." in PureWindowsPath(name).parts:
            raise InputError(self.source, f"would write {name!r} outside its folder; do not use it")

    def untar(self, path: Path, out: Path) -> None:
        """Files, folders and links alone, with none of the archive's owners or permissions.

        tarfile's own safe filter would do, but Python lacks it before 3.11.4.
        """
        with tarfile.open(path) as bundle:
            for member in bundle:  # one at a time: listing them first would read it all
                self.admit(member.name, member.size)
                place = out / member.name
                leads_to = (place.parent if member.issym() else out) / member.linkname
                is_inside = all(
                    Path(os.path.realpath(one)).is_relative_to(out.resolve())
                    for one in (place, leads_to)
                )
                if member.isdev() or not is_inside:
                    cause = f"{member.name!r} is a device, or a link that leads outside its folder"
                    raise InputError(self.source, f"{cause}; do not use it")
                if member.isdir():
                    place.mkdir(parents=True, exist_ok=True)
                    continue
                place.parent.mkdir(parents=True, exist_ok=True)
                place.unlink(missing_ok=True)
                if member.issym():
                    place.symlink_to(member.linkname)
                elif member.islnk():
                    place.hardlink_to(leads_to)
                elif content := bundle.extractfile(member):
                    with place.open("wb") as file:
                        shutil.copyfileobj(content, file)
        # A link can change where an earlier one leads.
        for link in filter(Path.is_symlink, out.rglob("*")):
            if not Path(os.path.realpath(link)).is_relative_to(out.resolve()):
                raise InputError(self.source, "has a link that leads outside its folder")

    def unzip(self, path: Path, out: Path) -> None:
        with zipfile.ZipFile(path) as archive:
            for member in archive.infolist():
                self.admit(member.filename, member.file_size)
            archive.extractall(out)


def unpack(source: Path, out: Path) -> None:
    """Unpack an archive, and the zip files directly in it. A lone file is copied."""
    out.mkdir(parents=True, exist_ok=True)
    gate = _Gate(source)
    try:
        if source.suffix == ".zip":
            gate.unzip(source, out)
            for inner in list(out.glob("*.zip")):
                gate.unzip(inner, out / inner.stem)
        elif source.name.endswith(ARCHIVE_SUFFIXES):
            gate.untar(source, out)
        else:
            shutil.copy(source, out)
    except (*_DAMAGE, FileNotFoundError, FileExistsError, NotADirectoryError) as error:
        cause = str(error).splitlines()[0]
        raise InputError(source, f"cannot be unpacked ({cause}); fetch it again") from None
