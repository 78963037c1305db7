"""The cells of a user's sensor table: CSV, .xlsx, Parquet, or WISDM's text format."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from exogait.core import limits
from exogait.core.errors import InputError
from exogait.core.files import read_text
from exogait.core.grids import read_grid
from exogait.recordings.columns import describe, sensors

MISSING = ("", "nan", "na", "n/a", "null", "none", "#n/a", "-")
_WISDM_RECORD = re.compile(r"[^,\n]+,[A-Za-z_]+,\d+(,[-+.\deE]+){3},?;")
_WISDM_HEADER = ["user", "activity", "time_ns", "x", "y", "z"]


@dataclass(frozen=True)
class Cells:
    """The table's index is each row's line in the file."""

    path: Path
    table: pd.DataFrame

    def numbers(self, index: int) -> np.ndarray:
        column = self.table.iloc[:, index]
        if pd.api.types.is_numeric_dtype(column):
            return column.to_numpy(float, na_value=np.nan)
        text = column.astype(str).str.replace("\N{MINUS SIGN}", "-")
        if text.str.contains(",").any() and text.str.contains(".", regex=False).any():
            line = text.str.contains(",").idxmax()
            cause = f"{column.name} has both commas and points, as {text[line]!r}; use one of them"
            raise InputError(self.path, f"line {line}: {cause}")
        values = pd.to_numeric(text.str.replace(",", "."), errors="coerce")
        if (is_wrong := ~np.isfinite(values) & ~text.str.lower().isin(MISSING)).any():
            cause = f"{column.name} is {text[is_wrong.idxmax()]!r}, which is not a number"
            raise InputError(self.path, f"line {is_wrong.idxmax()}: {cause}")
        return values.to_numpy(float)

    def is_left(self, index: int) -> np.ndarray:
        """1 or 0 from a column that names the foot at each step; NaN before the first step."""
        text = self.table.iloc[:, index].astype(str).fillna("").str.lower()
        sides = text.map({"left": 1.0, "l": 1.0, "right": 0.0, "r": 0.0})
        if (is_wrong := sides.isna() & ~text.isin(MISSING)).any():
            cause = f"{text.name} is {text[is_wrong.idxmax()]!r}; write left, right or nothing"
            raise InputError(self.path, f"line {is_wrong.idxmax()}: {cause}")
        return sides.ffill().to_numpy(float)

    def clock_s(self, index: int) -> np.ndarray | None:
        """Seconds since the first row, if the column holds dates or times of day."""
        column = self.table.iloc[:, index]
        if pd.api.types.is_numeric_dtype(column) or ":" not in str(column.iloc[0]):
            return None
        text = column.astype(str).str.replace(",", ".")
        text = text.str.replace(r"^(?=\d+:)", "2000-01-01 ", regex=True)
        times = pd.to_datetime(text, format="ISO8601", utc=True, errors="coerce")
        if times.isna().any():
            line = times.isna().idxmax()
            cause = f"{column.name} is {column[line]!r}; use seconds, or 2026-01-31 14:05:09.250"
            raise InputError(self.path, f"line {line}: {cause}")
        return (times - times.iloc[0]).dt.total_seconds().to_numpy()


def source_of(recording: Path | pd.DataFrame) -> Path:
    """What to call a recording in a message."""
    return Path("the DataFrame") if isinstance(recording, pd.DataFrame) else recording


def _from_frame(path: Path, table: pd.DataFrame) -> Cells:
    if table.empty:
        raise InputError(path, "has no rows")
    if isinstance(table.index, pd.DatetimeIndex | pd.TimedeltaIndex):
        table = table.rename_axis("time")
    table = table.reset_index(drop=not table.index.name or table.index.name in table)
    for name in table.select_dtypes("timedelta"):
        table[f"{name} (s)"] = table.pop(name).dt.total_seconds()
    return Cells(path, table.set_axis(np.arange(len(table)) + 1).rename(columns=str))


def read_cells(path: Path | pd.DataFrame, named: Sequence[str]) -> Cells:
    """`named` are columns that the user has picked out; otherwise x, y and z mark the header."""
    if isinstance(path, pd.DataFrame):
        return _from_frame(source_of(path), path)
    if path.suffix.lower() == ".parquet":
        try:
            limits.check_size(path, path.stat().st_size, limits.FILE_BYTES)
            return _from_frame(path, pd.read_parquet(path))
        except (OSError, pa.ArrowException):
            raise InputError(path, "missing, or not a Parquet table") from None

    def is_header(cells: list[str]) -> bool:
        if named:
            return {name.casefold() for name in named} <= {cell.casefold() for cell in cells}
        return bool(sensors([describe(*pair) for pair in enumerate(cells)], "acc"))

    if grid := read_grid(path, is_header, limits.FILE_BYTES):
        if not grid.rows:
            raise InputError(path, "has a header but no rows")
        lines, rows = zip(*grid.rows, strict=True)
        return Cells(path, pd.DataFrame(rows, lines, grid.header))
    text = "" if path.suffix.lower().startswith(".xls") else read_text(path).strip()
    if _WISDM_RECORD.match(text):
        records = [record.strip().split(",") for record in re.split(r"[;\n]", text)]
        rows = tuple((record + [""] * 6)[:6] for record in records if len(record) > 1)
        return Cells(path, pd.DataFrame(rows, np.arange(len(rows)) + 1, _WISDM_HEADER))
    wanted = ", ".join(named) or "time, x, y and z"
    start = f" (it starts {text.splitlines()[0][:60]!r})" if text else ""
    raise InputError(
        path, f"no header line with the columns {wanted}{start}; add one, or name the `columns`"
    )
