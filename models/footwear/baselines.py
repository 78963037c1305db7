"""The footwear baselines that are not networks."""

import numpy as np
from scipy import stats
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler
from sklearn.svm import SVC

from exogait.models.footwear import STUDY
from exogait.models.training.cadence import WALKING_HZ, step_frequency_hz


def seventeen_features(x: np.ndarray) -> np.ndarray:
    """Mean, spread and correlation per axis, magnitude area, and spectral entropy, centre and peak.

    The paper gives only their number, so the choice is ours.
    """
    acc, gyr = x[:, :, :3], x[:, :, 3:]
    unit = stats.zscore(acc, axis=1)
    power = (np.abs(np.fft.rfft(acc, axis=1))[:, 1:] ** 2).sum(axis=2)
    return np.column_stack(
        [
            acc.mean(axis=1),
            acc.std(axis=1),
            gyr.std(axis=1),
            (unit * np.roll(unit, 1, axis=2)).mean(axis=1),
            np.abs(acc).mean(axis=(1, 2)),
            np.abs(gyr).mean(axis=(1, 2)),
            stats.entropy(power, axis=1),
            power @ np.arange(power.shape[1]) / power.sum(axis=1),
            _cadence(x),
        ]
    )


def _cadence(x: np.ndarray) -> np.ndarray:
    return step_frequency_hz(x[:, :, :3], STUDY.rate_hz, WALKING_HZ)[:, None]


def svm(seed: int) -> Pipeline:
    return make_pipeline(FunctionTransformer(seventeen_features), StandardScaler(), SVC())


def cadence(seed: int) -> Pipeline:
    return make_pipeline(FunctionTransformer(_cadence), StandardScaler(), LogisticRegression())
