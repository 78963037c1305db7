"""Classical baselines on simple features."""

from itertools import combinations

import numpy as np
from sklearn.ensemble import ExtraTreesClassifier, ExtraTreesRegressor, RandomForestClassifier
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import FunctionTransformer

BANDS = 8


def features(x: np.ndarray) -> np.ndarray:
    """Moments, quantiles, roughness, band powers and correlations of each window."""
    x = np.concatenate([x, np.linalg.norm(x[:, :, :3], axis=2, keepdims=True)], axis=2)
    spread = x.std(axis=1)
    unit = (x - x.mean(axis=1, keepdims=True)) / np.maximum(spread[:, None], 1e-6)
    power = np.abs(np.fft.rfft(unit, axis=1))[:, 1:] ** 2
    pairs = combinations(range(x.shape[2]), 2)
    return np.column_stack(
        [
            x.mean(axis=1),
            spread,
            *np.quantile(x, [0, 0.1, 0.5, 0.9, 1], axis=1),
            (unit**3).mean(axis=1),
            (unit**4).mean(axis=1),
            np.abs(np.diff(x, axis=1)).mean(axis=1),
            power.argmax(axis=1),
            *(band.mean(axis=1) for band in np.array_split(power, BANDS, axis=1)),
            *((unit[:, :, first] * unit[:, :, second]).mean(axis=1) for first, second in pairs),
        ]
    )


def forest(seed: int) -> Pipeline:
    return make_pipeline(
        FunctionTransformer(features), RandomForestClassifier(200, random_state=seed)
    )


def regression_forest(seed: int) -> Pipeline:
    return make_pipeline(
        FunctionTransformer(features), ExtraTreesRegressor(100, max_features=0.3, random_state=seed)
    )


def raw_forest(seed: int) -> Pipeline:
    """On the samples themselves, for a label that depends on the moment and not only the style."""
    flat = FunctionTransformer(lambda x: x.reshape(len(x), -1))
    return make_pipeline(flat, ExtraTreesClassifier(100, random_state=seed))
