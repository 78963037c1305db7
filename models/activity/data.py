"""The activity study's windows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from datasets.stretches import Stretch
from datasets.table import acc_columns
from datasets.windows import Windows, slide, windows_of
from models.activity import ACTIVITIES, PHASES, STUDY
from models.study import Protocol

POCKETS = ("pocket", "left_pocket", "right_pocket")
COLUMNS = [*(name for site in (*POCKETS, "left_thigh") for name in acc_columns(site)), "phase"]


def cut(stretches: Iterable[Stretch], protocol: Protocol) -> Iterator[Windows]:
    as_published = PHASES[0] in protocol.classes
    pieces = (piece for stretch in stretches for piece in _pieces(stretch, as_published))
    for stretch, values in _end_to_end(pieces) if as_published else pieces:
        x = slide(values, protocol.window, protocol.stride)
        yield windows_of(stretch, x, protocol.classes.index(stretch.activity))


def _pieces(stretch: Stretch, with_phases: bool) -> Iterator[tuple[Stretch, np.ndarray]]:
    if stretch.activity not in ACTIVITIES:
        return
    for site in POCKETS:
        if acc_columns(site)[0] in stretch.samples:
            yield stretch, stretch.signal(acc_columns(site), STUDY.rate_hz)
    if with_phases and stretch.activity == "walking" and "phase" in stretch.samples:
        values = stretch.signal(acc_columns("left_thigh"), STUDY.rate_hz)
        phase = stretch.nearest("phase", STUDY.rate_hz)
        for name in PHASES:
            yield replace(stretch, activity=name), values[phase == name]


def _end_to_end(
    pieces: Iterable[tuple[Stretch, np.ndarray]],
) -> Iterator[tuple[Stretch, np.ndarray]]:
    """Each person's samples of a class as one signal, whatever gaps lie between them."""
    first: dict[tuple, Stretch] = {}
    parts = defaultdict(list)
    for stretch, values in pieces:
        key = (stretch.simulated, stretch.subject, stretch.activity)
        first.setdefault(key, stretch)
        parts[key].append(values)
    return ((first[key], np.concatenate(own)) for key, own in parts.items())


def beside_real(simulated: Windows, protocol: Protocol) -> Windows:
    """The simulated windows that join real ones: the paper adds its stance and swing alone."""
    return simulated[simulated.y >= len(ACTIVITIES)] if PHASES[0] in protocol.classes else simulated
