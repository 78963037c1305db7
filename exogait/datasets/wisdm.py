"""WISDM v1.1: a phone in a front trouser pocket, 36 people, six activities, 20 Hz."""

import re
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

from exogait.core.errors import InputError
from exogait.core.files import read_text, sha256
from exogait.core.stretches import at_nominal_rate, stretch_numbers
from exogait.core.table import Recording, TableMeta, acc_columns
from exogait.datasets.reading import UPRIGHT_PHONE, files_under

FILE_NAME = "WISDM_ar_v1.1_raw.txt"
OFFICIAL_SHA256 = "9aba4b1eaece56ab6d9187b16fc010c176e464750a4ec44c9d833514ecc1fa2e"
OFFICIAL_RECORDS = 1_098_207
RATE_HZ = 20.0
CLASSES = ("walking", "jogging", "upstairs", "downstairs", "sitting", "standing")
PHONE_AXES = [acc_columns("pocket")[axis] for axis in np.argsort(UPRIGHT_PHONE)]


def read(folder: Path) -> Recording:
    path = files_under(folder, FILE_NAME)[0]
    records, dropped = _parse(read_text(path, any_code_page=True))
    if records.empty:
        raise InputError(path, "holds no record of the form user,activity,nanoseconds,x,y,z;")
    total = len(records) + dropped.total()
    is_blank = (records[PHONE_AXES] == 0).all(axis=1)
    is_untimed = records["time_s"] == 0
    is_lost, is_duplicate = is_untimed & ~is_blank, records.duplicated() & ~is_untimed
    dropped.update({"zero timestamp": int(is_lost.sum()), "duplicate": int(is_duplicate.sum())})
    records.loc[is_blank, PHONE_AXES] = np.nan
    records = records[~is_lost & ~is_duplicate].copy()
    records["time_s"] = _with_room_for_untimed(records)
    records["stretch"] = stretch_numbers(records)
    samples, resampled = at_nominal_rate(records, PHONE_AXES, RATE_HZ)

    digest = sha256(path)
    notes = [
        f"{total:,} records; dropped "
        + ", ".join(f"{count:,} {reason}" for reason, count in dropped.items()),
        f"{records[PHONE_AXES[0]].isna().sum():,} all-zero rows kept as missing",
        f"{resampled:,} stretches resampled to {RATE_HZ:g} Hz",
    ]
    caveat = f"not the official file; {total / OFFICIAL_RECORDS:.0%} as many records"
    meta: TableMeta = {
        "rate_hz": RATE_HZ,
        "inputs": {path.name: digest},
        "dropped": dict(dropped),
        "notes": notes,
        "caveat": "" if digest == OFFICIAL_SHA256 else caveat,
    }
    return Recording(samples, meta)


def _with_room_for_untimed(records: pd.DataFrame) -> pd.Series:
    """A clock on which each row without a time takes one sample's length, where it stands.

    The official file's all-zero rows have no time. Those before a pause end their stretch.
    """
    time_s = records["time_s"].where(records["time_s"] != 0)
    who = records[["subject", "activity"]]
    session = (who != who.shift()).any(axis=1).cumsum()
    step_s = time_s - time_s.groupby(session).ffill().groupby(session).shift()
    untimed = time_s.isna().groupby(time_s.notna().cumsum()).cumsum()
    just_before = untimed.shift(fill_value=0)
    # The time that those rows took is not counted twice.
    rest_s = (step_s - just_before / RATE_HZ).clip(lower=1 / RATE_HZ)
    return step_s.mask((just_before > 0) & (step_s >= 0), rest_s).fillna(1 / RATE_HZ).cumsum()


def _parse(text: str) -> tuple[pd.DataFrame, Counter]:
    rows, dropped = [], Counter({"malformed": 0})
    for record in filter(str.strip, re.split(r"[;\n]", text)):
        try:
            user, activity, nanoseconds, x, y, z = record.strip().rstrip(",").split(",")
            activity = CLASSES[CLASSES.index(activity.strip().lower())]
            rows.append((int(user), activity, int(nanoseconds) / 1e9, float(x), float(y), float(z)))
        except ValueError:
            dropped["malformed"] += 1
    records = pd.DataFrame(rows, columns=["subject", "activity", "time_s", *PHONE_AXES])
    is_finite = np.isfinite(records[PHONE_AXES].to_numpy(float)).all(axis=1)
    dropped["malformed"] += int((~is_finite).sum())
    return records[is_finite].astype({"subject": str}), dropped
