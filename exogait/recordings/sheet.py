"""The recordings sheet, which lists a user's own sensor tables for the studies."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from exogait.core.errors import InputError
from exogait.core.limits import FEWEST_PEOPLE
from exogait.core.sheets import Row, one_spelling, read_sheet
from exogait.core.table import (
    ACTIVITIES,
)
from exogait.recordings.hints import Hints
from exogait.recordings.sites import SITES, source_name

SHEET_STEM = "recordings"
HEEL_HEIGHTS_M = {"flat": 0.0125, "mid": 0.05, "ultra": 0.095}  # one inside each class
FASTEST_MPS = 12.0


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
    up_axis = row.choice("up_axis", ("x", "y", "z")) if row.cells.get("up_axis") else ""
    hints = Hints(unit, gyro_unit, time_unit, row.positive("rate_hz"), site, columns, up_axis)
    return OwnRecording(
        path, study, site, subject, labels, hints, (row.number("start_s"), row.number("end_s"))
    )
