"""Cut a motion into strides and fit one periodic gait to them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from exogait.core.errors import InputError
from exogait.sim.body.footing import LOWEST_STEP_M, footholds
from exogait.sim.body.kinematics import YAW
from exogait.sim.body.motion import Motion
from exogait.sim.body.series import blur, depth_in_run, length, rate_of, smoothstep
from exogait.sim.body.upper_body import ARMS, mirrored_upper
from exogait.sim.body.wearer import mirrored_play
from exogait.sim.gait.allowance import allowing_for_planting
from exogait.sim.gait.curves import (
    POSTURES,
    SIDEWAYS,
    STAIRS,
    Gait,
    basis,
    constant,
    integrated,
    mirrored,
    play_scale,
    posture,
    regress,
)

FEWEST_STRIDES = 0.65
# With less than this, each leg's curve is completed from the other leg's, half a stride later.
STRIDES_WITHOUT_MIRROR = 1.25
FASTEST_TURN_RADPS = 1.0
SHORTEST_STRIDE_LEGS = 0.15
# Arms held out this far are posed for a lab's calibration, so the model's are taken instead.
CALIBRATION_POSE_RAD = np.radians(35)
_MOVING = slice(0, YAW + 1)


@dataclass(frozen=True)
class Fit:
    """The gait, and the phase and weight that each frame of the motion had in it."""

    gait: Gait
    phase: np.ndarray
    weight: np.ndarray


def fit_gait(motion: Motion, activity: str, name: str) -> Fit:
    """The one periodic gait that best matches a motion's steady strides.

    Raises InputError, under `name`, if there are too few strides or they do not suit `activity`.
    """
    if activity in POSTURES:
        return _fit_posture(motion, activity, name)
    events_s = _events_s(motion)
    stride_s = _stride_s(events_s, activity, name)
    time_s = motion.time_s - motion.start_s
    phase, offsets = _phase(events_s, stride_s, time_s)
    weight = _steadiness(motion, events_s, stride_s)
    strides = (weight > 0).sum() / motion.rate_hz / stride_s
    if strides < (STRIDES_WITHOUT_MIRROR if activity in SIDEWAYS else FEWEST_STRIDES):
        raise InputError(name, f"only {strides:.1f} of a steady stride is in view")
    needs_mirror = strides < STRIDES_WITHOUT_MIRROR

    def fitted(values: np.ndarray, mirror: Callable = mirrored) -> np.ndarray:
        if needs_mirror:
            both = np.concatenate([values, np.moveaxis(mirror(np.moveaxis(values, 0, -1)), -1, 0)])
            return regress(np.append(phase, phase + 0.5), both, np.tile(weight, 2))
        return regress(phase, values, weight)

    def through_rates(values: np.ndarray, mirror: Callable) -> np.ndarray:
        """A slow drift would leak into every harmonic of the values, but not of their rates."""
        if not values.size:
            return values
        swing = integrated(fitted(rate_of(values, motion.rate_hz) * stride_s, mirror))
        return swing + constant(fitted(values, mirror)[..., 0])

    # The waist's place and heading do not repeat, but their rates do.
    values = motion.pose.copy()
    values[:, _MOVING] = rate_of(values[:, _MOVING], motion.rate_hz) * stride_s
    sway_rad = basis(phase) @ integrated(fitted(values)[YAW])
    heading_rad = blur(motion.pose[:, YAW] - sway_rad, stride_s / 4, motion.rate_hz)
    velocity = (values[:, 0] + 1j * values[:, 1]) * np.exp(-1j * heading_rad)
    values[:, 0], values[:, 1] = velocity.real, velocity.imag
    values[:, :3] /= motion.body.leg_m
    coefficients = fitted(values)
    travel = coefficients[:3, 0] * [1, 1, activity in STAIRS]
    coefficients[_MOVING] = integrated(coefficients[_MOVING])
    _check_travel(travel, motion, activity, name)
    stance = np.column_stack([offsets[:, 0], (offsets[:, 1] - offsets[:, 0]) % 1])
    variability = _variability(events_s, stride_s)
    gait = Gait(activity, motion.body, stride_s, travel, coefficients, stance, variability)
    upper = through_rates(motion.upper, mirrored_upper)
    play = through_rates(_play_of(motion), mirrored_play)
    gait = allowing_for_planting(replace(gait, upper=upper, play=play, sources=motion.sources))
    return Fit(gait, phase, weight)


def _fit_posture(motion: Motion, activity: str, name: str) -> Fit:
    if any(block.is_seat for block in motion.blocks) != (activity == "sitting"):
        raise InputError(name, f"listed as {activity}, but its posture is not; check the sheet")
    if length(np.ptp(motion.pose[:, :2], axis=0)) > 0.5:
        raise InputError(name, f"listed as {activity}, but the person travels; check the sheet")
    gait = posture(activity, motion.body, np.median(motion.pose, axis=0))
    upper, play = (
        constant(np.median(values, axis=0)) if values.size else values
        for values in (motion.upper, _play_of(motion))
    )
    if not upper.size or max(upper[arm][1, 0] for arm in ARMS) < CALIBRATION_POSE_RAD:
        gait = replace(gait, upper=upper, play=play, sources=motion.sources)
    return Fit(gait, np.linspace(0, 1, len(motion.pose)), np.ones(len(motion.pose)))


def _play_of(motion: Motion) -> np.ndarray:
    return motion.play / play_scale(motion.body) if motion.play.size else motion.play


def _events_s(motion: Motion) -> list[np.ndarray]:
    """The times of left strikes, left offs, right strikes and right offs."""
    holds = footholds(motion.body, motion.pose, motion.rate_hz)
    margin = 0.03 * motion.rate_hz
    frames = [
        np.array([getattr(hold, edge) for hold in holds if hold.side == side], float)
        for side in (0, 1)
        for edge in ("start", "stop")
    ]
    return [f[(f > margin) & (f < len(motion.pose) - margin)] / motion.rate_hz for f in frames]


def _stride_s(events_s: list[np.ndarray], activity: str, name: str) -> float:
    strides_s = np.concatenate([np.diff(times_s) for times_s in events_s])
    if not len(strides_s) and activity not in SIDEWAYS:
        steps_s = [np.diff(np.sort(np.concatenate(events_s[edge::2]))) for edge in (0, 1)]
        strides_s = 2 * np.concatenate(steps_s)
    if not len(strides_s):
        raise InputError(name, "no whole stride is in view: the feet land and leave too few times")
    usual_s = np.quantile(strides_s, 0.5, method="nearest")
    return float(strides_s[np.abs(strides_s / usual_s - 1) < 0.2].mean())


def _phase(
    events_s: list[np.ndarray], stride_s: float, time_s: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Phase per frame, and of each event [side, edge]: a steady clock pulled to the events."""

    def clock(kinds: list[int], offsets: np.ndarray) -> np.ndarray:
        pull = np.zeros(len(time_s), complex)
        for kind in kinds:
            for event_s in events_s[kind]:
                nearness = 1 / (1 + ((time_s - event_s) / (0.5 * stride_s)) ** 4)
                pull += nearness * np.exp(2j * np.pi * (offsets[kind] - event_s / stride_s))
        return time_s / stride_s + np.unwrap(np.angle(pull)) / (2 * np.pi)

    seen = [kind for kind in range(4) if len(events_s[kind])]
    offsets = np.zeros(4)
    phase = clock([max(seen, key=lambda kind: len(events_s[kind]))], offsets)
    for kind in seen:
        turns = np.exp(2j * np.pi * np.interp(events_s[kind], time_s, phase))
        offsets[kind] = np.angle(turns.mean()) / (2 * np.pi)
    for kind in set(range(4)) - set(seen):
        offsets[kind] = offsets[kind ^ 2] + 0.5
    offsets = (offsets - offsets[0]) % 1
    return clock(seen, offsets), offsets.reshape(2, 2)


def _steadiness(motion: Motion, events_s: list[np.ndarray], stride_s: float) -> np.ndarray:
    """Zero while standing, starting or turning sharply, and fading at the ends to leave no seam."""
    time_s, rate_hz = motion.time_s - motion.start_s, motion.rate_hz
    stepping = np.zeros(len(time_s), bool)
    for event_s in np.concatenate(events_s):
        stepping |= np.abs(time_s - event_s) < 0.45 * stride_s
    rates = blur(rate_of(motion.pose[:, _MOVING], rate_hz), stride_s / 3, rate_hz)
    speed_mps, turn_radps = length(rates[:, :2]), np.abs(rates[:, YAW])
    usual_mps = max(float(np.median(speed_mps[stepping])), 1e-6)
    steady = stepping & (np.abs(speed_mps / usual_mps - 1) < 0.3)
    steady &= turn_radps <= np.maximum(FASTEST_TURN_RADPS, np.quantile(turn_radps, 0.75))
    steady[[0, -1]] = False
    return smoothstep(depth_in_run(steady) / (0.2 * stride_s * rate_hz))


def _check_travel(travel: np.ndarray, motion: Motion, activity: str, name: str) -> None:
    ahead, left, up = map(float, travel)
    ways = {"backward": -ahead, "sideways_left": left, "sideways_right": -left}
    if ways.get(activity, ahead) < SHORTEST_STRIDE_LEGS:
        found = f"{ahead * motion.body.leg_m:.2f} m ahead and {left * motion.body.leg_m:.2f} m left"
        raise InputError(name, f"listed as {activity}, but a stride goes {found}")
    climb_m = up * motion.body.leg_m * (1 if activity == "upstairs" else -1)
    if activity in STAIRS and climb_m < 2 * LOWEST_STEP_M:
        raise InputError(
            name, f"listed as {activity}, but a stride climbs {climb_m:.2f} m that way"
        )


def _variability(events_s: list[np.ndarray], stride_s: float) -> float:
    shares = np.diff(events_s[0]) / stride_s
    shares = shares[np.abs(shares - 1) < 0.2]
    return float(np.clip(shares.std(), 0.01, 0.04)) if len(shares) >= 5 else Gait.variability
