"""The pose of one rigid part in every frame, from the markers on it and a resting pose.

Each frame is a weighted Procrustes problem. The resting pose takes part as further measurements,
so it settles whatever the markers leave open: with no markers in view, it is the answer.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from exogait.sim.body.series import dot, runs, smoothstep
from exogait.sim.body.upper_body import Limb

SETTLING_S = 0.6  # how long a marker that is lost for good takes to return to its usual place
SLOPE_S = 0.06  # of what is seen on each side of a gap, to carry its trend into the gap


@dataclass(frozen=True)
class Freedom:
    """How far a part usually strays from its resting pose: about its x, y and z, and in place."""

    turn_deg: tuple[float, float, float]
    shift_mm: float


def best_rotation(products: np.ndarray) -> np.ndarray:
    """The rotation matrices that best take vectors b to a, given sums of a bᵀ [..., 3, 3]."""
    left, _, right = np.linalg.svd(products)
    left[..., 2] *= np.sign(np.linalg.det(left @ right))[..., None]
    return left @ right


def stiffness(turn_deg: tuple[float, float, float]) -> np.ndarray:
    """What to add to such sums to resist a turn about each axis, given its usual size."""
    about = np.radians(turn_deg) ** -2.0
    return np.diag(about.sum() / 2 - about)


@dataclass(frozen=True)
class Cluster:
    """A part's markers: their places in it, and their weights in 1/m². `joint_m` is where in the
    part the resting pose's origin lies."""

    local_m: np.ndarray
    weights: np.ndarray
    joint_m: np.ndarray
    freedom: Freedom

    def pose(
        self, points_m: np.ndarray, origin_m: np.ndarray, rotation: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Origins and rotation matrices, from those of the resting pose. NaN points are unseen."""
        points_m = np.concatenate([points_m, origin_m[:, None]], axis=1)
        local_m = np.vstack([np.nan_to_num(self.local_m), self.joint_m])
        weights = np.append(self.weights, (1000 / self.freedom.shift_mm) ** 2)
        weights = weights * np.isfinite(points_m[:, :, 0])
        points_m, shares = np.nan_to_num(points_m), weights / weights.sum(axis=1, keepdims=True)
        centre_m, local_centre_m = np.einsum("fm,fmi->fi", shares, points_m), shares @ local_m
        spread_m = weights[:, :, None] * (points_m - centre_m[:, None])
        turn = best_rotation(spread_m.mT @ local_m + rotation @ stiffness(self.freedom.turn_deg))
        return centre_m - np.einsum("fij,fj->fi", turn, local_centre_m), turn

    def filled(self, points_m: np.ndarray, resting: Limb, rate_hz: float) -> np.ndarray:
        """Each lost marker rides on those that stay in view, so the pose does not jump at a gap."""
        filled_m, seen = points_m.copy(), np.isfinite(points_m[:, :, 0])
        rotation, around = resting.rotation.as_matrix(), 1 + round(SLOPE_S * rate_hz)
        for marker in range(seen.shape[1]):
            for start, stop in runs(~seen[:, marker]):
                first = max(start - around, 0)
                rows = slice(first, stop + around)
                steady_m = np.where(seen[rows].all(axis=0)[:, None], points_m[rows], np.nan)
                origin_m, turn = self.pose(steady_m, resting.origin_m[rows], rotation[rows])
                local_m = in_frames(points_m[rows, marker, None], origin_m, turn)[:, 0]
                gap = slice(start - first, stop - first)
                usual_m = self.local_m[marker]
                local_m = usual_m + _bridged(local_m - usual_m, gap, rate_hz)
                filled_m[start:stop, marker] = origin_m[gap] + dot(turn[gap], local_m[:, None])
        return filled_m


def _bridged(values: np.ndarray, gap: slice, rate_hz: float) -> np.ndarray:
    """Values for the gap: each side's trend goes on into it, and fades towards zero."""
    steps = np.arange(1, gap.stop - gap.start + 1)[:, None]
    fade = 1 - smoothstep(steps / min(len(steps) + 1, SETTLING_S * rate_hz))

    def onwards(seen: np.ndarray) -> np.ndarray:
        if not len(seen):
            return np.zeros((len(steps), 3))
        slope = np.nan_to_num(seen[-1] - seen[0]) / max(len(seen) - 1, 1)
        return (seen[-1] + slope * steps * fade) * fade

    return onwards(values[: gap.start]) + onwards(values[gap.stop :][::-1])[::-1]


def in_frames(points_m: np.ndarray, origin_m: np.ndarray, rotation: np.ndarray) -> np.ndarray:
    """Points [frame, marker, 3] in a moving frame's own axes."""
    return (points_m - origin_m[:, None]) @ rotation


def as_limb(origin_m: np.ndarray, rotation: np.ndarray) -> Limb:
    return Limb(origin_m, Rotation.from_matrix(rotation))
