"""An arm's twist about its own length, which its markers show poorly.

They lie nearly in a line, and the two at the wrist are so close that cameras merge or swap them.
So the twist is taken from the frames that show it well, and smoothed across the rest.
"""

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.linalg import spsolve
from scipy.spatial.transform import Rotation

from exogait.sim.body.series import length
from exogait.sim.body.upper_body import Limb
from exogait.sim.mocap.rigid import Cluster, in_frames

CUTOFF_HZ = 8.0
SURE_DEG = 6.0  # a frame that shows the twist only this well counts half
MISFIT_M = 0.003  # likewise, one whose markers miss their places by this
OUTLIER_RAD, TREND_S = np.radians(25), 1.0
PULL_TO_USUAL = 1e-4  # against a sound frame's 1: it decides only in long gaps


def twisted(cluster: Cluster, points_m: np.ndarray, resting: Limb, rate_hz: float) -> Limb:
    """The resting pose, turned about its z axis to follow the markers."""
    origin_m, rotation = cluster.pose(points_m, resting.origin_m, resting.rotation.as_matrix())
    _, _, z, w = (resting.rotation.inv() * Rotation.from_matrix(rotation)).as_quat().T
    turn = np.exp(2j * np.arctan2(z, w))
    trust = _trust(cluster, in_frames(points_m, origin_m, rotation))
    usual_rad = np.angle(np.sum(trust * turn) + 1e-9)
    twist_rad = np.angle(turn * np.exp(-1j * usual_rad))
    trend = ndimage.gaussian_filter1d(trust * np.exp(1j * twist_rad), TREND_S * rate_hz / 2) + 1e-3
    smooth_rad = np.angle(trend)
    bends = sparse.diags([1.0, -2.0, 1.0], [0, 1, 2], (len(turn) - 2, len(turn)))
    stiffness = (rate_hz / (2 * np.pi * CUTOFF_HZ)) ** 4 * bends.T @ bends
    for leeway in (2, 1, 1):
        weight = trust / (1 + ((twist_rad - smooth_rad) / (leeway * OUTLIER_RAD)) ** 6)
        system = sparse.diags(weight + PULL_TO_USUAL) + stiffness
        smooth_rad = spsolve(system.tocsc(), weight * twist_rad)
    return Limb(
        resting.origin_m,
        resting.rotation * Rotation.from_euler("z", (usual_rad + smooth_rad)[:, None]),
    )


def _trust(cluster: Cluster, seen_m: np.ndarray) -> np.ndarray:
    """From 0 to 1 per frame: how far off one line the markers lie, and how well they fit."""
    weights = cluster.weights * np.isfinite(seen_m[:, :, 0])
    total = np.maximum(weights.sum(axis=1, keepdims=True), 1e-9)
    spread_m = cluster.local_m - (weights / total @ cluster.local_m)[:, None]
    off_line = np.linalg.eigvalsh((weights[:, :, None] * spread_m).mT @ spread_m)[:, :2].sum(axis=1)
    shown = 1 / (1 + 1 / np.maximum(off_line * np.radians(SURE_DEG) ** 2, 1e-6) ** 2)
    misfit_m2 = (weights * np.nan_to_num(length(seen_m - cluster.local_m)) ** 2).sum(
        axis=1
    ) / total[:, 0]
    return shown / (1 + (misfit_m2 / MISFIT_M**2) ** 2)
