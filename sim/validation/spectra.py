"""The spectra of real accelerometers, and of a regenerated gait's, up to 20 Hz.

With the motion known, what is left between the two is impact and soft tissue.
"""

from collections.abc import Mapping
from typing import TypedDict

import numpy as np
from scipy import signal

from exogait.sim.exoskeleton.simulation import Simulation
from exogait.sim.sensors.effects import Settings
from exogait.sim.sensors.imu import Mount, ideal_imu
from exogait.sim.sensors.recording import drawn_sensors
from exogait.sim.sensors.sites import as_settings
from exogait.sim.sensors.wearing import shocks_at
from exogait.sim.validation.worn import Worn

RATE_HZ = 100.0
FREQUENCIES_HZ = np.arange(1.0, 21.0)
DRAWS = 4
BODILY_EFFECTS = ("impact", "soft_tissue")


class Spectra(TypedDict):
    """Power per hertz at FREQUENCIES_HZ, summed over the axes."""

    real: np.ndarray
    ideal: np.ndarray
    with_effects: np.ndarray
    shock: float  # the mean square of the strikes' shocks, which the impact's power goes with


def power(acc_mps2: np.ndarray) -> np.ndarray:
    size = round(RATE_HZ)
    return signal.welch(acc_mps2, RATE_HZ, nperseg=size, axis=0)[1][1:21].sum(axis=1)


def spectra(
    made: Simulation,
    site: str,
    mount: Mount,
    sensor: Worn,
    span_s: tuple[float, float],
    effects: Mapping[str, Settings],
    seed_name: str,
) -> Spectra | None:
    """`made` is the trial's regenerated gait, at RATE_HZ. None for a span under a second."""
    time_s = np.arange(
        max(span_s[0], sensor.time_s[0]), min(span_s[1], sensor.time_s[-1]), 1 / RATE_HZ
    )
    if len(time_s) < RATE_HZ:
        return None
    on = {name: effects[name] for name in BODILY_EFFECTS}
    draws = [
        drawn_sensors(made, [], on, draw, seed_name, {site: as_settings(mount)})[site]
        for draw in range(DRAWS)
    ]
    return {
        "real": power(sensor.at_rate_of(time_s)[:, :3]),
        "ideal": power(ideal_imu(made, mount).acc_mps2),
        "with_effects": np.exp(np.mean([np.log(power(one.acc_mps2)) for one in draws], axis=0)),
        "shock": float(np.mean(shocks_at(made, mount.segment) ** 2)),
    }
