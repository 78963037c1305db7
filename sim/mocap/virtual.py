"""A motion as a lab would have captured it, with Plug-in Gait markers."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from exogait.sim.body.kinematics import OUTWARD, SIDES, forward
from exogait.sim.body.motion import Motion
from exogait.sim.body.wearer import PARTS
from exogait.sim.mocap.capture import Capture
from exogait.sim.mocap.roles import ROLES, Marker, standing_place_m

STEMS = {
    "asis": "ASI",
    "psis": "PSI",
    "thigh": "THI",
    "knee": "KNE",
    "shank": "TIB",
    "ankle": "ANK",
    "heel": "HEE",
    "toe": "TOE",
}


# Further markers, which show the wearer's play and upper body: a role, and how far in mm each lies
# from where that role is expected.
WEARER_STEMS = {
    "THAP": ("thigh", (60, -70, 60)),
    "THAD": ("thigh", (50, -70, -80)),
    "KNM": ("knee_medial", (0, 0, 0)),
    "TIAP": ("shank", (40, -50, 90)),
    "MED": ("ankle_medial", (0, 0, 0)),
    "FMH": ("first_metatarsal", (0, 0, 0)),
    "VMH": ("fifth_metatarsal", (0, 0, 0)),
}
UPPER_STEMS = {
    "C7": "neck",
    "CLAV": "sternum_top",
    "STRN": "sternum_bottom",
    "T10": "back",
    "SHO": "shoulder",
    "ELB": "elbow",
    "MELB": "elbow_medial",
    "WRA": "wrist_thumb",
    "WRB": "wrist_little",
}


def wearer_capture(motion: Motion, path: Path) -> Capture:
    """As `virtual_capture`, but on the wearer, with enough markers to show each part's play."""
    stems = {stem: (role, (0, 0, 0)) for role, stem in STEMS.items()}
    if motion.play.size:
        stems |= WEARER_STEMS
    if motion.upper.size:
        stems |= {stem: (role, (0, 0, 0)) for stem, role in UPPER_STEMS.items()}
    wearer, points_m = motion.wearer(), {}
    for stem, (role, offset_mm) in stems.items():
        for side in SIDES if ROLES[role].is_sided else ("",):
            marker = Marker(side[:1].upper() + stem, role, side)
            place_m = standing_place_m(marker, motion.body.leg_m)
            place_m += np.multiply(offset_mm, [1, OUTWARD.get(side, 1), 1]) / 1000
            points_m[marker.label] = wearer[PARTS[marker.segment]].place(place_m)
    points = 1000 * np.stack(list(points_m.values()), axis=1)
    return replace(virtual_capture(motion, path), labels=list(points_m), points=points)


def virtual_capture(motion: Motion, path: Path) -> Capture:
    """Sixteen markers on the device's own links."""
    markers = [
        Marker(side[0].upper() + stem, role, side) for side in SIDES for role, stem in STEMS.items()
    ]
    points_m = forward(motion.body, motion.pose).place(
        np.array([marker.segment for marker in markers]),
        np.array([marker.expected_m(motion.body.leg_m) for marker in markers]),
    )
    labels = [marker.label for marker in markers]
    return Capture(
        path, labels, 1000 * points_m, motion.rate_hz, motion.start_s, "mm", motion.body.mass_kg
    )
