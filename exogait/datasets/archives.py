"""Unpack an archive, inside its own folder and within the limits."""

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

    def tar_member(self, member: tarfile.TarInfo, out: str) -> tarfile.TarInfo | None:
        self.admit(member.name, member.size)
        try:
            return tarfile.data_filter(member, out)
        except tarfile.FilterError:
            cause = f"{member.name!r} is a device, or a link that leads outside its folder"
            raise InputError(self.source, f"{cause}; do not use it") from None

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
            with tarfile.open(source) as bundle:
                for member in bundle:  # one at a time: listing them first would read it all
                    bundle.extract(member, out, filter=gate.tar_member)
        else:
            shutil.copy(source, out)
    except _DAMAGE as error:
        cause = str(error).splitlines()[0]
        raise InputError(source, f"cannot be unpacked ({cause}); fetch it again") from None
