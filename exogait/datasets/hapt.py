"""HAPT (Reyes-Ortiz and others 2015): a phone at the waist, 50 Hz."""

from functools import cache
from pathlib import Path

import numpy as np

from exogait.core.errors import InputError
from exogait.core.table import Recording, acc_columns, gyr_columns
from exogait.datasets.reading import (
    STANDARD_GRAVITY_MPS2,
    files_under,
    gathered,
    named,
    read_numbers,
)

RATE_HZ = 50.0
PEOPLE = 30
# Lying, and the changes of posture, are not among our activities.
ACTIVITIES = {1: "walking", 2: "upstairs", 3: "downstairs", 4: "sitting", 5: "standing"}
TO_UPRIGHT = [1, 2, 0]  # the phone lies on its side, with x up


def read(folder: Path) -> Recording:
    labels, files, stretches = files_under(folder, "RawData/labels.txt")[0], [], []

    @cache
    def sensor(name: str) -> np.ndarray:
        files.append(labels.with_name(name))
        return read_numbers(files[-1], 3)[:, TO_UPRIGHT]

    for run, person, code, first, last in read_numbers(labels, 5).astype(int)[:, :5]:
        ending = f"exp{run:02}_user{person:02}.txt"
        if code in ACTIVITIES and labels.with_name(f"acc_{ending}").exists():
            acc_g, gyr_radps = (
                sensor(f"{kind}_{ending}")[first - 1 : last] for kind in ("acc", "gyro")
            )
            if not len(acc_g) == len(gyr_radps) == last - first + 1:
                raise InputError(
                    labels.with_name(f"acc_{ending}"), "is shorter than labels.txt says"
                )
            stretches.append(
                {"subject": str(person), "activity": ACTIVITIES[code]}
                | named(acc_columns("waist"), STANDARD_GRAVITY_MPS2 * acc_g)
                | named(gyr_columns("waist"), gyr_radps)
            )
    if not stretches:
        raise InputError(labels, "lists no recording that lies beside it")
    return gathered(stretches, RATE_HZ, [labels, *files], PEOPLE)
