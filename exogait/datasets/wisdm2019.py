"""WISDM 2019 (Weiss 2019): the phone's accelerometer, in a trouser pocket, at about 20 Hz."""

from pathlib import Path

import pandas as pd

from exogait.core.errors import InputError
from exogait.core.files import read_text
from exogait.core.stretches import at_nominal_rate, stretch_numbers
from exogait.core.table import Recording
from exogait.datasets.reading import files_under, gathered
from exogait.datasets.wisdm import PHONE_AXES, RATE_HZ

# Its stairs are not told apart by direction.
ACTIVITIES = {"A": "walking", "B": "jogging", "C": "stairs", "D": "sitting", "E": "standing"}
PEOPLE = 51


def read(folder: Path) -> Recording:
    return read_device(folder, "phone", PHONE_AXES)


def read_device(folder: Path, device: str, axes: list[str]) -> Recording:
    """`axes` are the columns that the device's x, y and z become."""
    files = files_under(folder, f"data_*_accel_{device}.txt")
    records = pd.concat([_records(path, axes) for path in files], ignore_index=True)
    records["stretch"] = stretch_numbers(records)
    samples, resampled = at_nominal_rate(records, axes, RATE_HZ)
    stretches = [dict(rows.reset_index(drop=True)) for _, rows in samples.groupby("stretch")]
    return gathered(stretches, RATE_HZ, files, PEOPLE, [f"{resampled} stretches resampled"])


def _records(path: Path, axes: list[str]) -> pd.DataFrame:
    rows = []
    for number, line in enumerate(read_text(path).split("\n"), start=1):
        try:
            if line.strip():
                subject, code, nanoseconds, x, y, z = line.strip().rstrip(";").split(",")
                values = (int(nanoseconds) / 1e9, float(x), float(y), float(z))
                rows.append((subject, ACTIVITIES.get(code), *values))
        except ValueError:
            raise InputError(path, f"line {number} is not user,code,nanoseconds,x,y,z;") from None
    return pd.DataFrame(rows, columns=["subject", "activity", "time_s", *axes]).dropna()
