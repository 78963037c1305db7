"""The recordings sheet, which brings a user's own sensor tables into any study."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from exogait.core.errors import InputError
from exogait.core.sheets import Row, one_spelling, read_sheet
from exogait.core.splits import FEWEST_PEOPLE
from exogait.core.table import (
    ACTIVITIES,
    acc_columns,
    gyr_columns,
    rotation_columns,
)
from exogait.datasets.reading import gathered, named, store_real
from exogait.recordings.runs import Run
from exogait.recordings.sites import SITES, source_name
from exogait.recordings.tables import Hints, read_runs
from exogait.recordings.upright import TO_UPRIGHT, up_while_moving, upright

SHEET_STEM = "recordings"
# What each study reads besides acceleration. All but the gyroscope must be there.
STREAMS = {
    "activity": (),
    "step": ("step_side",),
    "speed": ("gyr",),
    "heading": ("gyr", "rotation", "heading_rad"),
    "footwear": ("gyr",),
}
HEEL_HEIGHTS_M = {"flat": 0.0125, "mid": 0.05, "ultra": 0.095}  # one inside each class
FASTEST_MPS = 12.0
SHORTEST_RUN_S = 1.0  # no study has a shorter window


@dataclass(frozen=True)
class OwnRecording:
    path: Path
    study: str
    site: str
    subject: str
    labels: dict[str, Any]
    hints: Hints
    span_s: tuple[float | None, float | None]

    @property
    def source(self) -> str:
        return source_name(self.study, self.site)


def read_recordings_sheet(path: Path) -> dict[str, list[OwnRecording]]:
    """By source: a study's recordings from one site."""
    rows = read_sheet(path, ("path", "study", "subject", "site"))
    subjects = one_spelling(row.text("subject") for row in rows)
    sources: dict[str, list[OwnRecording]] = {}
    for row, subject in zip(rows, subjects, strict=True):
        recording = _recording(row, subject)
        own = sources.setdefault(recording.source, [])
        if any((other.path, other.span_s) == (recording.path, recording.span_s) for other in own):
            raise row.error(f"{row.text('path')} is listed twice; keep one row")
        own.append(recording)
    for own in sources.values():
        if (people := len({recording.subject for recording in own})) < FEWEST_PEOPLE:
            cause = (
                f"{own[0].study} at the {own[0].site} has {people} of the {FEWEST_PEOPLE} people"
            )
            raise InputError(path, f"{cause} that a split by subject needs; `predict` takes fewer")
    return sources


def _recording(row: Row, subject: str) -> OwnRecording:
    study, path = row.choice("study", SITES), row.path.parent / row.file("path").as_posix()
    if not path.is_file():
        raise row.error(f"no such file: {path}")
    site = row.choice("site", SITES[study])
    labels: dict[str, Any] = {"activity": "walking"}
    if study == "activity":
        labels["activity"] = row.choice("label", ACTIVITIES[:6])
    elif study == "footwear":
        labels["heel_height_m"] = HEEL_HEIGHTS_M[row.choice("label", HEEL_HEIGHTS_M)]
    elif study == "speed":
        labels["speed_mps"] = row.positive("label")
        if not labels["speed_mps"] or labels["speed_mps"] > FASTEST_MPS:
            raise row.error(f"label must be the speed in m/s, up to {FASTEST_MPS:g}")
    elif study == "heading":
        labels["speed_mps"] = row.positive("label") or 1.0  # it only scales the paths drawn
    unit, gyro_unit, time_unit = (
        row.cells.get(name, "") for name in ("unit", "gyro_unit", "time_unit")
    )
    columns = [
        name.strip() for name in re.split("[,;]", row.cells.get("columns", "")) if name.strip()
    ]
    up_axis = row.choice("up_axis", TO_UPRIGHT) if row.cells.get("up_axis") else ""
    hints = Hints(unit, gyro_unit, time_unit, row.positive("rate_hz"), site, columns, up_axis)
    return OwnRecording(
        path, study, site, subject, labels, hints, (row.number("start_s"), row.number("end_s"))
    )


def _runs(recording: OwnRecording) -> Iterator[Run]:
    """`span_s` counts from the file's first sample."""
    runs = read_runs(recording.path, recording.hints, STREAMS[recording.study])
    if absent := set(STREAMS[recording.study]) - {"gyr", *runs[0].streams}:
        names = ", ".join(sorted(absent)).replace("rotation", "qx, qy, qz, qw")
        raise InputError(recording.path, f"the {recording.study} study needs the columns {names}")
    (start_s, end_s), is_empty = recording.span_s, True
    for run in runs:
        time_s = run.start_s - runs[0].start_s + np.arange(len(run.streams["acc"])) / run.rate_hz
        kept = (time_s >= (-np.inf if start_s is None else start_s)) & (time_s <= (end_s or np.inf))
        if kept.sum() > SHORTEST_RUN_S * run.rate_hz:
            is_empty = False
            yield replace(run, streams={name: values[kept] for name, values in run.streams.items()})
    if is_empty:
        raise InputError(
            recording.path, "has under a second without a gap; check start_s and end_s"
        )


def _columns(recording: OwnRecording, run: Run, rate_hz: float) -> dict[str, Any]:
    site, acc = recording.site, run.resampled("acc", rate_hz)
    columns = {"subject": recording.subject, **recording.labels, **named(acc_columns(site), acc)}
    rows = np.linspace(0, len(run.streams["acc"]) - 1, len(acc)).round().astype(int)
    for name in STREAMS[recording.study]:
        if name == "gyr":
            turning = run.resampled(name, rate_hz) if name in run.streams else 0 * acc
            columns |= named(gyr_columns(site), turning)
        elif name == "rotation":
            columns |= named(rotation_columns(site), run.streams[name][rows])
        elif name == "step_side":
            columns[name] = np.where(run.streams[name][rows, 0], "left", "right")
        else:
            columns[name] = run.streams[name][rows, 0]
    return columns


def _upright(runs: list[tuple[OwnRecording, Run]]) -> list[tuple[OwnRecording, Run]]:
    """A person's walking shows which way up their sensor was in their still recordings too."""
    up_axes = {
        subject: up_while_moving([run for one, run in runs if one.subject == subject])
        for subject in {one.subject for one, _ in runs}
    }
    return [(one, upright(run, one.hints.up_axis or up_axes[one.subject])) for one, run in runs]


def import_own(sheet: Path, source: str, out: Path) -> str:
    """Gives what was found, in words. The table takes the fastest of the recordings' rates."""
    recordings = read_recordings_sheet(sheet)[source]
    runs = [(recording, run) for recording in recordings for run in _runs(recording)]
    if recordings[0].study == "activity":
        runs = _upright(runs)
    rate_hz = float(round(max(run.rate_hz for _, run in runs)))
    stretches = [_columns(recording, run, rate_hz) for recording, run in runs]
    table = gathered(stretches, rate_hz, [recording.path for recording in recordings], None)
    if "gyr" in STREAMS[recordings[0].study] and any("gyr" not in run.streams for _, run in runs):
        table.meta["caveat"] = "where there is no gyroscope, its channels are zero"
    return store_real(table, source, f"Your recordings in {sheet.name}", out)
