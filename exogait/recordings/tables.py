"""A user's own sensor recording, as evenly spaced runs in SI units. Nothing unclear is guessed."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from exogait.core.errors import InputError
from exogait.core.notes import note
from exogait.recordings.cells import Cells, read_cells, source_of
from exogait.recordings.columns import UNIT_ADVICE, Column, describe, sensors, unit_size
from exogait.recordings.hints import Hints
from exogait.recordings.runs import Run, even_runs, usual_step

RATES_HZ = (4.0, 3000.0)  # under a thousandfold, so that one unit of time alone can fit
GRAVITY_RANGE_MPS2 = (4.5, 12.5)  # of a mean over GRAVITY_S, which a tumbling phone shortens
GRAVITY_S = 3.0
MOST_SHAKING_MPS2 = 22.0  # RMS about the mean; a phone in a fast run has less


def read_runs(
    path: Path | pd.DataFrame,
    hints: Hints,
    wanted: Sequence[str] = (),
    *,
    has_gravity: bool = True,
    optional: Sequence[str] = (),
) -> list[Run]:
    """Read a sensor table as runs: its stretches without a gap, each on an even clock.

    Every run has acceleration, and those of the `wanted` streams that the table has: gyr,
    rotation, or the name of a column of numbers. An `optional` stream is also left out, with a
    note, if it is unclear or has gaps of its own.
    """
    return _read(path, hints, wanted, has_gravity, optional)[1]


def read_stamped(
    path: Path, hints: Hints, optional: Sequence[str] = ()
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """As `read_runs`, but the rows as they were stamped: their times, and each stream."""
    return _read(path, hints, (), True, optional)[0]


def _read(
    path: Path | pd.DataFrame,
    hints: Hints,
    wanted: Sequence[str],
    has_gravity: bool,
    optional: Sequence[str],
) -> tuple[tuple[np.ndarray, dict[str, np.ndarray]], list[Run]]:
    usual_up_axis = path.attrs.get("usual_up_axis") if isinstance(path, pd.DataFrame) else None
    if len(hints.columns) not in (0, 3, 4):
        raise InputError(source_of(path), "`columns` must name time, x, y and z, or x, y and z")
    cells = read_cells(path, hints.columns)
    path = cells.path
    columns = [describe(*pair) for pair in enumerate(cells.table.columns)]
    time, axes = _time_and_axes(cells, columns, hints)
    time_s = _time_s(cells, time, hints)
    streams = {"acc": _stream(cells, axes)}
    for name in (*wanted, *optional):
        try:
            values = _other_stream(cells, columns, name, axes[0].rest, hints)
            if name in optional and values is not None:
                _check_whole(path, name, values, streams["acc"])
        except InputError as error:
            if name in wanted:
                raise
            note(f"{error} (it is left out)")
        else:
            streams |= {} if values is None else {name: values}
    is_whole = np.isfinite(np.column_stack([time_s, *streams.values()])).all(axis=1)
    is_whole &= streams["acc"].any(axis=1) | (not has_gravity)  # all zeros is a dropped sample
    is_whole &= streams["rotation"].any(axis=1) if "rotation" in streams else True
    if is_whole.sum() < 2:
        raise InputError(path, "has fewer than two rows with a time and every axis")
    time_s, streams = time_s[is_whole], {name: rows[is_whole] for name, rows in streams.items()}
    runs = list(even_runs(time_s, streams))
    if not runs:
        raise InputError(path, "its times never rise from one row to the next; sort it by time")
    size = _acceleration_size(path, runs, _size(path, "acc", axes[0].unit, hints.unit), has_gravity)
    for run in runs:
        run.streams["acc"] *= size
    is_ours = str(cells.table.columns[axes[2].index]).endswith("_acc_z_mps2")
    runs = [replace(run, usual_up_axis=usual_up_axis or "yz"[is_ours]) for run in runs]
    return (time_s, streams | {"acc": size * streams["acc"]}), runs


def _other_stream(
    cells: Cells, columns: Sequence[Column], name: str, sensor: str, hints: Hints
) -> np.ndarray | None:
    """The stream of the same sensor as the acceleration, or else the table's only one."""
    others = sensors(columns, name)
    own = others.get(sensor) or (next(iter(others.values())) if len(others) == 1 else [])
    own = own or [
        column for column in columns if str(cells.table.columns[column.index]).casefold() == name
    ]
    if not own:
        return None
    if name == "step_side":
        return cells.is_left(own[0].index)[:, None]
    size = _size(cells.path, name, own[0].unit, hints.gyro_unit) if name == "gyr" else 1.0
    if not size:
        cause = f"the gyroscope's unit is unclear; give `gyro_unit` as {UNIT_ADVICE[name]}"
        raise InputError(cells.path, cause)
    return size * _stream(cells, own)


def _check_whole(path: Path, name: str, values: np.ndarray, acc: np.ndarray) -> None:
    is_blank = ~np.isfinite(values).all(axis=1) | (name == "rotation") & ~values.any(axis=1)
    if count := (is_blank & np.isfinite(acc).all(axis=1) & acc.any(axis=1)).sum():
        raise InputError(path, f"its {name} stream is blank in {count:,} rows with acceleration")


def _stream(cells: Cells, columns: Sequence[Column]) -> np.ndarray:
    return np.column_stack([cells.numbers(column.index) for column in columns])


def _time_and_axes(
    cells: Cells, columns: list[Column], hints: Hints
) -> tuple[list[Column], list[Column]]:
    times = [column for column in columns if column.kind == "time"]
    names = [name.casefold() for name in cells.table.columns]
    if hints.columns:
        if absent := [name for name in hints.columns if name.casefold() not in names]:
            raise InputError(cells.path, f"has no column {absent[0]!r}")
        picked = [columns[names.index(name.casefold())] for name in hints.columns]
        return picked[:-3] or times, picked[-3:]
    found = sensors(columns, "acc")
    if hints.site and hints.site in found:
        return times, found[hints.site]
    if len(found) != 1:
        listed = ", ".join(site or "x/y/z" for site in found) or "none"
        raise InputError(
            cells.path, f"its accelerometers are {listed}; name one `site`, or the `columns`"
        )
    return times, next(iter(found.values()))


def _size(path: Path, kind: str, in_header: str, given: str) -> float | None:
    """What the user gives overrules the header."""
    size = unit_size(kind, given or in_header)
    if size is None and (given or in_header):
        raise InputError(
            path, f"the unit {given or in_header!r} is unknown; give {UNIT_ADVICE[kind]}"
        )
    return size


def _time_s(cells: Cells, times: list[Column], hints: Hints) -> np.ndarray:
    if not times:
        if hints.rate_hz and RATES_HZ[0] <= hints.rate_hz <= RATES_HZ[1]:
            return np.arange(len(cells.table)) / hints.rate_hz
        raise InputError(
            cells.path, "has no time column; name the `columns`, or give a rate of 4 to 3000 Hz"
        )
    time = next((column for column in times if column.unit), times[0])
    values, size = cells.clock_s(time.index), 1.0
    if values is None:
        values = cells.numbers(time.index)
        size = _size(cells.path, "time", time.unit, hints.time_unit) or 0.0
    if not (step := usual_step(values[np.isfinite(values)])):
        raise InputError(
            cells.path, "its times never rise from one row to the next; sort it by time"
        )
    if not size and step == 1 and hints.rate_hz:
        return values / hints.rate_hz
    if not size and step == 1:
        raise InputError(cells.path, "its time counts 1, 2, 3; give the rate, or the unit of time")
    for candidate in [size] if size else (1.0, 1e-3, 1e-6, 1e-9):
        if RATES_HZ[0] <= (rate_hz := 1 / (step * candidate)) <= RATES_HZ[1]:
            if hints.rate_hz and abs(rate_hz / hints.rate_hz - 1) > 0.2:
                cause = f"its times give {rate_hz:.3g} Hz, not the {hints.rate_hz:g} Hz stated"
                raise InputError(cells.path, cause)
            return values * candidate
    raise InputError(
        cells.path, f"its time moves by {step:g} a row, which is not 4 to 3000 Hz; check its unit"
    )


def _acceleration_size(
    path: Path, runs: list[Run], stated: float | None, has_gravity: bool
) -> float:
    """Gravity shows the unit, and shows up a wrong one."""
    parts = [
        part
        for run in runs
        for acc in [run.streams["acc"]]
        for part in np.array_split(acc, max(1, round(len(acc) / run.rate_hz / GRAVITY_S)))
    ]
    steady, shaking = np.median(
        np.linalg.norm([[p.mean(axis=0), p.std(axis=0)] for p in parts], axis=2), axis=0
    )
    sizes = {name: unit_size("acc", name) or 0.0 for name in ("m/s2", "g", "mg")}
    low, high = GRAVITY_RANGE_MPS2
    # A swinging foot adds to the mean. A unit is only guessed from so high a mean if it is m/s².
    highest = {name: high + shaking * size * (size in (1, stated)) for name, size in sizes.items()}
    fitting = next((name for name in sizes if low < steady * sizes[name] < highest[name]), None)
    is_foot = fitting and sizes[fitting] == stated and steady * sizes[fitting] > high
    if fitting and not is_foot and shaking * sizes[fitting] > MOST_SHAKING_MPS2:
        fitting = None  # a swinging sensor without gravity can have a mean near 1 by chance
    found = f"its mean acceleration has size {steady:.3g}"
    if has_gravity and not fitting:
        cause = f"{found}, which is gravity in none of {UNIT_ADVICE['acc']}"
        raise InputError(path, f"{cause}; acceleration is needed in one of those, gravity included")
    if has_gravity and fitting:
        if stated and stated != sizes[fitting]:
            raise InputError(path, f"{found}, which suits {fitting} and not the stated unit")
        return sizes[fitting]
    if fitting and stated in (None, sizes[fitting]):
        raise InputError(path, f"{found}, so it holds gravity; linear acceleration is needed")
    if not stated:
        raise InputError(
            path, f"with no gravity its unit is unclear; give it as {UNIT_ADVICE['acc']}"
        )
    return stated
