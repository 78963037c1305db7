"""Run a wearing place's model on a whole recording, which shows how the sensor sits."""

from collections.abc import Callable, Sequence

import numpy as np

from exogait.models.training.compact.frames import unit
from exogait.models.training.compact.worn import AN_AXIS, FROM_WALKING, UNKNOWN, as_worn

MOVING_CLASSES = 4  # the first ones; then come sitting and standing
FEWEST_WALKING = 2  # windows, to learn the way up from
# Between windows that follow each other, an activity changes with this chance. A window's evidence
# is tempered, since it shares half its samples with the next and the network is too sure of it.
CHANGE_CHANCE, EVIDENCE_POWER, LEAST_PROBABILITY = 0.05, 0.5, 0.01


def probabilities(
    network: Callable[[np.ndarray], np.ndarray],
    runs: Sequence[np.ndarray],
    axis: np.ndarray | None,
    is_axis_sure: bool = False,
) -> tuple[list[np.ndarray], bool]:
    """For each run's windows [window, sample, 6], and whether walking showed the way up.

    `axis` is the sensor's axis that is vertical when standing, if one can be assumed. Unless that
    is sure, any walking overrules it.
    """
    x = np.concatenate(runs)
    up, how_known = (np.ones(3), UNKNOWN) if axis is None else (axis, AN_AXIS)

    def output() -> np.ndarray:
        return network(as_worn(x, np.tile(up, (len(x), 1)), np.full(len(x), how_known)))

    found, acc = output(), x[:, :, :3]
    is_walking = (found[:, 0] > 0.3) | (found[:, :MOVING_CLASSES].sum(axis=1) > 0.9) & (
        found[:, 1] < 0.3
    )
    if is_found := not is_axis_sure and is_walking.sum() >= FEWEST_WALKING:
        # The main line through the walking windows' gravity: a phone may go in either way up.
        ups = unit(acc[is_walking].mean(axis=1)) * np.sqrt(found[is_walking, :1] + 0.05)
        up, how_known = np.linalg.eigh(ups.T @ ups)[1][:, -1], FROM_WALKING
        found = output()
    return [
        smoothed(part) for part in np.split(found, np.cumsum([len(run) for run in runs])[:-1])
    ], is_found


def smoothed(output: np.ndarray) -> np.ndarray:
    """Each window's class probabilities given its neighbours' too, by forward-backward."""
    evidence, classes = (output + LEAST_PROBABILITY) ** EVIDENCE_POWER, output.shape[1]

    def expected(rows: np.ndarray) -> np.ndarray:
        before = np.full(rows.shape, 1 / classes)
        for row in range(1, len(rows)):
            last = before[row - 1] * rows[row - 1]
            before[row] = (1 - CHANGE_CHANCE) * last / last.sum() + CHANGE_CHANCE / classes
        return before

    both = evidence * expected(evidence) * expected(evidence[::-1])[::-1]
    return both / both.sum(axis=1, keepdims=True)
