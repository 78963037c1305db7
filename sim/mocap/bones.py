"""Which markers move with each part of the wearer. Those at a joint serve both sides of it."""

from exogait.sim.body.wearer import PARTS
from exogait.sim.mocap.roles import Marker

# The roles that also sit on a part besides their own, and how far they wobble on it, in mm.
ALSO_ON = {
    "thigh": {"knee": 10.0, "knee_medial": 10.0, "knee_centre": 5.0},
    "shank": {"ankle": 6.0, "ankle_medial": 6.0, "ankle_centre": 5.0},
    "trunk": {"shoulder_centre": 12.0},
    "upper_arm": {"shoulder": 12.0, "elbow": 6.0, "elbow_medial": 6.0, "elbow_centre": 5.0},
}


def markers_on(markers: list[Marker]) -> dict[str, dict[int, float]]:
    """For each part, the number of each marker on it, with its wobble in mm."""
    found: dict[str, dict[int, float]] = {part: {} for part in PARTS}
    for number, marker in enumerate(markers):
        found[PARTS[marker.segment]][number] = marker.role.wobble_mm
        for kind, roles in ALSO_ON.items():
            if marker.role_name in roles:
                part = kind if kind in PARTS else f"{marker.side}_{kind}"
                found[part][number] = roles[marker.role_name]
    return found
