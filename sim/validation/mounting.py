"""Where on its segment a real sensor sat, and how it was turned, from its signals.

A sensor at a place p reads the segment origin's acceleration plus a term that is linear in p. So
the rotation has a closed form for a given place, and the place for a given rotation, and the fit
takes them in turn.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import lsq_linear
from scipy.spatial.transform import Rotation

from exogait.sim.body.series import at_times, low_pass
from exogait.sim.exoskeleton.simulation import Simulation
from exogait.sim.sensors.imu import Mount, ideal_imu
from exogait.sim.validation.worn import Worn

CUTOFF_HZ = 6.0
EDGE_S = 0.15  # left out at each end, where a filter has only one side to go by
REACH_M = 0.25  # of the fitted place from the usual one, on each axis
PULL_MPS2_PER_M = 1.0  # towards the usual place, for `fit-sensors`; far under a walk's own pull
ROUNDS = 30
FEWEST_SAMPLES = 10
ACC, GYR = slice(0, 3), slice(3, 6)


@dataclass(frozen=True)
class Overlap:
    """A real sensor and its segment's replay, filtered alike, at the same moments."""

    time_s: np.ndarray
    real: np.ndarray  # [sample, channel], in the sensor's axes
    origin: np.ndarray  # the same channels at the segment's origin, in its axes
    lever: np.ndarray  # [sample, 3, 3]: the acceleration that a metre along each axis adds

    def simulated(self, place_m: np.ndarray) -> np.ndarray:
        values = self.origin.copy()
        values[:, ACC] += self.lever @ place_m
        return values

    def real_in_segment(self, axes: np.ndarray) -> np.ndarray:
        return (self.real.reshape(len(self.real), -1, 3) @ axes.T).reshape(self.real.shape)


def segment_signals(simulation: Simulation, segment: str) -> np.ndarray:
    """[sample, 15]: acceleration and angular velocity at its origin, then the lever's columns."""
    origin, *others = (ideal_imu(simulation, Mount(segment, place)) for place in np.eye(4, 3, -1))
    lever = np.stack([other.acc_mps2 - origin.acc_mps2 for other in others], axis=2)
    return np.hstack([origin.acc_mps2, origin.gyr_radps, lever.reshape(-1, 9)])


def overlap(
    time_s: np.ndarray,
    signals: np.ndarray,
    worn: Worn,
    span_s: tuple[float, float] = (-np.inf, np.inf),
    cutoff_hz: float = CUTOFF_HZ,
) -> Overlap | None:
    """`signals` are a segment's, at `time_s`. None if the two share too few samples in the span."""
    shared = (worn.time_s >= time_s[0]) & (worn.time_s <= time_s[-1])
    own_s = worn.time_s[shared]
    if len(own_s) < FEWEST_SAMPLES:
        return None
    first_s, last_s = max(span_s[0], own_s[0]) + EDGE_S, min(span_s[1], own_s[-1]) - EDGE_S
    scored_s = own_s[(own_s >= first_s) & (own_s <= last_s)]
    if len(scored_s) < FEWEST_SAMPLES:
        return None
    # Rows that the sensor lacks are bridged in both signals, for the filter, and never scored.
    both = np.hstack([at_times(own_s, time_s, signals), worn.values[shared]])
    even_s = np.linspace(own_s[0], own_s[-1], round(np.ptp(own_s) * worn.rate_hz) + 1)
    both = at_times(
        scored_s, even_s, low_pass(at_times(even_s, own_s, both), cutoff_hz, worn.rate_hz)
    )
    real = both[:, 15:]
    return Overlap(scored_s, real, both[:, : real.shape[1]], both[:, 6:15].reshape(-1, 3, 3))


def fit_mount(overlaps: Sequence[Overlap], usual: Mount, pull_mps2_per_m: float = 0.0) -> Mount:
    """The one place and rotation that best explain all the overlaps of one sensor.

    With a pull, a place that the motion leaves open stays near the usual one.
    """
    real, origin = (
        np.concatenate([getattr(one, name)[:, ACC] for one in overlaps])
        for name in ("real", "origin")
    )
    lever = np.concatenate([one.lever for one in overlaps])
    turning = [
        np.concatenate([getattr(one, name)[:, GYR].reshape(-1, 3) for one in overlaps])
        for name in ("origin", "real")
    ]
    pull = pull_mps2_per_m * np.sqrt(len(real)) * np.eye(3)
    rows, place_m = np.vstack([lever.reshape(-1, 3), pull]), usual.place_m
    basis, triangle = np.linalg.qr(rows)
    for _ in range(ROUNDS):
        ours = np.vstack([origin + lever @ place_m, turning[0]])
        axes = Rotation.align_vectors(ours, np.vstack([real, turning[1]]))[0].as_matrix()
        miss = np.append(real @ axes.T - origin, pull @ usual.place_m)
        bounds = (usual.place_m - REACH_M, usual.place_m + REACH_M)
        place_m = lsq_linear(triangle, basis.T @ miss, bounds, "bvls").x
    return Mount(usual.segment, place_m, axes)


def agreement(one: Overlap, mount: Mount) -> dict[str, tuple[np.ndarray, float]]:
    """For `acc`, and `gyr` if there is one: r on each of the segment's axes, and the RMSE."""
    ours, real = one.simulated(mount.place_m), one.real_in_segment(mount.axes)
    found = {}
    for name, axes in list({"acc": ACC, "gyr": GYR}.items())[: real.shape[1] // 3]:
        rmse = float(np.sqrt(np.mean((ours[:, axes] - real[:, axes]) ** 2)))
        found[name] = (correlation(ours[:, axes], real[:, axes]), rmse)
    return found


def correlation(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Pearson's r for each column; 0 where one is constant."""
    first, second = first - first.mean(axis=0), second - second.mean(axis=0)
    size = np.sqrt((first**2).sum(axis=0) * (second**2).sum(axis=0))
    return (first * second).sum(axis=0) / np.maximum(size, 1e-12)
