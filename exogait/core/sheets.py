"""Sheets that users fill in, and CSV that they open in a spreadsheet."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

import pandas as pd

from exogait.core import limits
from exogait.core.errors import InputError
from exogait.core.files import replacing
from exogait.core.grids import read_grid

SHEET_SUFFIXES = (".csv", ".xlsx")
_FORMULA = r"^(\s*[=+@-]|[\t\r])"


def plain(name: str) -> str:
    """`Sideways Left` is `sideways_left`."""
    return re.sub(r"[\s-]+", "_", name.casefold())


@dataclass(frozen=True)
class Row:
    path: Path
    line: int
    cells: dict[str, str]

    def error(self, cause: str) -> InputError:
        return InputError(self.path, f"line {self.line}: {cause}")

    def text(self, column: str) -> str:
        if not self.cells.get(column):
            raise self.error(f"{column} is empty")
        return self.cells[column]

    def file(self, column: str) -> PureWindowsPath:
        """With either kind of slash."""
        if "\0" in self.text(column):
            raise self.error(f"{column} is not a file's name")
        return PureWindowsPath(self.text(column))

    def choice(self, column: str, known: Collection[str]) -> str:
        if plain(self.text(column)) not in known:
            raise self.error(f"{column} {self.text(column)!r} is not one of {', '.join(known)}")
        return plain(self.text(column))

    def number(self, column: str) -> float | None:
        cell = self.cells.get(column, "")
        if not cell:
            return None
        try:
            value = float(cell.replace(",", ".").replace("_", "?"))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.error(f"{column} is {cell!r}; write a plain number or leave it empty")
        return value

    def positive(self, column: str) -> float | None:
        if (value := self.number(column)) is not None and value <= 0:
            raise self.error(f"{column} must be above zero")
        return value


def read_sheet(path: Path, required: Sequence[str]) -> list[Row]:
    grid = read_grid(
        path, lambda cells: set(required) <= set(map(plain, cells)), limits.SHEET_BYTES
    )
    if not grid:
        raise InputError(path, f"no header line with the columns {', '.join(required)}")
    names = list(map(plain, grid.header))
    if twice := [name for name in names if name and names.count(name) > 1]:
        raise InputError(path, f"has two columns named {twice[0]}; keep one")
    return [Row(path, line, dict(zip(names, cells, strict=True))) for line, cells in grid.rows]


def find_sheet_in(folder: Path, stem: str) -> Path | None:
    found = list(filter(Path.exists, (folder / f"{stem}{suffix}" for suffix in SHEET_SUFFIXES)))
    if len(found) > 1:
        raise InputError(found[0], f"{found[1].name} lies beside it; keep one of the two")
    return found[0] if found else None


def one_spelling(subjects: Iterable[str]) -> list[str]:
    """One person under two spellings could end up on both sides of a split."""
    first: dict[str, str] = {}
    names = (unicodedata.normalize("NFC", subject) for subject in subjects)
    return [first.setdefault(name.casefold(), name) for name in names]


def write_csv(path: Path, table: pd.DataFrame) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    texts = table.select_dtypes(exclude=["number", "bool"]).astype("string")
    guarded = {name: texts[name].str.replace(_FORMULA, r"'\1", regex=True) for name in texts}
    with replacing(path) as scratch:
        table.assign(**guarded).to_csv(scratch, index=False, compression=None)
