"""From hip, knee and ankle curves over one gait cycle to a walk, a run or a climb.

The curves give the legs. The waist's path follows from the feet's contacts, and its roll, its turn
and the timing from a model whose sizes are assumptions.
"""

import numpy as np
from scipy.interpolate import CubicSpline

from exogait.sim.body.carrying import carried
from exogait.sim.body.dimensions import Body
from exogait.sim.body.kinematics import ADDUCTION, ANKLE, HIP, KNEE, ROLL, ROTATION, YAW, forward
from exogait.sim.body.motion import Motion
from exogait.sim.body.planting import slip_mps, with_waist_raised

RATE_HZ, DURATION_S = 100.0, 6.0
STRIDE_S = {"walking": 1.1, "jogging": 0.75, "upstairs": 1.35, "downstairs": 1.15}
STANCE = {"walking": 0.62, "jogging": 0.38, "upstairs": 0.64, "downstairs": 0.62}
RUNNING_KNEE_RAD = np.radians(80)  # on the level, a knee bends further than this only in a run
GENTLEST_STAIRS = 0.2  # rise over run; a gentler slope is taken for an error in the pelvis's tilt
SWAY_RAD = np.radians(1.3)
# The pelvis's yaw and roll: each one's size in degrees, and the phase of its peak. Those of stairs,
# and the bounce, are round figures from five captured people.
LEVEL_PELVIS = ((4, 0.5), (3, 0.15))
PELVIS = {"upstairs": ((6, 0.95), (6.5, 0.05)), "downstairs": ((3, 0.6), (3.5, 0.5))}
# On stairs the waist bounces more than mean curves show. It is lowest just after each strike.
BOUNCE_M, BOUNCE_OVERTONE_M, LOWEST_PHASE = 0.028, 0.0025, 0.08
POINTS = 100


def motion_from_cycle(
    share: np.ndarray,
    angles_rad: np.ndarray,
    is_from_vertical: bool,
    stride_s: float | None,
    slope_deg: float | None = None,
) -> Motion:
    """A few strides of whichever activity the curves turn out to show.

    `angles_rad` is [row, side, hip or knee or ankle], each side over its own cycle, at rising
    shares of it. The cycle may start anywhere. The hip's angle is from the vertical, or else from
    a pelvis of unknown tilt. A stated slope of stairs overrules the one that the legs give.
    """
    curves = _periodic(share, angles_rad)
    phase, offset_rad = np.arange(POINTS) / POINTS, np.zeros(3)
    strike, slope = _strike_and_slope(curves, offset_rad)
    if not is_from_vertical:  # the tilt is what leaves the foot flat in mid-stance
        hip, knee, ankle = curves(strike + np.linspace(0.15, 0.3, 9)).mean(axis=1).T
        offset_rad[0] = np.median(hip - knee + ankle)
        strike, slope = _strike_and_slope(curves, offset_rad)
    activity = "upstairs" if slope > 0 else "downstairs"
    if abs(slope) < GENTLEST_STAIRS and not slope_deg:
        offset_rad[0] += np.arctan(slope)
        activity = "jogging" if curves(phase)[..., 1].max() > RUNNING_KNEE_RAD else "walking"
    phase = np.arange(round(DURATION_S * RATE_HZ) + 1) / RATE_HZ / (stride_s or STRIDE_S[activity])
    pose = _with_pelvis(_legs(curves, strike + phase, offset_rad), phase, activity)
    planted = (phase[:, None] - [0, 0.5]) % 1 < STANCE[activity]
    pose = carried(Body(), pose, planted, RATE_HZ)
    ahead_m, up_m = np.polyfit(phase, pose[:, [0, 2]], 1)[0]
    if activity in ("walking", "jogging"):
        pose[:, 2] -= up_m * phase
        return Motion(Body(), pose, RATE_HZ)
    if slope_deg:  # smoothed curves, and means over people, climb less than their stairs did
        wanted = np.hypot(ahead_m, up_m) * np.exp(1j * np.sign(slope) * np.radians(abs(slope_deg)))
        pose[:, [0, 2]] += np.outer(phase, [wanted.real - ahead_m, wanted.imag - up_m])
    angle_rad = 4 * np.pi * (phase - LOWEST_PHASE)
    wanted_m = np.polyval(np.polyfit(phase, pose[:, 2], 1), phase) - BOUNCE_M / 2
    wanted_m -= BOUNCE_M * np.cos(angle_rad) + BOUNCE_OVERTONE_M * np.cos(2 * angle_rad)
    return with_waist_raised(Motion(Body(), pose, RATE_HZ), wanted_m - pose[:, 2])


def _periodic(share: np.ndarray, angles_rad: np.ndarray) -> CubicSpline:
    """Ends that do not meet share the gap out over the cycle."""
    if share[-1] - share[0] < 0.999:
        return CubicSpline(
            np.append(share, share[0] + 1), [*angles_rad, angles_rad[0]], bc_type="periodic"
        )
    closed = angles_rad - np.multiply.outer(
        share - share.mean(), angles_rad[-1] - angles_rad[0]
    ) / np.ptp(share)
    closed[-1] = closed[0]
    return CubicSpline(np.append(share[:-1], share[0] + 1), closed, bc_type="periodic")


def _legs(curves: CubicSpline, phase: np.ndarray, offset_rad: np.ndarray) -> np.ndarray:
    pose = np.zeros((len(phase), 16))
    for side, delay in enumerate((0, 0.5)):
        pose[:, [HIP[side], KNEE[side], ANKLE[side]]] = curves(phase - delay)[:, side] - offset_rad
    return pose


def _strike_and_slope(curves: CubicSpline, offset_rad: np.ndarray) -> tuple[float, float]:
    """The foot lands where, for a while after, both feet move back under the waist as one."""
    phase = np.arange(-2, POINTS + 2) / POINTS
    slip = slip_mps(forward(Body(), _legs(curves, phase, offset_rad)).pads_m(Body()), POINTS)[2:-2]
    apart = np.linalg.norm(slip[:, 0] - slip[:, 1], axis=1)
    both_down, stance = np.arange(2, 11), np.arange(5, 55)
    strikes = np.arange(POINTS)[:, None]
    travel = -slip[(strikes + stance) % POINTS, 0].mean(axis=1)
    disagreement = apart[(strikes + both_down) % POINTS].mean(axis=1)
    best = int(np.argmin(np.where(travel[:, 0] > travel[:, 0].max() / 2, disagreement, np.inf)))
    return best / POINTS, float(travel[best, 2] / travel[best, 0])


def _with_pelvis(pose: np.ndarray, phase: np.ndarray, activity: str) -> np.ndarray:
    """The pelvis turns, rolls and sways over the planted foot, while the legs keep their planes."""
    for index, (size_deg, peak) in zip(
        (YAW, ROLL), PELVIS.get(activity, LEVEL_PELVIS), strict=True
    ):
        pose[:, index] = np.radians(size_deg) * np.cos(2 * np.pi * (phase - peak))
    sway_rad = SWAY_RAD * np.cos(2 * np.pi * (phase - 0.3))
    pose[:, ROTATION] = pose[:, YAW, None] * [1, -1]
    pose[:, ADDUCTION] = (pose[:, ROLL] + sway_rad)[:, None] * [1, -1]
    return pose
