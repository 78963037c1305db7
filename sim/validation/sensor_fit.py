"""`fit-sensors`: each real sensor's place, rotation and lag, from a capture that it was worn in."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import signal
from scipy.optimize import minimize_scalar

from exogait.core.errors import InputError
from exogait.sim.body.series import at_times, length, low_pass
from exogait.sim.body.wearer import MODEL, PARTS, TOES
from exogait.sim.exoskeleton.simulation import Simulation
from exogait.sim.sensors.imu import Mount, ideal_imu
from exogait.sim.sensors.sites import known_mounts, usual_mount
from exogait.sim.validation.mounting import (
    ACC,
    CUTOFF_HZ,
    GYR,
    PULL_MPS2_PER_M,
    Overlap,
    agreement,
    fit_mount,
    overlap,
    segment_signals,
)
from exogait.sim.validation.worn import SITE_OF_STEM, Worn

SEARCH_HZ = 100.0
NEAR_S = 0.05  # around a likely lag
LEAST_SHARED = 0.6  # of the shorter of the two recordings
CANDIDATES = 8  # strides resemble each other, so several lags are tried in full
LEAST_MOVEMENT_MPS2 = 0.25  # RMS about the mean
INDEPENDENT_SAMPLES_PER_S = 3.0
UNSURE_M, UNSURE_DEG, POOR_R = 0.04, 10.0, 0.6


@dataclass(frozen=True)
class SensorFit:
    """`lag_s` is a moment's time in the sensor's file, less its time from the first frame."""

    mount: Mount
    lag_s: float
    scores: dict[str, tuple[np.ndarray, float]]  # as `agreement` gives them
    doubts: list[str]


def fit_sensor(simulation: Simulation, site: str, worn: Worn, source: str) -> SensorFit:
    """A site that is not one of ours, and names no segment, is looked for on every segment."""
    smooth = low_pass(worn.values[:, ACC], CUTOFF_HZ, worn.rate_hz)
    if length(smooth.std(axis=0)) < LEAST_MOVEMENT_MPS2:
        cause = "the sensor hardly moves, which is too little motion to tell where it sat"
        raise InputError(source, f"{cause}; use a trial with a few strides")
    tries = [_on_segment(simulation, usual, worn) for usual in _places_to_try(simulation, site)]
    if not any(tries):
        raise InputError(source, "shares too little time with the capture; a second is needed")
    _, lag_s, one, mount = min(filter(None, tries), key=lambda found: found[0])
    if length(one.origin[:, ACC].std(axis=0)) < LEAST_MOVEMENT_MPS2:
        cause = f"the capture's {mount.segment} hardly moves, which is too little motion to tell"
        raise InputError(source, f"{cause} where the sensor sat; use a trial with a few strides")
    scores = agreement(one, mount)
    doubts = _doubts(one, mount, scores["acc"][1])
    if scores["acc"][0].mean() < POOR_R:
        doubts.append("it fits poorly: check its site, its side, and that it is from this trial")
    if simulation.sources.get(mount.segment) == MODEL:
        doubts.append(f"no markers show the {mount.segment}, so it was fitted to a model's motion")
    return SensorFit(mount, lag_s, scores, doubts)


def _places_to_try(simulation: Simulation, site: str) -> list[Mount]:
    body, known = simulation.body, known_mounts(simulation.body)
    if (own := SITE_OF_STEM.get(site, site)) in known and known[own].segment in PARTS:
        return [known[own]]
    named = [part for part in PARTS if part in site]
    return [usual_mount(body, part) for part in named or PARTS if named or part not in TOES]


def _on_segment(
    simulation: Simulation, usual: Mount, worn: Worn
) -> tuple[float, float, Overlap, Mount] | None:
    """The best lag's share of unexplained variance, that lag, and its overlap and mount."""
    signals = segment_signals(simulation, usual.segment)

    def at(lag_s: float) -> tuple[float, float, Overlap, Mount] | None:
        if not (
            one := overlap(simulation.time_s, signals, replace(worn, time_s=worn.time_s - lag_s))
        ):
            return None
        mount = fit_mount([one], usual, PULL_MPS2_PER_M)
        miss = one.simulated(mount.place_m) - one.real_in_segment(mount.axes)
        return float(np.mean(miss**2) / one.real.var(axis=0).mean()), lag_s, one, mount

    def refined(lag_s: float) -> tuple[float, float, Overlap, Mount] | None:
        def unexplained(more_s: float) -> float:  # the lag itself may be too large to search on
            return (at(lag_s + more_s) or [np.inf])[0]

        best = minimize_scalar(unexplained, bounds=(-NEAR_S, NEAR_S), options={"xatol": 5e-4})
        return at(lag_s + float(best.x))

    tried = sorted(
        filter(None, map(at, _likely_lags_s(simulation, usual, worn))), key=lambda f: f[0]
    )
    return min(filter(None, (refined(f[1]) for f in tried[:3])), key=lambda f: f[0], default=None)


def _likely_lags_s(simulation: Simulation, usual: Mount, worn: Worn) -> np.ndarray:
    """Where the sizes of the two signals correlate best. Sizes do not depend on the rotation."""
    ideal = ideal_imu(simulation, usual)
    axes = GYR if worn.values.shape[1] > 3 else ACC
    sizes = []
    for time_s, values in (
        (worn.time_s, worn.values),
        (simulation.time_s, np.hstack([ideal.acc_mps2, ideal.gyr_radps])),
    ):
        even = at_times(np.arange(time_s[0], time_s[-1], 1 / SEARCH_HZ), time_s, values[:, axes])
        size = length(low_pass(even, CUTOFF_HZ, SEARCH_HZ))
        sizes.append(size - size.mean())
    real, ours = sizes
    shared = signal.correlate(np.ones(len(real)), np.ones(len(ours)))
    energy = signal.correlate(real**2, np.ones(len(ours))) * signal.correlate(
        np.ones(len(real)), ours**2
    )
    r = signal.correlate(real, ours) / np.sqrt(np.maximum(energy, 1e-12))
    r[shared < LEAST_SHARED * shared.max()] = -1
    peaks = signal.find_peaks(r, height=0)[0]
    lags = signal.correlation_lags(len(real), len(ours))[peaks[np.argsort(-r[peaks])[:CANDIDATES]]]
    return worn.time_s[0] - simulation.start_s + lags / SEARCH_HZ


def _doubts(one: Overlap, mount: Mount, rmse_mps2: float) -> list[str]:
    """What the motion leaves open: the fit's standard errors, from how the signals would change."""
    ours = one.simulated(mount.place_m)
    by_turn = np.cross(np.eye(3), ours.reshape(len(ours), -1, 1, 3)).mT.reshape(len(ours), -1, 3)
    by_place = np.pad(one.lever, ((0, 0), (0, ours.shape[1] - 3), (0, 0)))
    rows = np.concatenate([by_place, by_turn], axis=2).reshape(-1, 6)
    independent = INDEPENDENT_SAMPLES_PER_S * np.ptp(one.time_s)
    information = rows.T @ rows * independent / len(ours) / max(rmse_mps2, 0.1) ** 2
    errors = np.sqrt(np.diag(np.linalg.inv(information + 1e-6 * np.eye(6))))
    doubts = []
    for name, unsure in (
        ("place along", errors[:3] > UNSURE_M),
        ("rotation about", errors[3:] > np.radians(UNSURE_DEG)),
    ):
        if unsure.any():
            axes = " and ".join(np.array(list("xyz"))[unsure])
            doubts.append(f"the motion is too little to tell its {name} {axes}")
    return doubts
