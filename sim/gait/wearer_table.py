"""The wearer's part of a built-in gait: mean curves of the trunk, the arms and each part's play."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from exogait.sim.body.upper_body import ARMS
from exogait.sim.body.wearer import (
    BUILTIN,
    MARKERS,
    MODEL,
    OTHER_SIDE,
    PARTS,
    UPPER_PARTS,
    mirrored_play,
)
from exogait.sim.gait.curves import HARMONICS, Gait, delayed

# How much more or less a person swings than the mean, as the deviation of the logarithm. Assumed.
SWING_SPREAD, ASYMMETRY_SPREAD, PLAY_SPREAD = 0.3, 0.12, 0.2
_STORED = [part for part in PARTS if not part.startswith("right")]


def summarise_wearers(gaits: Sequence[tuple[str, Gait]]) -> dict[str, Any]:
    """From (subject, gait). Each curve is the mean of the people whose markers showed it."""
    both = [(subject, one) for subject, gait in gaits for one in (gait, gait.mirror())]
    both = [(subject, gait) for subject, gait in both if gait.play.size]
    with_arms = [pair for pair in both if MODEL not in map(pair[1].sources.get, UPPER_PARTS)]
    table: dict[str, Any] = {"people_behind": {}, "play": {}}
    for part in _STORED if both else ():
        shown = [pair for pair in both if pair[1].sources[part] == MARKERS]
        shown = with_arms if part in UPPER_PARTS else shown
        table["people_behind"][part] = len({subject for subject, _ in shown})
        if own := shown or ([] if part in UPPER_PARTS else both):
            table["play"][part] = _mean([(s, gait.play[PARTS.index(part)]) for s, gait in own])
    if with_arms:
        table["upper"] = _mean([(subject, gait.upper) for subject, gait in with_arms])
    return table if both else {}


def _mean(curves: Sequence[tuple[str, np.ndarray]]) -> list:
    by_subject = defaultdict(list)
    for subject, values in curves:
        by_subject[subject].append(values)
    mean = np.mean([np.mean(own, axis=0) for own in by_subject.values()], axis=0)
    return (mean.round(5) + 0.0).tolist()


def with_mean_wearer(gait: Gait, table: Mapping[str, Any]) -> Gait:
    if "play" not in table:
        return gait
    play, sources = np.zeros((len(PARTS), 6, 2 * HARMONICS + 1)), dict.fromkeys(PARTS, MODEL)
    for part, curves in table["play"].items():
        play[index := PARTS.index(part)] = curves
        if table["people_behind"][part]:
            sources[part] = sources[PARTS[OTHER_SIDE[index]]] = BUILTIN
    is_right = [part not in _STORED for part in PARTS]
    play[is_right] = delayed(mirrored_play(play), 0.5)[is_right]
    return replace(gait, play=play, upper=np.array(table.get("upper", [])), sources=sources)


def with_own_swing(gait: Gait, rng: np.random.Generator) -> Gait:
    """One person's version: their arms swing, and their parts play, more or less than the mean."""
    upper, play = gait.upper.copy(), gait.play.copy()
    if upper.size:
        upper[:, 1:] *= rng.lognormal(0, SWING_SPREAD)
        for arm in ARMS:
            upper[arm, 1:] *= rng.lognormal(0, ASYMMETRY_SPREAD)
    if play.size:
        play[..., 1:] *= rng.lognormal(0, PLAY_SPREAD)
    return replace(gait, upper=upper, play=play)
