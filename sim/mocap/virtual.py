"""A motion as a lab would have captured it, with Plug-in Gait markers."""

from pathlib import Path

import numpy as np

from exogait.sim.body.kinematics import SIDES, forward
from exogait.sim.body.motion import Motion
from exogait.sim.mocap.capture import Capture
from exogait.sim.mocap.roles import Marker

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


def virtual_capture(motion: Motion, path: Path) -> Capture:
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
