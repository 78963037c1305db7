"""Speed from step frequency, with no network."""

from collections.abc import Callable

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.compose import TransformedTargetRegressor
from sklearn.linear_model import HuberRegressor
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer

from exogait.models.speed import STUDY
from exogait.models.training.cadence import ANY_GAIT_HZ, WALKING_HZ, step_frequency_hz


def _frequency(x: np.ndarray, range_hz: tuple[float, float]) -> np.ndarray:
    return step_frequency_hz(x[:, :, :3], STUDY.rate_hz, range_hz)[:, None]


def _log_frequency_and_size(x: np.ndarray, range_hz: tuple[float, float]) -> np.ndarray:
    return np.log(np.hstack([_frequency(x, range_hz), x[:, :, :3].std(axis=1) + 1e-6]))


def _in_the_better_range(features: Callable, line: BaseEstimator) -> GridSearchCV:
    """The training windows say whether to look for running cadences too."""
    steps = Pipeline([("features", FunctionTransformer(features)), ("line", line)])
    ranges = {"features__kw_args": [{"range_hz": each} for each in (WALKING_HZ, ANY_GAIT_HZ)]}
    return GridSearchCV(steps, ranges, scoring="neg_mean_absolute_percentage_error", cv=2)


def step_frequency_line(seed: int) -> GridSearchCV:
    return _in_the_better_range(_frequency, HuberRegressor())


def power_law(seed: int) -> GridSearchCV:
    """Speed as a product of powers of step frequency and of each axis's spread."""
    line = TransformedTargetRegressor(
        HuberRegressor(max_iter=500), func=np.log, inverse_func=np.exp
    )
    return _in_the_better_range(_log_frequency_and_size, line)
