"""Walking in heels: the shoe's geometry, and how the gait gives way to it."""

from dataclasses import replace

import numpy as np

from exogait.sim.body.kinematics import ANKLE, KNEE
from exogait.sim.gait.curves import HARMONICS, Gait, basis

# At a fixed speed, 6 cm of heel shortens the stride and raises the cadence by about 4% (Morris
# 2013), and from 7 cm the knee's range falls by about 12% (Ebbeling 1994).
SHORTENING_PER_M = 0.04 / 0.06
KNEE_RANGE_LOSS, KNEE_RANGE_FROM_M = 0.12, (0.03, 0.07)
# Ebbeling found these to rise or fall with height. Their sizes are assumptions.
EARLY_KNEE_RAD_PER_M = np.radians(5) / 0.08
ANKLE_RANGE_LOSS_PER_M = 0.35 / 0.1
IMPACT_GAIN_PER_M = 0.5 / 0.1
IMPACT_FROM_HARMONIC = 4


def stride_factor(heel_height_m: float) -> float:
    return 1 - SHORTENING_PER_M * heel_height_m


def in_heels(gait: Gait, heel_height_m: float, response: float = 1.0) -> Gait:
    """`response` scales how much this wearer's curves change; the shoe's wedge is as it is."""
    body, felt_m = replace(gait.body, heel_height_m=heel_height_m), response * heel_height_m
    phase = np.arange(100) / 100
    pose = basis(phase) @ gait.coefficients.T
    knee_loss = response * KNEE_RANGE_LOSS * np.interp(heel_height_m, KNEE_RANGE_FROM_M, (0, 1))
    straightest = pose[:, KNEE].min(axis=0)
    pose[:, KNEE] = straightest + (pose[:, KNEE] - straightest) * (1 - knee_loss)
    since_peak = (phase[:, None] - gait.stance[:, 0] - 0.12 + 0.5) % 1 - 0.5
    pose[:, KNEE] += EARLY_KNEE_RAD_PER_M * felt_m * np.exp(-((since_peak / 0.1) ** 2))
    pose[:, ANKLE] *= 1 - ANKLE_RANGE_LOSS_PER_M * felt_m
    pose[:, ANKLE] -= body.shoe_pitch_rad
    coefficients = np.linalg.lstsq(basis(phase), pose)[0].T
    orders = np.concatenate([[0], *[np.arange(1, HARMONICS + 1)] * 2])
    coefficients[0:3:2, orders >= IMPACT_FROM_HARMONIC] *= 1 + IMPACT_GAIN_PER_M * felt_m
    return replace(gait, body=body, coefficients=coefficients)
