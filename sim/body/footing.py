"""What a movement's feet say about the ground: belt speed, floor level, steps and seat."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from exogait.sim.body.dimensions import Body
from exogait.sim.body.kinematics import FEET, THIGHS, YAW, Frames, forward
from exogait.sim.body.motion import Block, Motion
from exogait.sim.body.series import age_in_run, blur, length, rate_of, runs, without_flicker

SLOWEST_BELT_MPS = 0.2
LOWEST_STEP_M = 0.07
STEEPEST_FLOOR = 0.035
SHORTEST_PHASE_S = 0.08

# A pad's speed is judged against the waist's. The shares, the weight and the lead were set on the
# force plates of the tuning labs (docs/validation.md).
LANDING_SHARE = 0.3
LANDED_MPS = 0.2  # the least limit, for slow walks
DROP_WEIGHT = 3.0  # a landing ends with a drop, so vertical speed counts for more
TOUCH_LEAD_S = 0.02  # a sole touches, and is squeezed, before it comes to rest
LEAVING_SHARE = 0.55
RESTING_MPS = 0.3  # added to the limit for leaving


def still_pads(pads_m: np.ndarray, waist_m: np.ndarray, rate_hz: float) -> np.ndarray:
    """Whether each pad has landed and not yet left, by its speed alone: [frame, side, pad]."""
    reach = min(round(0.25 * rate_hz), len(waist_m) - 1)
    frame = np.arange(len(waist_m))
    ahead, behind = np.minimum(frame + reach, frame[-1]), np.maximum(frame - reach, 0)
    travel_mps = length(waist_m[ahead] - waist_m[behind]) * rate_hz / (ahead - behind)
    travel_mps = travel_mps[:, None, None]
    velocity_mps = rate_of(pads_m, rate_hz)
    slow = length(velocity_mps) < RESTING_MPS + LEAVING_SHARE * travel_mps
    velocity_mps[..., 2] *= DROP_WEIGHT
    falling_mps = length(velocity_mps)
    # A foot that slides in the data never meets the limit; it has landed when it is slowest.
    slowest_mps = ndimage.minimum_filter1d(falling_mps, 2 * reach + 1, axis=0)
    limit_mps = np.maximum(LANDED_MPS, LANDING_SHARE * travel_mps)
    landed = falling_mps < np.maximum(limit_mps, 1.5 * slowest_mps)
    still = slow & (age_in_run(~landed) <= age_in_run(slow))
    return still | still[np.minimum(frame + round(TOUCH_LEAD_S * rate_hz), frame[-1])]


@dataclass(frozen=True)
class Foothold:
    side: int
    start: int
    stop: int
    flat: np.ndarray  # the frames in which the foot moves least
    place_m: np.ndarray  # x and y of the middle of the sole then
    level_m: float


def footholds(body: Body, pose: np.ndarray, rate_hz: float) -> list[Foothold]:
    """Each stay of a foot on the ground, in order of time. The floor need not be known."""
    pads_m = forward(body, pose).pads_m(body)
    still = still_pads(pads_m, pose[:, :3], rate_hz).max(axis=2)
    speed_mps = length(rate_of(pads_m, rate_hz)).sum(axis=2)
    lowest_m = pads_m[..., 2].min(axis=2)
    found = []
    for side in (0, 1):
        for start, stop in runs(without_flicker(still[:, side], SHORTEST_PHASE_S * rate_hz)):
            flat = start + np.argsort(speed_mps[start:stop, side])[: (stop - start) // 3 + 1]
            level_m = float(np.median(lowest_m[flat, side]))
            # A foot also pauses at the top of a kick or a jump, which the waist's height betrays.
            reach_m = np.median(pose[flat, 2]) - level_m
            is_passing = stop - start < 0.25 * rate_hz and reach_m < 0.8 * body.leg_m
            if stop - start >= SHORTEST_PHASE_S * rate_hz and not is_passing:
                place_m = np.median(pads_m[flat, side, :, :2].mean(axis=1), axis=0)
                found.append(Foothold(side, start, stop, flat, place_m, level_m))
    return sorted(found, key=lambda foothold: foothold.start)


def belt_velocity_mps(frames: Frames, body: Body, rate_hz: float) -> np.ndarray:
    """How the ground moves: the velocity of the soles while the ankles are lowest."""
    sole_mps = rate_of(frames.place(FEET, (body.heel_m + body.toe_m) / 2), rate_hz)
    ankle_m = frames.origin_m[:, FEET, 2]
    lowest = ankle_m <= np.quantile(ankle_m, 0.2, axis=0)
    belt_mps = np.median(sole_mps[lowest], axis=0) * [1, 1, 0]
    waist_mps = (frames.origin_m[-1, 0] - frames.origin_m[0, 0]) * rate_hz / len(ankle_m)
    is_treadmill = length(belt_mps) > max(SLOWEST_BELT_MPS, 2 * length(waist_mps))
    return belt_mps * is_treadmill


def grounded(motion: Motion) -> Motion:
    """The motion with its floor at zero, and with the steps and seat that it implies."""
    holds = footholds(motion.body, motion.pose, motion.rate_hz)
    pose = motion.pose.copy()
    if not holds:
        pose[:, 2] -= forward(motion.body, pose).pads_m(motion.body)[..., 2].min()
        return replace(motion, pose=pose)
    places_m = np.array([hold.place_m for hold in holds])
    levels_m = np.array([hold.level_m for hold in holds])
    slope = _floor_slope(places_m, levels_m)
    levels_m -= places_m @ slope
    floor_m = np.median(levels_m[levels_m < levels_m.min() + LOWEST_STEP_M])
    pose[:, 2] -= floor_m + pose[:, :2] @ slope
    lowered = [
        replace(hold, level_m=level_m - floor_m)
        for hold, level_m in zip(holds, levels_m, strict=True)
    ]
    heading_rad = blur(pose[:, YAW], 1.0, motion.rate_hz)
    motion = replace(motion, pose=pose)
    return replace(motion, blocks=(*steps(lowered, heading_rad), *seats(motion)))


def ground_m(blocks: tuple[Block, ...], places_m: np.ndarray, margin_m: float = 0.0) -> np.ndarray:
    """The height of the floor or the highest step at places [..., 2]."""
    height_m = np.zeros(places_m.shape[:-1])
    treads = [block for block in blocks if not block.is_seat]
    if not treads:
        return height_m
    # Only the places near a tread are tried against it, or a long flight would cost its square.
    flat_m = places_m.reshape(-1, 2)
    nearby = KDTree(flat_m).query_ball_point(
        [(tread.x_m, tread.y_m) for tread in treads],
        [np.hypot(tread.depth_m, tread.width_m) / 2 + 2 * margin_m for tread in treads],
    )
    for tread, rows in zip(treads, nearby, strict=True):
        offset_m = flat_m[rows] @ [1, 1j] - (tread.x_m + 1j * tread.y_m)
        offset_m *= np.exp(-1j * tread.yaw_rad)
        is_over = np.abs(offset_m.real) < tread.depth_m / 2 + margin_m
        is_over &= np.abs(offset_m.imag) < tread.width_m / 2 + margin_m
        height_m.flat[rows] = np.maximum(height_m.flat[rows], is_over * tread.top_m)
    return height_m


def ground_under_m(motion: Motion, holds: list[Foothold]) -> np.ndarray:
    return ground_m(motion.blocks, np.reshape([hold.place_m for hold in holds], (-1, 2)))


def _floor_slope(places_m: np.ndarray, levels_m: np.ndarray) -> np.ndarray:
    """A lab's calibration often tilts its floor by a degree. Anything steeper is real."""
    spread_m = places_m - places_m.mean(axis=0)
    # The ridge keeps the slope at zero across a path, where the feet say nothing of it.
    normal = spread_m.T @ spread_m + 0.03 * len(places_m) * np.eye(2)
    slope = np.linalg.solve(normal, spread_m.T @ levels_m)
    is_plane = np.ptp(levels_m - places_m @ slope) < LOWEST_STEP_M
    return slope * (is_plane and length(slope) < STEEPEST_FLOOR)


def steps(holds: list[Foothold], heading_rad: np.ndarray) -> list[Block]:
    """A tread under each raised foothold, reaching half-way to the footholds around it."""
    places_m = np.array([hold.place_m for hold in holds])
    levels_m = np.array([hold.level_m for hold in holds])
    rises_m = [abs(upper - lower) for lower, upper in pairwise(levels_m)]
    treads = []
    for hold, place_m in zip(holds, places_m, strict=True):
        if hold.level_m < LOWEST_STEP_M:
            continue
        yaw_rad = float(heading_rad[hold.flat[0]])
        ahead = np.array([np.cos(yaw_rad), np.sin(yaw_rad)])
        offset_m = places_m[np.abs(levels_m - hold.level_m) > LOWEST_STEP_M / 2] - place_m
        along_m = offset_m[np.abs(offset_m @ [-ahead[1], ahead[0]]) < 0.7] @ ahead
        front_m, back_m = (
            np.min(side_m[side_m > 0.15], initial=0.6) / 2 for side_m in (along_m, -along_m)
        )
        is_beside_another = (np.abs(along_m) <= 0.15).any()
        x_m, y_m = place_m + ahead * (front_m - back_m) / 2
        thickness_m = min(hold.level_m, max(rises_m))
        width_m = 0.12 if is_beside_another else 0.9
        treads.append(
            Block(x_m, y_m, hold.level_m, front_m + back_m, width_m, thickness_m, yaw_rad)
        )
    return treads


def seats(motion: Motion) -> list[Block]:
    """A seat wherever the waist rests with level thighs, too far behind the feet to squat."""
    frames = forward(motion.body, motion.pose)
    rest_m = frames.place(0, motion.body.seat_m)
    behind_m = length(frames.origin_m[:, FEET, :2].mean(axis=1) - rest_m[:, :2])
    is_seated = (
        (frames.rotation[:, THIGHS, 2, 2].max(axis=1) < 0.5)
        & (behind_m > 0.3 * motion.body.leg_m)
        & (length(rate_of(rest_m, motion.rate_hz)) < 0.1)
    )
    found: list[Block] = []
    for start, stop in runs(is_seated):
        x_m, y_m, top_m = np.median(rest_m[start:stop], axis=0)
        is_new = all(np.hypot(x_m - seat.x_m, y_m - seat.y_m) > 0.2 for seat in found)
        if stop - start >= 0.25 * motion.rate_hz and is_new:
            yaw_rad = float(motion.pose[start, YAW])
            found.append(Block(x_m, y_m, top_m, 0.36, 0.45, 0.05, yaw_rad, is_seat=True))
    return found
