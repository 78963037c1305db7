"""Built-in people as they move in daily life, and not only as they do in a lab.

Every way of holding the arms, of sitting and of limping here is an assumption, and so is how
common each is.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from exogait.core.seeds import generator
from exogait.sim.body.kinematics import (
    ADDUCTION,
    ANKLE,
    HIP,
    KNEE,
    PITCH,
    ROLL,
    ROTATION,
    SEGMENTS,
    YAW,
)
from exogait.sim.body.motion import Motion
from exogait.sim.body.planting import with_waist_raised
from exogait.sim.body.series import blur, smooth_noise
from exogait.sim.body.upper_body import ARMS
from exogait.sim.body.wearer import PARTS, TURN, UPPER_PARTS
from exogait.sim.gait.augment import AugmentSettings, variants
from exogait.sim.gait.curves import POSTURES, STAIRS, Gait
from exogait.sim.gait.population import (
    MOST_DRAWS,
    PopulationSettings,
    draw_gait,
    in_daily_life,
    too_long_a_stride,
)
from exogait.sim.gait.postures import SITTING, sitting
from exogait.sim.gait.synthesis import Variant, can_reach, synthesise

# In degrees: shoulder flexion, shoulder abduction and elbow flexion.
ARM_POSES = {
    "hanging": (0, 6, 15),
    "in a pocket": (-12, 12, 42),
    "holding a phone": (10, 6, 95),
    "on a rail": (20, 25, 45),
    "crossed": (15, 5, 95),
    "on the lap": (15, 8, 60),
    "on a desk": (30, 12, 65),
    "under the chin": (35, 8, 130),
}
# The share of arms that are held in each way. The rest swing.
ARM_SHARES: dict[str, dict[str, float]] = {
    "walking": {"hanging": 0.08, "in a pocket": 0.05, "holding a phone": 0.05},
    "jogging": {},
    "stairs": {"hanging": 0.1, "in a pocket": 0.03, "holding a phone": 0.03, "on a rail": 0.1},
    "standing": {"hanging": 0.65, "in a pocket": 0.15, "holding a phone": 0.1, "crossed": 0.1},
    "sitting": {"on the lap": 0.5, "on a desk": 0.25, "holding a phone": 0.12, "crossed": 0.08}
    | {"under the chin": 0.05},
}
ARM_SPREAD_DEG, HELD_SWING = 9.0, 0.2  # a held arm keeps this share of its swing
SITTING_SHARES = {"upright": 0.55, "slouched": 0.3, "stretched": 0.15}
CROSSED_LEG_SHARE, POSTURE_SPREAD_DEG = 0.15, 5.0
# People move with more spring, and come downstairs faster, than in a lab. These are factors.
BOUNCE, BOUNCE_SPREAD = {"walking": 1.15, "upstairs": 1.0, "downstairs": 1.6}, 0.15
BOUNCE_SHIFT_S = 0.02
STAIR_PACE, STAIR_PACE_SPREAD = {"upstairs": 1.0, "downstairs": 1.2}, 0.1
LANDING_SHARE, STAIR_TURNING_SHARE = 0.5, 0.4
STYLE = {
    "walking": 0.5,
    "upstairs": 1.3,
}  # factors on `style_deg`: the fewer people behind a gait, the more
SLOW_SHARE, LIMP_SHARE = 0.1, 0.06
FIDGET_BELOW = {"standing": 1.0, "sitting": 0.3}  # the waist's and legs' part in it
# Someone still has bursts of small movement. Their size differs widely between people.
FIDGET_DEG, FIDGET_SPREAD, FIDGET_S, BURST_S = 1.0, 1.0, 0.2, 1.2


def daily_motion(
    activity: str, population: PopulationSettings, augment: AugmentSettings, seed: int, person: str
) -> Motion:
    """One motion of one built-in person. The same seed and name give the same motion."""
    rng = generator(seed, person, activity, "daily life")
    population = population | {"style_deg": population["style_deg"] * STYLE.get(activity, 1)}
    gait = in_daily_life(draw_gait(activity, seed, person), population, rng)
    if activity == "sitting":
        gait = _seated(gait, rng)
    elif activity == "walking" and rng.random() < LIMP_SHARE:
        gait = _limping(gait, rng)
    (variant,) = variants(
        augment | {"mode": "random", "draws": 1}, activity, seed, f"{person} {activity}"
    )
    if activity == "walking" and rng.random() < SLOW_SHARE:
        slower = rng.uniform(0.75, 0.92)
        variant = replace(variant, cadence=variant.cadence * slower, stride=variant.stride * slower)
    if activity in STAIRS:
        variant = _on_stairs(variant, activity, rng)
    variant = replace(variant, restlessness=rng.lognormal(0, FIDGET_SPREAD))
    if not can_reach(gait, variant):  # another person takes their place
        if person.endswith("+" * MOST_DRAWS):
            raise too_long_a_stride(activity)
        return daily_motion(activity, population, augment, seed, f"{person}+")
    motion = synthesise(gait, variant, augment["duration_s"], rng)
    if activity in BOUNCE:  # quick steps leave less time to rise and fall
        factor = BOUNCE[activity] * rng.lognormal(0, BOUNCE_SPREAD) / variant.cadence
        motion = _bounced(motion, factor, rng)
    return _with_arms(
        motion, "stairs" if activity in STAIRS else activity, variant.restlessness, rng
    )


def _chosen(shares: Mapping[str, float], rng: np.random.Generator) -> str | None:
    return [*shares, None][np.searchsorted(np.cumsum(list(shares.values())), rng.random())]


def _seated(gait: Gait, rng: np.random.Generator) -> Gait:
    gait = sitting(gait.body, _chosen(SITTING_SHARES, rng) or next(iter(SITTING)))
    curves = gait.coefficients.copy()
    for joints in ([PITCH, *HIP], HIP, KNEE, ADDUCTION, ROTATION):
        curves[joints, 0] += np.radians(rng.normal(0, POSTURE_SPREAD_DEG))
    return replace(gait, coefficients=curves)


def _on_stairs(variant: Variant, activity: str, rng: np.random.Generator) -> Variant:
    return replace(
        variant,
        cadence=variant.cadence * STAIR_PACE[activity] * rng.lognormal(0, STAIR_PACE_SPREAD),
        has_landings=variant.has_landings and rng.random() < LANDING_SHARE,
        has_turns=rng.random() < STAIR_TURNING_SHARE,
        wander=variant.wander / 2,
    )


def _bounced(motion: Motion, factor: float, rng: np.random.Generator) -> Motion:
    """Scale the waist's bounce and shift it in time. It sinks too, so that the legs can reach."""
    height_m = motion.pose[:, 2]
    own_m = height_m - blur(height_m, 0.25, motion.rate_hz)
    later_s = motion.time_s - rng.normal(0, BOUNCE_SHIFT_S)
    bounce_m = factor * np.interp(later_s, motion.time_s, own_m) - own_m
    return with_waist_raised(motion, bounce_m - blur(np.abs(bounce_m), 0.4, motion.rate_hz))


def _limping(gait: Gait, rng: np.random.Generator) -> Gait:
    """One knee and ankle move less, and that foot leaves the ground sooner."""
    side, severity = rng.integers(2), rng.uniform(0.1, 0.35)
    curves, stance = gait.coefficients.copy(), gait.stance.copy()
    curves[[KNEE[side], ANKLE[side]]] *= 1 - severity
    stance[side, 1] -= 0.1 * severity
    return replace(gait, coefficients=curves, stance=stance)


def _with_arms(motion: Motion, kind: str, restlessness: float, rng: np.random.Generator) -> Motion:
    wearer, frames = motion.wearer(), len(motion.pose)
    upper, play = wearer.upper.copy(), wearer.play.copy()
    for side, arm in enumerate(ARMS):
        mean_rad = upper[:, arm].mean(axis=0)
        if way := _chosen(ARM_SHARES.get(kind, {}), rng):
            upper[:, arm] = np.radians(ARM_POSES[way]) + HELD_SWING * (upper[:, arm] - mean_rad)
            own = [PARTS.index(part) for part in UPPER_PARTS[1 + side :: 2]]
            play[:, own] *= HELD_SWING
        upper[:, arm] += np.radians(rng.normal(0, ARM_SPREAD_DEG, 3) * [1, 0.4, 1])
    upper[:, 2] += np.radians(
        rng.normal(0, POSTURE_SPREAD_DEG) * (1.5 if kind == "sitting" else 0.5)
    )
    if kind == "stairs":  # the trunk leans against the pelvis's roll, and follows some of its turn
        sway_rad = motion.pose[:, [YAW, ROLL]] - blur(
            motion.pose[:, [YAW, ROLL]], 0.5, motion.rate_hz
        )
        upper[:, :2] += sway_rad * rng.uniform([0, -0.6], [1.2, 0])
    if kind in POSTURES:
        bursts = np.maximum(smooth_noise(rng, (frames, 1), BURST_S, motion.rate_hz) - 0.3, 0.08)
        fidget_rad = (
            np.radians(FIDGET_DEG * restlessness)
            * bursts
            * smooth_noise(rng, upper.shape, FIDGET_S, motion.rate_hz)
        )
        upper += fidget_rad * np.repeat([0.6, 2, 2], 3)
        shape, size = (
            play[:, : len(SEGMENTS)].shape,
            FIDGET_BELOW[kind] * restlessness * bursts[:, None],
        )
        shifts = smooth_noise(rng, shape, rng.uniform(0.06, FIDGET_S), motion.rate_hz)
        play[:, : len(SEGMENTS)] += size * shifts * np.repeat([np.radians(0.5), 0.001], 3)
    if kind == "sitting" and rng.random() < CROSSED_LEG_SHARE:
        _cross_a_leg(play, int(rng.integers(2)))
    return replace(motion, upper=upper, play=play)


def _cross_a_leg(play: np.ndarray, side: int) -> None:
    """The thigh alone is raised and brought inward, which is what a sensor on it would feel."""
    thigh = PARTS.index(("left_thigh", "right_thigh")[side])
    play[:, thigh, TURN] += np.radians([(-20, 20)[side], -20, 0])
