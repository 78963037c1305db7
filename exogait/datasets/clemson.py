"""Clemson pedometer set (Mattfeld, Jesch and Hoover 2017, who labelled its steps from video)."""

from pathlib import Path

import numpy as np

from exogait.core.errors import InputError
from exogait.core.files import read_text
from exogait.core.table import Recording, acc_columns
from exogait.datasets.reading import (
    STANDARD_GRAVITY_MPS2,
    files_under,
    gathered,
    named,
    read_numbers,
)

RATE_HZ = 15.0
PEOPLE = 30
SIDES = ("left", "right")
# On a hanging arm the device's y points up. Which way x faces differs between people.
TO_UPRIGHT = np.array([[1, 0, 0], [0, 0, -1], [0, 1, 0]])


def read(folder: Path) -> Recording:
    """From each recording's first step to its last. Only the regular walks count as walking."""
    files, stretches = files_under(folder, "P[0-9]*_*.txt"), []
    for path in files:
        wrist_mps2 = read_numbers(path, 9)[:, :3] @ TO_UPRIGHT.T * STANDARD_GRAVITY_MPS2
        rows, sides = _steps(path.with_name("steps.txt"), len(wrist_mps2))
        kept = np.arange(rows[0], rows[-1] + 1)
        subject, gait = path.stem.lower().split("_", 1)
        stretches.append(
            {
                "subject": subject.removeprefix("p"),
                "activity": "walking" if gait == "regular" else "other",
                **named(acc_columns("wrist"), wrist_mps2[kept]),
                "step": np.isin(kept, rows),
                "step_side": sides[np.searchsorted(rows, kept, side="right") - 1],
            }
        )
    return gathered(stretches, RATE_HZ, files, PEOPLE)


def _steps(path: Path, samples: int) -> tuple[np.ndarray, np.ndarray]:
    """Shifts of a foot are not steps, and the official copy has two rows past the end."""
    try:
        marks = [line.split() for line in read_text(path).lower().split("\n") if line.strip()]
        steps = sorted(
            (int(row), side) for row, side in marks if side in SIDES and int(row) < samples
        )
        rows, sides = zip(*steps, strict=True)
    except ValueError:
        raise InputError(path, "needs lines of `row left` or `row right`") from None
    return np.array(rows), np.array(sides)
