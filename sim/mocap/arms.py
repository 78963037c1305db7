"""The trunk and arms of a trial that has markers on them."""

import numpy as np

from exogait.sim.body.kinematics import SIDES
from exogait.sim.body.series import length, low_pass
from exogait.sim.body.upper_body import angles_from
from exogait.sim.mocap.capture import Capture
from exogait.sim.mocap.labels import plain, spellings
from exogait.sim.mocap.tracks import Tracks, fill_gaps

# Shoulder, elbow and wrist, as stems in the manner of marker_sets.yaml.
STEMS = (
    ("SHO", "Shoulder", "Acromium", "ACR", "SAJ", "AC", "SH"),
    ("ELB", "Elbow", "elbow_lat", "HLE", "EL", "EP"),
    ("WRA", "WRI", "WR", "Wrist.Lat", "Wrist", "wrist_radius", "RSP", "WL"),
)
SKELETON_STEMS = (("Arm", "Shldr", "UpArm", "Shoulder"), ("ForeArm", "Elbow"), ("Hand", "Wrist"))
CUTOFF_HZ = 8.0
BONE_PER_LEG = (0.2, 0.5)


def upper_pose(
    capture: Capture, person: str, tracks: Tracks, pose: np.ndarray
) -> np.ndarray | None:
    """None unless both arms are in view throughout. `pose` is in the lab's frame."""
    columns = {
        plain(label): column
        for column, label in reversed(list(enumerate(capture.labels)))
        if label.rpartition(":")[0].strip() == person
    }
    stems = SKELETON_STEMS if capture.path.suffix.lower() == ".bvh" else STEMS
    chosen = []
    for side in SIDES:
        for joint in stems:
            labels = [
                label
                for stem in joint
                for label in spellings(plain(stem), side)
                if label in columns
            ]
            if not labels:
                return None
            chosen.append(columns[labels[0]])
    first = round((tracks.start_s - capture.start_s) * capture.rate_hz)
    points_m = fill_gaps(capture.points[:, chosen] @ tracks.to_world.T, capture.rate_hz)
    arms_m = points_m[first : first + len(pose)].reshape(-1, 2, 3, 3)
    bones = length(np.diff(arms_m, axis=2)) / tracks.leg_m
    if not ((bones > BONE_PER_LEG[0]) & (bones < BONE_PER_LEG[1])).all():
        return None
    return low_pass(angles_from(pose, arms_m), CUTOFF_HZ, capture.rate_hz)
