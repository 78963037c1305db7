"""Fit the wearer's parts to their own markers, once the device has been fitted to the legs."""

from dataclasses import dataclass, replace

import numpy as np

from exogait.sim.body.dimensions import Body
from exogait.sim.body.kinematics import SIDES
from exogait.sim.body.motion import Motion
from exogait.sim.body.series import low_pass
from exogait.sim.body.upper_body import FOREARM, Limb, angles_from
from exogait.sim.body.wearer import (
    MARKERS,
    MODEL,
    PARTLY,
    PARTS,
    UPPER_PARTS,
    Wearer,
    play_between,
    played,
)
from exogait.sim.mocap.bones import markers_on
from exogait.sim.mocap.rigid import Cluster, Freedom, as_limb, best_rotation, in_frames
from exogait.sim.mocap.roles import Marker, standing_place_m
from exogait.sim.mocap.twist import twisted

CUTOFF_HZ, UPPER_CUTOFF_HZ = 12.0, 8.0
LEAST_SEEN = 0.25  # of the trial, for a marker to be used
FREEDOM = {
    "waist": Freedom((12, 12, 12), 20),
    "thigh": Freedom((8, 8, 10), 25),
    "shank": Freedom((8, 8, 12), 15),
    "foot": Freedom((15, 15, 15), 15),
    "toes": Freedom((1, 40, 1), 2),
    "trunk": Freedom((20, 20, 20), 30),
    "upper_arm": Freedom((90, 90, 40), 30),
    "forearm": Freedom((90, 90, 60), 20),
}
TWIST_KNOWN = Freedom((90, 90, 1), 20)
# How far the axes that landmarks give a part may differ from its mean resting pose's.
AXES_DEG = {
    "waist": (15, 15, 15),
    "thigh": (15, 15, 15),
    "shank": (15, 15, 15),
    "foot": (5, 1, 5),
    "toes": (1, 1, 1),
    "trunk": (20, 20, 20),
    "upper_arm": (90, 90, 40),
    "forearm": (90, 90, 60),
}
JOINT_SPREAD_MM = 10.0
PARENTS = {"upper_arm": "trunk", "forearm": "{side}_upper_arm", "toes": "{side}_foot"}


@dataclass(frozen=True)
class _Seen:
    """One part's markers."""

    points_m: np.ndarray
    wobble_mm: np.ndarray
    expected_m: np.ndarray
    spread_mm: np.ndarray
    is_landmark: np.ndarray


def with_wearer(motion: Motion, markers: list[Marker], points_m: np.ndarray) -> Motion:
    """The motion with its `upper`, `play` and `sources`. `points_m` are in the motion's frame."""
    body = motion.body
    kept = np.isfinite(points_m[:, :, 0]).mean(axis=0) >= LEAST_SEEN
    markers, points_m = (
        [m for m, keep in zip(markers, kept, strict=True) if keep],
        points_m[:, kept],
    )
    seen = {
        part: _seen_on(part, body, markers, points_m, own)
        for part, own in markers_on(markers).items()
        if own
    }
    model = motion.wearer()
    posed = _posed(model, seen, PARTS)
    if any(part in seen for part in UPPER_PARTS):
        # The arms' model may be far from what they did, so they are fitted again from nearer.
        motion = replace(motion, upper=_upper_angles(body, motion, posed))
        model = motion.wearer()
        posed |= _posed(model, seen, UPPER_PARTS)
    sources = {part: _source(seen.get(part)) for part in PARTS}
    return replace(motion, play=model.play_for(posed), sources=sources)


def _kind(part: str) -> str:
    return part.removeprefix("left_").removeprefix("right_")


def _seen_on(
    part: str, body: Body, markers: list[Marker], points_m: np.ndarray, wobble_mm: dict[int, float]
) -> _Seen:
    own = [markers[number] for number in wobble_mm]
    straight = Motion(
        body, np.zeros((1, 16)), 1.0, upper=np.zeros((1, 9)), play=np.zeros((1, len(PARTS), 6))
    ).wearer()
    expected_m = np.array(
        [
            standing_place_m(m, body.leg_m) + straight.resting(PARTS[m.segment]).origin_m[0]
            for m in own
        ]
    )
    expected_m -= straight.resting(part).origin_m[0]
    return _Seen(
        points_m[:, list(wobble_mm)],
        np.array(list(wobble_mm.values())),
        expected_m,
        np.array([np.mean(marker.role.spread_mm) for marker in own]),
        np.array([not marker.role.is_cluster for marker in own]),
    )


def _posed(model: Wearer, seen: dict[str, _Seen], parts: tuple[str, ...]) -> dict[str, Limb]:
    """Each part starts from its pose in the model, carried by the part that it hangs from."""
    posed: dict[str, Limb] = {}
    for part in parts:
        resting = model[part]
        if parent := PARENTS.get(_kind(part), "").format(side=part.partition("_")[0]):
            resting = played(posed[parent], play_between(model[parent], resting))
        posed[part] = _fitted(part, seen[part], resting, model.rate_hz) if part in seen else resting
    return posed


def _fitted(part: str, seen: _Seen, resting: Limb, rate_hz: float) -> Limb:
    freedom, weights = FREEDOM[_kind(part)], (1000 / seen.wobble_mm) ** 2
    at_rest = (resting.origin_m, resting.rotation.as_matrix())
    frames = at_rest
    if _kind(part).endswith("arm"):  # its resting pose says little, so its landmarks go first
        first = Cluster(seen.expected_m, weights * seen.is_landmark, np.zeros(3), freedom)
        frames = first.pose(seen.points_m, *at_rest)
    for _ in range(3):
        local_m = np.nanmedian(in_frames(seen.points_m, *frames), axis=0)
        joint_m = np.median(in_frames(resting.origin_m[:, None], *frames), axis=0)[0]
        cluster = Cluster(local_m, weights, joint_m, freedom)
        frames = cluster.pose(seen.points_m, *at_rest)
    start = resting
    if _kind(part) == "forearm":
        start = twisted(cluster, seen.points_m, resting, rate_hz)
        cluster = replace(cluster, freedom=TWIST_KNOWN)
    filled_m = cluster.filled(seen.points_m, start, rate_hz)
    origin_m, rotation = cluster.pose(filled_m, start.origin_m, start.rotation.as_matrix())
    shift_m, turn = _anatomical_frame(part, seen, cluster, (rotation.mT @ at_rest[1]).mean(axis=0))
    origin_m, rotation = origin_m + rotation @ shift_m, rotation @ turn
    smooth = [low_pass(values, CUTOFF_HZ, rate_hz) for values in (origin_m, rotation)]
    return as_limb(smooth[0], best_rotation(smooth[1]))


def _anatomical_frame(
    part: str, seen: _Seen, cluster: Cluster, mean_resting: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The origin and axes, within the fitted frame, that put the landmarks where they belong.

    The mean resting pose alone would give a person other axes in each trial.
    """
    expected = Cluster(
        seen.expected_m,
        (1000 / seen.spread_mm) ** 2 * seen.is_landmark,
        np.zeros(3),
        Freedom(AXES_DEG[_kind(part)], JOINT_SPREAD_MM),
    )
    origin_m, turn = expected.pose(cluster.local_m[None], cluster.joint_m[None], mean_resting[None])
    return origin_m[0], turn[0]


def _upper_angles(body: Body, motion: Motion, posed: dict[str, Limb]) -> np.ndarray:
    wrist_m = np.array([0, 0, -FOREARM * body.height_m])
    arms_m = [
        [posed[f"{side}_upper_arm"].origin_m, forearm.origin_m, forearm.place(wrist_m)]
        for side in SIDES
        for forearm in [posed[f"{side}_forearm"]]
    ]
    angles = angles_from(motion.pose, np.transpose(arms_m, (2, 0, 1, 3)))
    return low_pass(angles, UPPER_CUTOFF_HZ, motion.rate_hz)


def _source(seen: _Seen | None) -> str:
    if seen is None:
        return MODEL
    return MARKERS if seen.points_m.shape[1] >= 3 else PARTLY
