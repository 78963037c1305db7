"""Ways of sitting. They are assumptions: no freely licensed capture of sitting was to be had."""

import numpy as np

from exogait.sim.body.dimensions import Body
from exogait.sim.body.kinematics import ADDUCTION, ANKLE, HIP, KNEE, PITCH
from exogait.sim.gait.curves import Gait, posture

# In degrees: the waist's forward pitch, the thigh from the vertical, and the shank from it.
SITTING = {"upright": (-18, 86, 10), "slouched": (-33, 84, 12), "stretched": (-25, 72, 45)}
KNEES_APART_DEG = 8


def sitting(body: Body, way: str = "upright") -> Gait:
    pitch_rad, thigh_rad, shank_rad = np.radians(SITTING[way])
    pose = np.zeros(16)
    pose[PITCH], pose[HIP], pose[KNEE] = pitch_rad, thigh_rad + pitch_rad, thigh_rad - shank_rad
    pose[ANKLE], pose[ADDUCTION] = -shank_rad / 2, -np.radians(KNEES_APART_DEG)
    return posture("sitting", body, pose)
