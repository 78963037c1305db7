"""Daily and Sports Activities (Barshan and Altun): its level treadmill walk and run, right arm."""

from itertools import groupby
from pathlib import Path

import numpy as np

from exogait.core.table import Recording, acc_columns, gyr_columns
from exogait.datasets.reading import files_under, gathered, named, read_numbers

RATE_HZ = 25.0
PEOPLE = 8
SEGMENTS = 60
SESSIONS = {"a10": ("walking", 4 / 3.6), "a12": ("jogging", 8 / 3.6)}
RIGHT_ARM = 9
# How the unit sits on the arm is not recorded, and differs between people; x is nearest to up.
TO_UPRIGHT = np.array([1, 2, 0])


def read(folder: Path) -> Recording:
    files = [path for code in SESSIONS for path in files_under(folder, f"{code}/p*/s*.txt")]
    stretches = []
    for session, paths in groupby(files, key=lambda path: path.parent):
        values = np.concatenate([read_numbers(path, 45, ",") for path in paths])
        activity, speed_mps = SESSIONS[session.parent.name]
        stretches.append(
            {
                "subject": session.name.removeprefix("p"),
                "activity": activity,
                **named(acc_columns("wrist"), values[:, RIGHT_ARM + TO_UPRIGHT]),
                **named(gyr_columns("wrist"), values[:, RIGHT_ARM + 3 + TO_UPRIGHT]),
                "speed_mps": speed_mps,
            }
        )
    recording = gathered(stretches, RATE_HZ, files, PEOPLE)
    if len(files) < (whole := len(SESSIONS) * PEOPLE * SEGMENTS):
        recording.meta["caveat"] = f"partial, {len(files)} of {whole} segments"
    return recording
