"""Samples in which a marker has jumped, or swapped its label with another.

Markers on one bone keep their distances. One that breaks them is dropped for those frames alone.
"""

import warnings

import numpy as np
from scipy import ndimage

from exogait.sim.body.series import length
from exogait.sim.mocap.bones import markers_on
from exogait.sim.mocap.roles import Marker

# Skin slides and feet bend by less than this. A distance between long-lived neighbours may
# change by a share of itself too.
LEEWAY_M, LEEWAY_SHARE = 0.03, 0.08
MARGIN_S = 0.03  # dropped on either side too, since a marker strays by degrees
MOST_OF_A_TRIAL = 0.4  # a pair that differs for longer than this is not on one bone


def without_strays(markers: list[Marker], points_m: np.ndarray, rate_hz: float) -> np.ndarray:
    is_stray = np.zeros(points_m.shape[:2], bool)
    for own in markers_on(markers).values():
        if len(columns := list(own)) > 1:
            is_stray[:, columns] |= _strays_among(points_m[:, columns])
    is_stray = ndimage.maximum_filter1d(is_stray, 2 * round(MARGIN_S * rate_hz) + 1, axis=0)
    return np.where(is_stray[:, :, None], np.nan, points_m)


def _strays_among(points_m: np.ndarray) -> np.ndarray:
    """In each frame, the marker at odds with most others goes first. In a tie, all of them go."""
    distance_m = length(points_m[:, :, None] - points_m[:, None])
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        usual_m = np.nanmedian(distance_m, axis=0)
    is_odd = np.abs(distance_m - usual_m) > LEEWAY_M + LEEWAY_SHARE * usual_m
    is_odd &= is_odd.mean(axis=0) < MOST_OF_A_TRIAL
    is_stray = np.zeros(points_m.shape[:2], bool)
    while is_odd.any():
        quarrels = is_odd.sum(axis=2)
        worst = (quarrels == quarrels.max(axis=1, keepdims=True)) & (quarrels > 0)
        is_stray |= worst
        is_odd &= ~worst[:, :, None] & ~worst[:, None]
    return is_stray
