"""The trial sheet: a row per trial, or per stretch of one."""

import re
import zlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from exogait.core.errors import InputError
from exogait.core.sheets import Row, one_spelling, read_sheet
from exogait.core.table import ACTIVITIES

LONGEST_NAME = 120


@dataclass(frozen=True)
class Entry:
    """`name` is unique in a sheet, is safe in a file name, and seeds the trial's randomness."""

    name: str
    path: str
    subject: str
    activity: str
    start_s: float | None = None
    end_s: float | None = None
    metres_per_unit: float | None = None
    mass_kg: float | None = None
    person: str = ""
    licence: str = ""
    url: str = ""
    is_builtin: bool = False


def _file_safe(text: str) -> str:
    """A name that had to be changed gets a checksum, so that it stays unlike any other."""
    safe = re.sub(r"[^\w.-]+", "_", text, flags=re.ASCII)[-LONGEST_NAME:].lstrip("._-")
    return safe if safe == text else f"{safe}-{zlib.crc32(text.encode()):08x}"


def places_of(entry: Entry, folders: Sequence[Path]) -> list[Path]:
    """A relative path is looked for in each folder, and in a `mocap` folder inside it."""
    return [folder / inner / entry.path for folder in folders for inner in ("", "mocap")]


def read_trial_sheet(path: Path) -> list[Entry]:
    """It may have no rows yet, as `init` writes it."""
    rows = read_sheet(path, ("path", "subject", "activity"))
    entries = list(map(entry_of, rows))
    for name, count in Counter(entry.name.casefold() for entry in entries).items():
        if count > 1:
            raise InputError(path, f"lists the trial {name} {count} times; keep one row")
    subjects = one_spelling(entry.subject for entry in entries)
    return [replace(entry, subject=name) for entry, name in zip(entries, subjects, strict=True)]


def loose_entries(paths: Sequence[Path], activity: str) -> list[Entry]:
    """For captures that come without a sheet. Each is its own subject, named after its file."""
    stems = Counter(path.stem.casefold() for path in paths)
    if twice := [path for path, count in Counter(map(Path.resolve, paths)).items() if count > 1]:
        raise InputError(twice[0], "is given twice; keep one")
    names = (_file_safe(p.stem if stems[p.stem.casefold()] == 1 else p.as_posix()) for p in paths)
    return [Entry(name, str(path), name, activity) for name, path in zip(names, paths, strict=True)]


def entry_of(row: Row) -> Entry:
    activity = row.choice("activity", ACTIVITIES)
    start_s, end_s = row.number("start_s"), row.number("end_s")
    if start_s is not None and end_s is not None and end_s <= start_s:
        raise row.error("end_s must come after start_s")
    file, person = row.file("path"), row.cells.get("person", "")
    parts = [*file.parent.parts, file.stem, person, f"{start_s:g}s" if start_s else ""]
    return Entry(
        _file_safe("-".join(filter(None, parts))),
        file.as_posix(),
        row.text("subject"),
        activity,
        start_s,
        end_s,
        row.positive("metres_per_unit"),
        row.positive("mass_kg"),
        person,
        row.cells.get("licence", ""),
        row.cells.get("url", ""),
    )
