"""Simulated sensors against real ones worn during the same capture (docs/validation.md)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from exogait.core.table import acc_columns
from exogait.sim.body.kinematics import SIDES
from exogait.sim.exoskeleton.simulation import Simulation
from exogait.sim.mocap.trial import Trial
from exogait.sim.sensors.imu import Mount
from exogait.sim.sensors.sites import known_mounts
from exogait.sim.validation.mounting import (
    ACC,
    GYR,
    PULL_MPS2_PER_M,
    Overlap,
    agreement,
    fit_mount,
    overlap,
    segment_signals,
)
from exogait.sim.validation.worn import Worn, read_worn, sensors_in

CUTOFFS_HZ = (6.0, 10.0)
Span = tuple[float, float]


@dataclass(frozen=True)
class Pairing:
    """One real sensor in one trial, beside its segment's replay at each of the cutoffs."""

    trial: str
    is_walk: bool
    usual: Mount
    overlaps: Sequence[Overlap]


def pairings(
    simulation: Simulation, worn: Mapping[str, Worn], span_s: Span, name: str, is_walk: bool = True
) -> dict[str, Pairing]:
    """By site, for the sensors that recorded enough of the span."""
    found, usual = {}, known_mounts(simulation.body)
    for site, sensor in worn.items():
        signals = segment_signals(simulation, usual[site].segment)
        both = [overlap(simulation.time_s, signals, sensor, span_s, hz) for hz in CUTOFFS_HZ]
        if own := list(filter(None, both)):
            found[site] = Pairing(name, is_walk, usual[site], own)
    return found


def shared_mount(own: Sequence[Pairing]) -> Mount:
    """The one place and rotation for all of a person's trials with a sensor."""
    return fit_mount([one.overlaps[0] for one in own], own[0].usual)


def sensor_scores(site: str, own: Sequence[Pairing], mount: Mount) -> Iterator[dict]:
    """A row per trial, cutoff and sensor. Those of the longest trial also hold the signals."""
    longest = max(own, key=lambda one: len(one.overlaps[0].time_s))
    for pairing in own:
        for cutoff_hz, one in zip(CUTOFFS_HZ, pairing.overlaps, strict=True):
            ours, real = one.simulated(mount.place_m), one.real_in_segment(mount.axes)
            for (sensor, (r, rmse)), axes in zip(
                agreement(one, mount).items(), (ACC, GYR), strict=False
            ):
                row: dict = {"capture": pairing.trial, "site": site, "sensor": sensor}
                row |= {"cutoff_hz": cutoff_hz, "r": r, "rmse": rmse}
                traces = {"simulated": ours[:, axes].round(3), "real": real[:, axes].round(3)}
                yield row | traces | {"time_s": one.time_s} if pairing is longest else row


def carried_over(own: Sequence[Pairing]) -> list[float]:
    """For each other walk, the accelerometer's RMSE with the mount that `fit-sensors` finds on the
    longest walk, over that with the mount that it finds on the walk itself."""
    walks = sorted(
        (one for one in own if one.is_walk), key=lambda one: -len(one.overlaps[0].time_s)
    )
    mounts = [fit_mount(one.overlaps[:1], one.usual, PULL_MPS2_PER_M) for one in walks]
    return [
        agreement(one.overlaps[0], mounts[0])["acc"][1]
        / agreement(one.overlaps[0], mount)["acc"][1]
        for one, mount in zip(walks[1:], mounts[1:], strict=True)
    ]


def _beside(trial: Trial, frames: slice) -> tuple[dict[str, Worn], Span]:
    files, time_s = sensors_in(trial.capture.path.parent), trial.capture.time_s[frames]
    worn = {site: read_worn(path, trial.capture) for site, path in files.items()}
    return worn, (time_s[0], time_s[-1])


def score_paired(trial: Trial, simulation: Simulation, frames: slice) -> list[dict]:
    """`sensor_scores` for one trial alone, with the sensor files that lie beside its capture."""
    found = pairings(simulation, *_beside(trial, frames), trial.capture.path.name)
    return [
        row
        for site, one in found.items()
        for row in sensor_scores(site, [one], shared_mount([one]))
    ]


def worn_thighs(trial: Trial, simulation: Simulation, frames: slice) -> pd.DataFrame:
    """The real thighs in their own axes, on the capture's frames, beside the replay's contact.

    `is_stepping` marks the frames to score.
    """
    capture, simulated_s = trial.capture, simulation.time_s
    time_s, worn = capture.time_s, _beside(trial, frames)[0]
    table = pd.DataFrame({"time_s": time_s, "subject": str(capture.path), "activity": "walking"})
    table["is_stepping"] = table.index.isin(table.index[frames])
    first_s, last_s = simulated_s[[0, -1]]
    for leg, side in enumerate(SIDES):
        if sensor := worn.get(f"{side}_thigh"):
            first_s, last_s = max(first_s, sensor.time_s[0]), min(last_s, sensor.time_s[-1])
            table[acc_columns(f"{side}_thigh")] = sensor.at_rate_of(time_s)[:, ACC]
            table[f"{side}_contact"] = (
                np.interp(time_s, simulated_s, simulation.contact[:, leg]) > 0.5
            )
    return table[table["time_s"].between(first_s, last_s)]
