"""Share the load that inverse dynamics asks for among the feet and the seat.

With two supports the split is not determined. Here a foot takes load gradually after it lands
and gives it up gradually before it leaves, and a nearer support takes more (the lever rule).
What no support can give, such as any force in flight, is left on the waist as steadying effort.
"""

import numpy as np

from exogait.sim.body.kinematics import FEET, HIP, LEGS, PITCH, ROLL, SHANKS, THIGHS, YAW, Frames
from exogait.sim.body.series import age_in_run, cross, dot, length

LOADING_S = 0.22
UNLOADING_S = 0.4
NEAREST_M = 0.04


def share_loads(
    frames: Frames,
    pose: np.ndarray,
    unsupported: np.ndarray,
    pads_m: np.ndarray,
    contact: np.ndarray,
    seat_m: np.ndarray,
    seated: np.ndarray,
    rate_hz: float,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Vertical force under each foot and on the seat, and the effort left on each coordinate."""
    waist_m = pose[:, :3]
    ahead = np.array([np.cos(pose[:, YAW]), np.sin(pose[:, YAW]), np.zeros(len(pose))]).T
    force_n = unsupported[:, :3] * (unsupported[:, 2:3] > 0)
    centre_m = _centre_of_pressure(waist_m, ahead, unsupported, pose[:, ROLL], pads_m)

    heel_m, sole_m = pads_m[:, :, 0], pads_m[:, :, 1] - pads_m[:, :, 0]
    along = dot(centre_m[:, None] - heel_m, sole_m) / dot(sole_m, sole_m)
    points_m = np.empty((len(pose), 3, 3), order="F")
    points_m[:, :2], points_m[:, 2] = heel_m + np.clip(along, 0, 1)[:, :, None] * sole_m, seat_m
    supports = np.array([*contact.T, seated]).T
    loading = age_in_run(supports) / (LOADING_S * rate_hz)
    unloading = age_in_run(supports[::-1])[::-1] / (UNLOADING_S * rate_hz)
    weight = np.minimum(np.minimum(loading, unloading), 1)
    distance_m = length((points_m - centre_m[:, None])[:, :, :2])
    # Mid-stride the centre of pressure is too noisy to trust, so the lever rule waits for rest.
    settled = np.where(supports, weight, 1).min(axis=1, keepdims=True) ** 4
    weight /= np.maximum(distance_m, NEAREST_M) ** settled
    share = weight / np.maximum(weight.sum(axis=1, keepdims=True), 1e-9)
    loads_n = share[:, :, None] * force_n[:, None]

    effort = unsupported.copy(order="K")
    effort[:, :3] -= loads_n.sum(axis=1)
    moment_nm = cross(points_m - waist_m[:, None], loads_n).sum(axis=1)
    effort[:, YAW] -= moment_nm[:, 2]
    effort[:, ROLL] -= dot(moment_nm, ahead)
    effort[:, PITCH] -= dot(moment_nm, frames.rotation[:, 0, :, 1])
    for leg, outward in enumerate((1, -1)):
        waist, thigh = frames.rotation[:, 0], frames.rotation[:, THIGHS[leg]]
        flexion_rad = pose[:, HIP[leg], None]
        swung = np.cos(flexion_rad) * waist[:, :, 0] + np.sin(flexion_rad) * waist[:, :, 2]
        hip, knee, ankle = (
            cross(points_m[:, leg] - frames.origin_m[:, segment[leg]], loads_n[:, leg])
            for segment in (THIGHS, SHANKS, FEET)
        )
        effort[:, LEGS[leg]] -= np.transpose(
            [
                -dot(hip, waist[:, :, 1]),
                -outward * dot(hip, swung),
                -outward * dot(hip, thigh[:, :, 2]),
                dot(knee, thigh[:, :, 1]),
                -dot(ankle, thigh[:, :, 1]),
            ]
        )
    return loads_n[:, :2, 2], loads_n[:, 2, 2], effort


def _centre_of_pressure(
    waist_m: np.ndarray,
    ahead: np.ndarray,
    unsupported: np.ndarray,
    roll_rad: np.ndarray,
    pads_m: np.ndarray,
) -> np.ndarray:
    """Where one force at the level of the lowest pad would leave no tipping moment."""
    left = np.array([-ahead[:, 1], ahead[:, 0], ahead[:, 2]]).T
    force_n, (yaw_nm, roll_nm, pitch_nm) = unsupported[:, :3], unsupported[:, 3:6].T
    about_left_nm = (pitch_nm - np.sin(roll_rad) * yaw_nm) / np.cos(roll_rad)
    height_m = waist_m[:, 2] - pads_m[..., 2].min(axis=(1, 2))
    up_n = np.maximum(force_n[:, 2], 1.0)
    ahead_m = -(about_left_nm + height_m * dot(force_n, ahead)) / up_n
    left_m = (roll_nm - height_m * dot(force_n, left)) / up_n
    centre_m = waist_m + ahead_m[:, None] * ahead + left_m[:, None] * left
    centre_m[:, 2] -= height_m
    return centre_m
