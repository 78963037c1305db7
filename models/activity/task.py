"""The activity study's windows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from exogait.core.scaling import match_real_range, standardise
from exogait.core.splits import Split
from exogait.core.stretches import Stretch
from exogait.core.table import acc_columns
from exogait.core.windows import Windows, slide, windows_of
from exogait.models.activity import ACTIVITIES, PHASES
from exogait.models.training.task import Task

THIGH = acc_columns("left_thigh")
# The people of WISDM 2019 on whom the simulator's defaults and the compact model were tuned.
TUNED_ON = ("1600", "1607", "1612", "1618", "1626", "1632", "1636", "1639")
Piece = tuple[Stretch, np.ndarray]


class Activity(Task):
    @property
    def is_as_published(self) -> bool:
        return PHASES[0] in self.protocol.classes

    def columns(self) -> list[str]:
        return [*(name for site in self.case.sites for name in acc_columns(site)), *THIGH, "phase"]

    def cut(self, stretches: Iterable[Stretch]) -> Iterator[Windows]:
        pieces = (piece for stretch in stretches for piece in self._pieces(stretch))
        for stretch, values in _end_to_end(pieces) if self.is_as_published else pieces:
            x = slide(values, self.protocol.window, self.protocol.stride)
            yield windows_of(stretch, x, self.protocol.classes.index(stretch.activity))

    def _pieces(self, stretch: Stretch) -> Iterator[Piece]:
        rate_hz = self.study.rate_hz
        for columns in map(acc_columns, self.case.sites):
            if stretch.activity in ACTIVITIES and stretch.has(columns):
                yield stretch, stretch.signal(columns, rate_hz)
        if self.is_as_published and stretch.activity == "walking" and stretch.has(THIGH):
            values, phase = stretch.signal(THIGH, rate_hz), stretch.nearest("phase", rate_hz)
            for name in PHASES:
                yield replace(stretch, activity=name), values[phase == name]

    def beside_real(self, simulated: Windows) -> Windows:
        """The paper adds its stance and swing alone."""
        return simulated[simulated.y >= len(ACTIVITIES)] if self.is_as_published else simulated

    def merged_classes(self, source: str) -> dict[int, int]:
        return {ACTIVITIES.index("downstairs"): ACTIVITIES.index("upstairs")}

    def for_testing(self, stretches: Iterable[Stretch]) -> Iterator[Stretch]:
        """WISDM 2019 has one class for stairs, which goes by the name of the first."""
        for stretch in stretches:
            if stretch.subject not in TUNED_ON:
                is_stairs = stretch.activity == "stairs"
                yield replace(stretch, activity="upstairs") if is_stairs else stretch

    def prepare(self, split: Split, rng: np.random.Generator) -> Split:
        return standardise(match_real_range(split) if self.is_as_published else split)


def _end_to_end(pieces: Iterable[Piece]) -> Iterator[Piece]:
    """Each person's samples of a class as one signal, whatever gaps lie between them."""
    first: dict[tuple, Stretch] = {}
    parts = defaultdict(list)
    for stretch, values in pieces:
        key = (stretch.simulated, stretch.subject, stretch.activity)
        first.setdefault(key, stretch)
        parts[key].append(values)
    return ((first[key], np.concatenate(own)) for key, own in parts.items())
