"""Score a trained model, as rows of metrics.csv and as a tally for each person."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from exogait.core.windows import Windows

if TYPE_CHECKING:
    from exogait.models.training.compact.learner import Learner
    from exogait.models.training.compact.trainer import Weights


class Exam:
    """Test windows, prepared once for every model that sits them.

    `merged` gives the class that a dataset's labels put another class under.
    """

    def __init__(
        self,
        learner: "Learner",
        dataset: str,
        windows: Windows,
        merged: Mapping[int, int] | None = None,
    ) -> None:
        self.learner, self.dataset, self.windows = learner, dataset, windows
        self.merged = merged or {}
        self.acceleration = learner.reading.acceleration(windows.x)
        self.inputs = learner.reading.inputs(self.acceleration)

    def result(self, weights: "Weights", about: Mapping[str, Any]) -> dict[str, Any]:
        learner, test = self.learner, self.windows
        output = learner.trainer.predict(weights, self.inputs)
        predicted = learner.reading.predictions(self.acceleration, output)
        for label, under in self.merged.items():
            predicted[predicted == label] = under
        about = {**about, "study": learner.task.study.name, "dataset": self.dataset}
        size = {"n_test": len(test), "parameters": learner.trainer.network.count_params()}
        rows = [
            {**about, **size, "protocol": "subject", "metric": metric, "value": value}
            for metric, value in learner.task.score(test, predicted).items()
        ]
        tallies = {
            person: self._tally(test[own], predicted[own])
            for person in np.unique(test.subject).tolist()
            for own in [test.subject == person]
        }
        return {**about, "rows": rows, "tallies": tallies}

    def _tally(self, test: Windows, predicted: np.ndarray) -> list:
        """It adds up over people: a confusion matrix, or a summed error and its count."""
        task = self.learner.task
        if classes := len(task.protocol.classes):
            counts = np.bincount(test.y * classes + predicted, minlength=classes**2)
            return counts.reshape(classes, classes).tolist()
        return [task.score(test, predicted)[task.study.compact.metric] * len(test), len(test)]
