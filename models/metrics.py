"""Scores. All are fractions or in SI units, never percentages."""

import numpy as np
from sklearn import metrics

from datasets.windows import Windows
from models.study import Protocol


def classification(test: Windows, predicted: np.ndarray, protocol: Protocol) -> dict[str, float]:
    """Macro F1 is over the classes that the test windows hold."""
    present = np.unique(test.y)
    return {
        "accuracy": metrics.accuracy_score(test.y, predicted),
        "macro_f1": metrics.f1_score(test.y, predicted, labels=present, average="macro"),
    }
