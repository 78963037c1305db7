"""The trial sheet: a row per trial, or per stretch of one."""

import re
import unicodedata
import zlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath

from datasets.errors import InputError
from datasets.sheets import Row, read_sheet
from datasets.table import ACTIVITIES

LONGEST_NAME = 120
NUMBERS = ("start_s", "end_s", "metres_per_unit", "mass_kg")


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
    entries = [_entry(row) for row in read_sheet(path, ("path", "subject", "activity"))]
    for name, count in Counter(entry.name.casefold() for entry in entries).items():
        if count > 1:
            raise InputError(path, f"lists the trial {name} {count} times; keep one row")
    # One person under two spellings could end up on both sides of a split.
    spelling = {entry.subject.casefold(): entry.subject for entry in reversed(entries)}
    return [replace(entry, subject=spelling[entry.subject.casefold()]) for entry in entries]


def _entry(row: Row) -> Entry:
    activity = re.sub(r"[\s-]+", "_", row.text("activity").casefold())
    if activity not in ACTIVITIES:
        raise row.error(f"activity {row.text('activity')!r} is not one of {', '.join(ACTIVITIES)}")
    start_s, end_s, metres_per_unit, mass_kg = (row.number(column) for column in NUMBERS)
    if start_s is not None and end_s is not None and end_s <= start_s:
        raise row.error("end_s must come after start_s")
    for column, value in (("metres_per_unit", metres_per_unit), ("mass_kg", mass_kg)):
        if value is not None and value <= 0:
            raise row.error(f"{column} must be above zero")
    file = PureWindowsPath(row.text("path"))  # takes either kind of slash
    person = row.cells.get("person", "")
    parts = [*file.parent.parts, file.stem, person, f"{start_s:g}s" if start_s else ""]
    return Entry(
        _file_safe("-".join(filter(None, parts))),
        file.as_posix(),
        unicodedata.normalize("NFC", row.text("subject")),
        activity,
        start_s,
        end_s,
        metres_per_unit,
        mass_kg,
        person,
        row.cells.get("licence", ""),
        row.cells.get("url", ""),
    )
