"""An ideal accelerometer and gyroscope, fixed anywhere on a segment."""

from dataclasses import dataclass, field

import numpy as np

from sim.body import GRAVITY_MPS2, Body
from sim.exoskeleton.simulation import Simulation
from sim.kinematics import SEGMENTS, SIDES
from sim.series import derivative, dot


@dataclass(frozen=True)
class Mount:
    """A place on a segment, and the sensor's axes as columns in the segment's frame."""

    segment: str
    place_m: np.ndarray
    axes: np.ndarray = field(default_factory=lambda: np.eye(3))


def standard_mounts(body: Body) -> dict[str, Mount]:
    """The small of the back, the front of each thigh and shank, and the top of each foot."""
    size = body.leg_m / Body().leg_m
    mounts = {"waist": Mount("waist", size * np.array([-0.12, 0, 0.07]))}
    for side in SIDES:
        for part, place_m in (
            ("thigh", [0.08 * size, 0, -0.4 * body.thigh_m]),
            ("shank", [0.04 * size, 0, -0.5 * body.shank_m]),
            ("foot", [0.07 * size, 0, -0.01 * size]),
        ):
            mounts[f"{side}_{part}"] = Mount(f"{side}_{part}", np.array(place_m))
    return mounts


def ideal_imu(simulation: Simulation, mount: Mount) -> tuple[np.ndarray, np.ndarray]:
    """Specific force (m/s²) and angular velocity (rad/s), each [sample, 3], in the mount's axes."""
    segment, rate_hz = SEGMENTS.index(mount.segment), simulation.rate_hz
    force_mps2 = derivative(simulation.frames.place(segment, mount.place_m), 2, rate_hz)
    force_mps2[:, 2] += GRAVITY_MPS2
    acc_mps2 = dot(simulation.frames.rotation[:, segment].mT, force_mps2[:, None])
    x, y, z, w = simulation.quaternion[:, segment].T
    dx, dy, dz, dw = derivative(simulation.quaternion[:, segment], 1, rate_hz).T
    gyr_radps = 2 * np.array(
        [
            w * dx - x * dw - y * dz + z * dy,
            w * dy - y * dw - z * dx + x * dz,
            w * dz - z * dw - x * dy + y * dx,
        ]
    )
    return (mount.axes.T @ acc_mps2.T).T, (mount.axes.T @ gyr_radps).T
