"""Speed from step frequency, with no network."""

import numpy as np
from sklearn.compose import TransformedTargetRegressor
from sklearn.linear_model import HuberRegressor
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import FunctionTransformer

from models.cadence import step_frequency_hz
from models.speed import STUDY


def _frequency(x: np.ndarray) -> np.ndarray:
    return step_frequency_hz(x[:, :, :3], STUDY.rate_hz)[:, None]


def _log_frequency_and_size(x: np.ndarray) -> np.ndarray:
    return np.log(np.hstack([_frequency(x), x[:, :, :3].std(axis=1) + 1e-6]))


def step_frequency_line(seed: int) -> Pipeline:
    return make_pipeline(FunctionTransformer(_frequency), HuberRegressor())


def power_law(seed: int) -> Pipeline:
    """Speed as a product of powers of step frequency and of each axis's spread."""
    line = TransformedTargetRegressor(
        HuberRegressor(max_iter=500), func=np.log, inverse_func=np.exp
    )
    return make_pipeline(FunctionTransformer(_log_frequency_and_size), line)
