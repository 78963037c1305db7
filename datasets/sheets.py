"""CSV sheets as spreadsheets save them: any usual delimiter, a title on top, blank rows."""

import csv
import io
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from datasets.errors import InputError
from datasets.files import read_text

DELIMITERS = ",;\t|"


@dataclass(frozen=True)
class Row:
    """Cells stay text, so that ids such as 007 and NA survive."""

    path: Path
    line: int
    cells: dict[str, str]

    def error(self, cause: str) -> InputError:
        return InputError(self.path, f"line {self.line}: {cause}")

    def text(self, column: str) -> str:
        if not self.cells.get(column):
            raise self.error(f"{column} is empty")
        return self.cells[column]

    def number(self, column: str) -> float | None:
        cell = self.cells.get(column, "")
        if not cell:
            return None
        try:
            value = float(cell.replace(",", "."))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.error(f"{column} is {cell!r}; write a plain number or leave it empty")
        return value


def read_sheet(path: Path, required: Sequence[str]) -> list[Row]:
    text = read_text(path)
    for delimiter in DELIMITERS:
        if (rows := _rows(path, text, delimiter, required)) is not None:
            if not rows:
                raise InputError(path, "has a header but no rows")
            return rows
    raise InputError(path, f"no header line with the columns {', '.join(required)}")


def _rows(path: Path, text: str, delimiter: str, required: Sequence[str]) -> list[Row] | None:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    header: list[str] = []
    rows = []
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            names = [re.sub(r"[\s-]+", "_", cell.casefold()) for cell in cells]
            if not header and set(required) <= set(names):
                header = names
                if twice := [name for name in names if name and names.count(name) > 1]:
                    raise InputError(path, f"has two columns named {twice[0]}; keep one")
            elif header and any(cells) and names != header:
                row = Row(path, reader.line_num, dict(zip(header, cells, strict=False)))
                if any(cells[len(header) :]):
                    raise row.error(f"more cells than columns; quote any that holds {delimiter!r}")
                rows.append(row)
    except csv.Error as error:
        raise InputError(path, f"line {reader.line_num}: {error}") from None
    return rows if header else None
