"""The roles a marker can play, and where each is expected to sit on its segment."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from exogait.sim.body.kinematics import OUTWARD, SEGMENTS, SIDES
from exogait.sim.body.wearer import PARTS

REFERENCE_LEG_M = 0.84
USUAL_PELVIC_TILT_RAD = np.radians(10)


@dataclass(frozen=True)
class Role:
    """Positions are for the left side of a body with the reference leg, from the joint above.

    `spread_mm` is how far people and labs stray from `expected_mm`; `wobble_mm` is how much the
    marker moves on the bone, which sets its weight in the fit.
    """

    part: str
    expected_mm: tuple[float, float, float]
    spread_mm: tuple[float, float, float]
    wobble_mm: float
    is_cluster: bool = False
    is_sided: bool = True


# The hip centre's place under the pelvic markers follows Harrington et al. 2007. The other
# positions are round anatomical figures: the fit moves them within their spread.
ROLES = {
    "asis": Role("waist", (60, 120, 83), (12, 30, 10), 6),
    "psis": Role("waist", (-125, 45, 83), (25, 20, 10), 6),
    "sacrum": Role("waist", (-130, 0, 83), (30, 8, 10), 6, is_sided=False),
    "waist_front": Role("waist", (80, 120, 90), (30, 40, 30), 6),
    "waist_back": Role("waist", (-120, 80, 90), (30, 40, 30), 6),
    "pelvis": Role("waist", (-40, 0, 80), (150, 150, 80), 6, is_cluster=True, is_sided=False),
    "hip_centre": Role("thigh", (0, 0, 0), (3, 3, 3), 5),
    "trochanter": Role("thigh", (-5, 90, -10), (25, 30, 20), 25),
    "thigh": Role("thigh", (20, 70, -230), (80, 80, 120), 8, is_cluster=True),
    # Markers on a hinge's axis do not move in the segment below it.
    "knee": Role("shank", (0, 58, 0), (8, 10, 8), 8),
    "knee_medial": Role("shank", (0, -58, 0), (10, 10, 8), 12),
    "knee_centre": Role("shank", (0, 0, 0), (3, 3, 3), 5),
    "shank": Role("shank", (10, 50, -210), (80, 80, 150), 10, is_cluster=True),
    "ankle": Role("foot", (-8, 42, -3), (8, 8, 6), 6),
    "ankle_medial": Role("foot", (8, -42, 6), (8, 8, 6), 6),
    "ankle_centre": Role("foot", (0, 0, 0), (3, 3, 3), 5),
    "heel": Role("foot", (-65, -5, -30), (15, 12, 15), 6),
    "toe": Role("foot", (130, 10, -30), (35, 25, 15), 6),
    "first_metatarsal": Role("foot", (125, -30, -35), (25, 25, 15), 8),
    "fifth_metatarsal": Role("foot", (100, 55, -42), (25, 25, 15), 8),
    "foot": Role("foot", (50, 10, -25), (70, 50, 25), 8, is_cluster=True),
    # The rest place the wearer alone. The trunk's start from the middle of the hips.
    "toe_tip": Role("toes", (55, -10, 0), (20, 30, 15), 4),
    "shoulder": Role("trunk", (-10, 175, 530), (15, 20, 15), 12),
    "neck": Role("trunk", (-70, 0, 585), (15, 8, 20), 4, is_sided=False),
    "sternum_top": Role("trunk", (45, 0, 520), (15, 8, 15), 4, is_sided=False),
    "sternum_bottom": Role("trunk", (105, 0, 375), (25, 8, 30), 4, is_sided=False),
    "back": Role("trunk", (-115, 0, 375), (20, 8, 50), 4, is_sided=False),
    "trunk": Role("trunk", (0, 0, 430), (200, 200, 200), 4, is_cluster=True, is_sided=False),
    "shoulder_centre": Role("upper_arm", (0, 0, 0), (3, 3, 3), 5),
    "upper_arm": Role("upper_arm", (0, 40, -160), (150, 150, 150), 10, is_cluster=True),
    "elbow": Role("forearm", (0, 38, 0), (25, 25, 8), 8),
    "elbow_medial": Role("forearm", (0, -38, 0), (25, 25, 8), 8),
    "elbow_centre": Role("forearm", (0, 0, 0), (3, 3, 3), 5),
    "forearm": Role("forearm", (0, 30, -130), (150, 150, 150), 6, is_cluster=True),
    "wrist_thumb": Role("forearm", (32, 5, -250), (6, 6, 15), 3),
    "wrist_little": Role("forearm", (-32, 5, -250), (6, 6, 15), 3),
    "wrist": Role("forearm", (0, 0, -250), (25, 25, 15), 4),
}
# The keys of a user's marker map, such as left_knee, each with its role and side.
MAP_KEYS = {
    f"{side}_{name}".lstrip("_"): (name, side)
    for name, role in ROLES.items()
    for side in (SIDES if role.is_sided else ("",))
}


@dataclass(frozen=True)
class Marker:
    """A label in its role. `side` is empty for the unsided roles."""

    label: str
    role_name: str
    side: str

    @property
    def role(self) -> Role:
        return ROLES[self.role_name]

    @property
    def segment(self) -> int:
        """Its number in PARTS, which start with the device's segments."""
        part = self.role.part
        return PARTS.index(part if part in PARTS else f"{self.side}_{part}")

    @property
    def is_on_device(self) -> bool:
        return self.segment < len(SEGMENTS)

    def expected_m(self, leg_m: float) -> np.ndarray:
        mirror = np.array([1, OUTWARD.get(self.side, 1), 1])
        return mirror * self.role.expected_mm * leg_m / REFERENCE_LEG_M / 1000


def standing_place_m(marker: Marker, leg_m: float) -> np.ndarray:
    """Where it is expected in the wearer's axes, which are upright in standing unlike a pelvis."""
    place_m = marker.expected_m(leg_m)
    return (
        Rotation.from_euler("y", USUAL_PELVIC_TILT_RAD).apply(place_m)
        if marker.segment == 0
        else place_m
    )
