"""The wearer's dimensions."""

from dataclasses import dataclass

import numpy as np

GRAVITY_MPS2 = 9.81
# Thigh plus shank as a share of stature (Drillis and Contini's proportions).
LEG_PER_HEIGHT = 0.491


@dataclass(frozen=True)
class Body:
    """Lengths run between joint centres. Both legs share them."""

    thigh_m: float = 0.42
    shank_m: float = 0.42
    hip_width_m: float = 0.175
    mass_kg: float = 70.0
    heel_height_m: float = 0.0  # of the shoe

    @property
    def leg_m(self) -> float:
        return self.thigh_m + self.shank_m

    @property
    def height_m(self) -> float:
        return self.leg_m / LEG_PER_HEIGHT

    @property
    def pendulum_s(self) -> float:
        """The time scale under which bodies of different size move alike."""
        return float(np.sqrt(self.leg_m / GRAVITY_MPS2))

    @property
    def foot_m(self) -> float:
        return 0.152 * self.height_m

    @property
    def heel_m(self) -> np.ndarray:
        """Where the heel, or the shoe's heel under it, meets the ground, in the foot's frame."""
        down = np.array([np.sin(self.shoe_pitch_rad), 0.0, -np.cos(self.shoe_pitch_rad)])
        return self.height_m * np.array([-0.030, 0.0, -0.039]) + self.heel_height_m * down

    @property
    def shoe_pitch_rad(self) -> float:
        """How far the shoe tips the foot forward when both heel and toe are down."""
        return float(np.arcsin(self.heel_height_m / ((0.030 + 0.085) * self.height_m)))

    @property
    def toe_m(self) -> np.ndarray:
        """Where the forefoot pushes off: the foot is rigid, so between the ball and the tip."""
        return self.height_m * np.array([0.085, 0.0, -0.039])

    @property
    def ball_m(self) -> np.ndarray:
        """The joint at which the toes bend, in the foot's frame."""
        return self.height_m * np.array([0.072, 0.0, -0.027])

    @property
    def seat_m(self) -> np.ndarray:
        """Where the wearer meets a seat, in the waist's frame."""
        return self.height_m * np.array([0.0, 0.0, -0.055])


def typical_mass_kg(height_m: float) -> float:
    """Mass for a stature alone: a body-mass index of 16 at 1.1 m rising to 23.5 at 1.7 m."""
    return float(np.interp(height_m, [1.1, 1.7], [16.0, 23.5]) * height_m**2)
