"""The step study's windows, and counting steps from its predictions."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from exogait.core.seeds import generator
from exogait.core.splits import Split
from exogait.core.stretches import Stretch
from exogait.core.table import acc_columns
from exogait.core.windows import Windows, slide, windows_of
from exogait.models.step import SIDES
from exogait.models.training.task import Task

# A unit can sit on the outside of the wrist or the inside, half a turn apart.
STRAPPINGS = np.array([[1, 1, 1], [-1, -1, 1]])


class Step(Task):
    def columns(self) -> list[str]:
        return [*(name for site in self.case.sites for name in acc_columns(site)), "step_side"]

    def cut(self, stretches: Iterable[Stretch]) -> Iterator[Windows]:
        size, stride, rate_hz = self.protocol.window, self.protocol.stride, self.study.rate_hz
        for stretch in stretches:
            for columns in map(acc_columns, self.case.sites):
                if stretch.activity == "walking" and stretch.has(columns):
                    values = stretch.signal(columns, rate_hz)
                    if stretch.simulated and self.case.source:  # the real wearers' way is not known
                        values = values * generator(0, stretch.name).choice(STRAPPINGS)
                    last = slide(stretch.nearest("step_side", rate_hz), size, stride)[:, -1]
                    yield windows_of(
                        stretch, slide(values, size, stride), (last == SIDES[1]).astype(int)
                    )

    def outputs(self) -> int:
        return 1

    def decode(self, model: str, output: np.ndarray, test: Windows) -> np.ndarray:
        return (output[:, 0] > 0.5).astype(int)

    def score(self, test: Windows, predicted: np.ndarray) -> dict[str, float]:
        scores = super().score(test, predicted)
        if self.protocol.unit != "window":  # counting needs whole walks
            scores["step_count_error"] = count_error(test.y, predicted, test.stretch)
        return scores

    def measure(self, model: str, network: Any, split: Split) -> dict[str, float]:
        from exogait.models.training.footprint import footprint

        return footprint(network, split.test.x[:1])


def count_steps(sides: np.ndarray) -> int:
    """A step is a change of side from one window to the next."""
    return int(np.count_nonzero(np.diff(sides)))


def count_error(true: np.ndarray, predicted: np.ndarray, stretch: np.ndarray) -> float:
    """Each walk's miscount, summed without sign, as a share of all the steps."""
    walks = [stretch == name for name in np.unique(stretch)]
    counts = np.array([[count_steps(sides[walk]) for sides in (true, predicted)] for walk in walks])
    return float(np.abs(np.diff(counts)).sum() / max(1, counts[:, 0].sum()))
