"""The URDF of the exoskeleton and its wearer, scaled to a body.

The wearer's mass shares, centres of mass and radii of gyration are Dempster's, as tabulated in
Winter's Biomechanics and Motor Control of Human Movement. Radii about the long axes and the
division of the device's mass are assumptions.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import jinja2
import numpy as np

from exogait.sim.body.dimensions import Body

PAD_RADIUS_M = 0.02
CARRIER_KG = 0.001  # a link between two axes of one joint; Bullet pins a link of zero mass
DEVICE_SHARE = {"waist": 0.40, "thigh": 0.15, "shank": 0.10, "foot": 0.05}
WEARER_SHARE = {"waist": 0.678, "thigh": 0.100, "shank": 0.0465, "foot": 0.0145}


@dataclass(frozen=True)
class Part:
    wearer_kg: float
    device_kg: float
    centre_m: np.ndarray
    gyration_m: np.ndarray

    @property
    def mass_kg(self) -> float:
        return self.wearer_kg + self.device_kg

    @property
    def inertia_kgm2(self) -> np.ndarray:
        return self.mass_kg * self.gyration_m**2


def parts(body: Body, device_kg: float) -> dict[str, Part]:
    """Each kind of segment, with the device spread over it as the wearer's own mass is."""
    trunk_m = 0.288 * body.height_m
    shapes = {
        "waist": (trunk_m, [0, 0, 0.626], [0.496, 0.496, 0.25]),
        "thigh": (body.thigh_m, [0, 0, -0.433], [0.323, 0.323, 0.15]),
        "shank": (body.shank_m, [0, 0, -0.433], [0.302, 0.302, 0.10]),
        "foot": (body.foot_m, [0.22, 0, -0.13], [0.12, 0.26, 0.26]),
    }
    return {
        name: Part(
            WEARER_SHARE[name] * body.mass_kg,
            DEVICE_SHARE[name] * device_kg,
            length_m * np.array(centre),
            length_m * np.array(gyration),
        )
        for name, (length_m, centre, gyration) in shapes.items()
    }


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(undefined=jinja2.StrictUndefined)
    environment.filters["xyz"] = lambda vector: " ".join(f"{value:.6g}" for value in vector)
    return environment.from_string(Path(__file__).with_name("exoskeleton.urdf.j2").read_text())


def urdf(body: Body, device_kg: float) -> str:
    return _template().render(
        body=body, parts=parts(body, device_kg), pad_radius_m=PAD_RADIUS_M, carrier_kg=CARRIER_KG
    )
