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
    files = files_under(folder, "data_*_accel_phone.txt")
    records = pd.concat(map(_records, files), ignore_index=True)
    records["stretch"] = stretch_numbers(records)
    samples, resampled = at_nominal_rate(records, PHONE_AXES, RATE_HZ)
    stretches = [dict(rows.reset_index(drop=True)) for _, rows in samples.groupby("stretch")]
    return gathered(stretches, RATE_HZ, files, PEOPLE, [f"{resampled} stretches resampled"])


def _records(path: Path) -> pd.DataFrame:
    rows = []
    for number, line in enumerate(read_text(path).split("\n"), start=1):
        try:
            if line.strip():
                subject, code, nanoseconds, x, y, z = line.strip().rstrip(";").split(",")
                values = (int(nanoseconds) / 1e9, float(x), float(y), float(z))
                rows.append((subject, ACTIVITIES.get(code), *values))
        except ValueError:
            raise InputError(path, f"line {number} is not user,code,nanoseconds,x,y,z;") from None
    return pd.DataFrame(rows, columns=["subject", "activity", "time_s", *PHONE_AXES]).dropna()
