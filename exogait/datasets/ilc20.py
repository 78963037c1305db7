"""Indoor Location Competition 2.0: hand-held phones, with waypoints that the surveyors tapped."""

from pathlib import Path

import numpy as np

from exogait.core.errors import InputError
from exogait.core.files import read_text
from exogait.core.table import Recording
from exogait.datasets.phone_walks import on_one_clock
from exogait.datasets.reading import files_under, gathered

RATE_HZ = 50.0
WIDTHS = {"ACCELEROMETER": 3, "GYROSCOPE": 3, "ROTATION_VECTOR": 3, "WAYPOINT": 2}


def read(folder: Path) -> Recording:
    """No walker is named, so each trace stands as a subject of its own."""
    files, stretches = files_under(folder, "path_data_files/*.txt"), []
    for path in files:
        acc, gyr, turns, track = _streams(path)
        real_part = np.sqrt(np.maximum(0, 1 - (turns[:, 1:] ** 2).sum(axis=1)))
        columns = on_one_clock(path, acc, gyr, np.column_stack([turns, real_part]), track, RATE_HZ)
        stretches.append({"subject": path.stem, **columns})
    recording = gathered(stretches, RATE_HZ, files, None)
    recording.meta["caveat"] = f"{len(files)} traces, split by trace for want of walker ids"
    return recording


def _streams(path: Path) -> list[np.ndarray]:
    rows: dict[str, list[list[float]]] = {kind: [] for kind in WIDTHS}
    for number, line in enumerate(read_text(path, any_code_page=True).split("\n"), start=1):
        milliseconds, kind, *values = line.split("\t") + [""] * 4
        if (kind := kind.removeprefix("TYPE_")) in rows:
            try:
                rows[kind].append([int(milliseconds) / 1000, *map(float, values[: WIDTHS[kind]])])
            except ValueError:
                raise InputError(path, f"line {number} lacks a number") from None
    return [np.reshape(rows[kind], (-1, 1 + width)) for kind, width in WIDTHS.items()]
