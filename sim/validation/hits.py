"""Clean single-foot force-plate hits, and a simulation's contact and force against them.

Whether a hit is clean is judged from the plate and the feet's places, never from the simulated
contact, so an engine cannot choose the hits that it is scored on.
"""

from dataclasses import dataclass

import numpy as np

from exogait.sim.body.dimensions import GRAVITY_MPS2
from exogait.sim.body.kinematics import SIDES, forward
from exogait.sim.body.series import low_pass, runs, without_flicker
from exogait.sim.exoskeleton.simulation import Simulation
from exogait.sim.mocap.plates import Plate
from exogait.sim.mocap.trial import Trial

THRESHOLD_N = 20.0
PLATE_CUTOFF_HZ = 50.0
STANCE_RANGE_S = (0.12, 1.6)
CURVE_POINTS = 51


@dataclass(frozen=True)
class Hit:
    side: int
    time_s: np.ndarray
    vertical_n: np.ndarray


def clean_hits(trial: Trial, plates: list[Plate]) -> list[Hit]:
    """Stances with one whole foot on the plate, the other off it, and markers throughout."""
    motion = trial.motion
    time_s, body = motion.time_s, motion.body
    pads_m = forward(body, motion.pose).pads_m(body)
    pads_m += (time_s - time_s[0])[:, None, None, None] * trial.belt_mps
    hits = []
    for plate in plates:
        rate_hz = 1 / (plate.time_s[1] - plate.time_s[0])
        force_n = _zeroed(low_pass(plate.vertical_n, PLATE_CUTOFF_HZ, rate_hz, order=2))
        margin_m = plate.margin_m(pads_m[..., :2])
        for start, stop in runs(without_flicker(force_n > THRESHOLD_N, 0.02 * rate_hz)):
            strike_s, off_s = plate.time_s[[start, stop - 1]]
            is_whole = time_s[0] + 0.05 < strike_s and off_s < time_s[-1] - 0.05
            is_loaded = force_n[start:stop].max() > 0.5 * body.mass_kg * GRAVITY_MPS2
            is_stance = STANCE_RANGE_S[0] < off_s - strike_s < STANCE_RANGE_S[1]
            if not (is_whole and is_loaded and is_stance and start > 0 and stop < len(force_n)):
                continue
            during = np.flatnonzero((time_s >= strike_s) & (time_s <= off_s))
            side = _lone_foot(pads_m[during], margin_m[during], motion.rate_hz, trial.belt_mps)
            if side is not None:
                hits.append(Hit(side, plate.time_s[start:stop], force_n[start:stop]))
    return hits


def _zeroed(force_n: np.ndarray) -> np.ndarray:
    """Remove the plate's offset, if it is ever unloaded."""
    unloaded = force_n < np.quantile(force_n, 0.02) + 40
    offset_n = np.median(force_n[unloaded])
    return force_n - offset_n if abs(offset_n) < 100 else force_n


def _lone_foot(
    pads_m: np.ndarray, margin_m: np.ndarray, rate_hz: float, belt_mps: np.ndarray
) -> int | None:
    over_belt_mps = np.gradient(pads_m, 1 / rate_hz, axis=0) - belt_mps
    speed_mps = np.linalg.norm(over_belt_mps, axis=-1)
    side = int(np.median(speed_mps.min(axis=2), axis=0).argmin())
    middle = slice(len(pads_m) // 4, len(pads_m) // 2 + 1)
    is_inside = np.median(margin_m[middle, side], axis=0).min() > 0.01
    is_other_on = ((speed_mps[:, 1 - side] < 0.3) & (margin_m[:, 1 - side] > -0.02)).any()
    return side if is_inside and not is_other_on else None


def score_hit(hit: Hit, simulation: Simulation) -> dict:
    """Timing errors (late is positive) and force error. A missed stance has infinite errors."""
    time_s, step_s = simulation.time_s, 1 / simulation.rate_hz
    strike_s, off_s = hit.time_s[[0, -1]]
    # The foot landed or left between two samples, so take the time half-way.
    stances_s = time_s[0] + (runs(simulation.contact[:, hit.side]) - 0.5) * step_s
    overlap_s = np.minimum(stances_s[:, 1], off_s) - np.maximum(stances_s[:, 0], strike_s)
    errors_s = np.array([np.inf, np.inf])
    if overlap_s.max(initial=0) > 0:
        errors_s = stances_s[overlap_s.argmax()] - [strike_s, off_s]
    weight_n = (simulation.body.mass_kg + simulation.device_kg) * GRAVITY_MPS2
    simulated = np.interp(hit.time_s, time_s, simulation.ground_force_n[:, hit.side]) / weight_n
    measured = hit.vertical_n / weight_n
    shown = np.linspace(0, len(measured) - 1, CURVE_POINTS).astype(int)
    return {
        "side": SIDES[hit.side],
        "strike_error_ms": 1000 * errors_s[0],
        "off_error_ms": 1000 * errors_s[1],
        "force_rmse_bw": float(np.sqrt(np.mean((simulated - measured) ** 2))),
        "simulated_bw": simulated[shown].round(3),
        "measured_bw": measured[shown].round(3),
    }
