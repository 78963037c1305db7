"""Stretches: runs of evenly spaced samples of one person doing one thing."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import scipy  # scipy.signal takes a second to load, so it is left until it is used

from exogait.core.table import read_recording

LONGEST_PAUSE_S = 0.5
RATE_TOLERANCE = 0.1
LABELS = ("subject", "activity", "stretch")


@dataclass(frozen=True)
class Stretch:
    name: str
    subject: str
    activity: str
    simulated: bool
    rate_hz: float
    samples: pd.DataFrame

    def has(self, columns: Sequence[str]) -> bool:
        return all(name in self.samples and self.samples[name].notna().any() for name in columns)

    def signal(self, columns: Sequence[str], rate_hz: float) -> np.ndarray:
        return resample(
            self.samples[list(columns)].to_numpy(float, copy=True), self.rate_hz, rate_hz
        )

    def nearest(self, column: str, rate_hz: float) -> np.ndarray:
        """A column that must not be filtered, such as a label, at the samples of `signal`."""
        count = math.ceil(len(self.samples) * _ratio(self.rate_hz, rate_hz))
        rows = np.rint(np.arange(count) * self.rate_hz / rate_hz).astype(int)
        return self.samples[column].to_numpy()[np.minimum(rows, len(self.samples) - 1)]


def _ratio(from_hz: float, to_hz: float) -> Fraction:
    return Fraction(to_hz / from_hz).limit_denominator(1000)


def resample(values: np.ndarray, from_hz: float, to_hz: float) -> np.ndarray:
    """Low-passed at the lower rate's Nyquist frequency, so that nothing folds back."""
    ratio = _ratio(from_hz, to_hz)
    if ratio == 1:
        return values
    # The filter's phases differ a little in gain, which would put a ripple on gravity.
    mean = values.mean(axis=0)
    up, down = ratio.numerator, ratio.denominator
    return mean + scipy.signal.resample_poly(values - mean, up, down, axis=0, padtype="reflect")


def read_stretches(path: Path, wanted: Sequence[str]) -> Iterator[Stretch]:
    """With those of the wanted columns that the table has."""
    columns = [name for name in pq.read_schema(path).names if name in (*LABELS, *wanted)]
    recording = read_recording(path, columns)
    samples, meta = recording.samples, recording.meta
    for number, rows in samples.groupby("stretch") if "stretch" in samples else [(0, samples)]:
        subject, activity = rows["subject"].iloc[0], rows["activity"].iloc[0]
        name = f"{path.stem}/{number}"
        yield Stretch(name, subject, activity, meta["simulated"], meta["rate_hz"], rows)


def stretch_numbers(records: pd.DataFrame) -> np.ndarray:
    """A new stretch starts with a new person or activity, a pause, or a step back in time."""
    step_s = records["time_s"].diff()
    who = records[["subject", "activity"]]
    return (
        ((who != who.shift()).any(axis=1) | ~step_s.between(0, LONGEST_PAUSE_S)).cumsum().to_numpy()
    )


def at_nominal_rate(
    records: pd.DataFrame, columns: list[str], rate_hz: float
) -> tuple[pd.DataFrame, int]:
    """Even clocks that start at zero, and how many stretches ran at another rate.

    Phones stamp samples late and in bursts, so a stretch whose mean rate is about right is taken
    as evenly spaced.
    """
    parts, resampled = [], 0
    for _, rows in records.groupby("stretch"):
        time_s = rows["time_s"].to_numpy() - rows["time_s"].iloc[0]
        own_hz = (len(rows) - 1) / time_s[-1] if time_s[-1] > 0 else rate_hz
        if abs(own_hz / rate_hz - 1) > RATE_TOLERANCE:
            resampled += 1
            fine = int(np.ceil(own_hz / rate_hz))  # so that a faster clock is filtered, not skipped
            even_s = np.arange(int(time_s[-1] * rate_hz * fine) + 1) / (rate_hz * fine)
            values = np.column_stack([np.interp(even_s, time_s, rows[name]) for name in columns])
            values = _thinned(values, fine)
            rows = rows.iloc[np.zeros(len(values), int)].copy()
            rows[columns] = values
        parts.append(rows.assign(time_s=np.arange(len(rows)) / rate_hz))
    return pd.concat(parts, ignore_index=True), resampled


def _thinned(values: np.ndarray, factor: int) -> np.ndarray:
    if len(values) <= factor:
        return values[:1]
    filled = pd.DataFrame(values).interpolate(limit_direction="both").to_numpy()
    return np.where(np.isnan(values[::factor]), np.nan, resample(filled, factor, 1))
