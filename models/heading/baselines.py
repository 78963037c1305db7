"""Heading from horizontal acceleration by rule. Each learns only a sign or a threshold."""

from typing import Self

import numpy as np

from exogait.models.heading.task import unit

THRESHOLD_QUANTILES = (0.5, 0.7, 0.8, 0.9)


def _sign_for(guess: np.ndarray, heading: np.ndarray) -> float:
    return 1.0 if (guess * heading).sum() >= 0 else -1.0


class Rmpca:
    """The first principal axis. Of its two ends, the skew of acceleration along it picks one.

    Walking brakes more sharply than it pushes; training says which way round that is for a carry.
    """

    def __init__(self, seed: int) -> None:
        self.sign = 1.0

    def fit(self, x: np.ndarray, y: np.ndarray) -> Self:
        self.sign *= _sign_for(self.predict(x), y)
        return self

    def predict(self, x: np.ndarray) -> np.ndarray:
        centred = x - x.mean(axis=1, keepdims=True)
        axis = np.linalg.eigh(centred.mT @ centred)[1][:, :, -1]
        skew = ((centred @ axis[:, :, None]) ** 3).sum(axis=1)
        return self.sign * np.where(skew < 0, axis, -axis)


class Ham:
    """The mean of the samples whose size is above a threshold: a quantile of the window's own."""

    def __init__(self, seed: int) -> None:
        self.sign, self.quantile = 1.0, THRESHOLD_QUANTILES[0]

    def fit(self, x: np.ndarray, y: np.ndarray) -> Self:
        guesses = {quantile: _strong_mean(x, quantile) for quantile in THRESHOLD_QUANTILES}
        self.quantile = max(guesses, key=lambda quantile: abs((guesses[quantile] * y).sum()))
        self.sign = _sign_for(guesses[self.quantile], y)
        return self

    def predict(self, x: np.ndarray) -> np.ndarray:
        return self.sign * _strong_mean(x, self.quantile)


def _strong_mean(x: np.ndarray, quantile: float) -> np.ndarray:
    size = np.linalg.norm(x, axis=2, keepdims=True)
    return unit((x * (size >= np.quantile(size, quantile, axis=1, keepdims=True))).sum(axis=1))
