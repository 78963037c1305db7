"""Move the population's and the pocket's settings towards unlabelled real recordings.

One pass of coordinate search on a small probe population. Every candidate shares its random
draws, and a change is kept only if it helps by a clear margin.
"""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from exogait.core.stretches import Stretch
from exogait.sim.dataset.pockets import (
    Take,
    Walker,
    new_takes,
    pocket_stretches,
    stored_takes,
)
from exogait.sim.dataset.settings import SimulatorSettings

CADENCE_FACTORS = (0.87, 0.93, 1.07, 1.15)
SENSOR_FACTORS = {
    ("pocket", "depth"): (0.6, 1.5),
    ("pocket", "frequency_hz"): (0.65, 1.5),
    ("pocket", "rattle"): (0.4, 2.0),
    ("impact", "gain_per_s"): (0.4, 2.0),
}
PROBE_TRIALS, PROBE_S, PROBE_DRAWS = 8, 10.0, 4  # per activity; fewer pockets hide the pace
LEAST_GAIN = 0.02
Summarise = Callable[[Iterable[Stretch]], np.ndarray]
Distance = Callable[[Mapping[str, np.ndarray]], float]


def _paced(walker: Walker, factor: float) -> Walker:
    """A captured trial keeps its own pace: the population settings are the built-in people's."""
    gait = replace(walker.gait, stride_s=walker.gait.stride_s / factor)
    return replace(walker, gait=gait) if walker.is_builtin and factor != 1 else walker


def calibrate(
    everyone: Sequence[Walker], config: SimulatorSettings, summarise: Summarise, distance: Distance
) -> tuple[SimulatorSettings, list[float]]:
    """The calibrated config, and the distance before and after."""
    config = copy.deepcopy(config)
    cadence, effects = config["builtin"]["population"]["cadence"], config["sensors"]["effects"]
    brief = copy.deepcopy(config)
    brief["augment"].update({"mode": "random", "draws": 1, "duration_s": PROBE_S})
    probes = {}
    for activity in cadence:
        if doing := [walker for walker in everyone if walker.gait.activity == activity]:
            probes[activity] = sorted(doing, key=lambda one: not one.is_builtin)[:PROBE_TRIALS]

    def takes(activity: str, factor: float) -> list[Take]:
        return [take for one in probes[activity] for take in new_takes(_paced(one, factor), brief)]

    def summary(own: list[Take]) -> np.ndarray:
        return summarise(pocket_stretches(own, config, PROBE_DRAWS))

    chosen = {activity: takes(activity, 1.0) for activity in probes}
    summaries = {activity: summary(own) for activity, own in chosen.items()}
    first = best = distance(summaries)
    for activity in (name for name, own in probes.items() if own[0].is_builtin):
        usual, bar = cadence[activity], best * (1 - LEAST_GAIN)
        for factor in CADENCE_FACTORS:
            tried = summaries | {activity: summary(own := takes(activity, factor))}
            if (found := distance(tried)) < min(best, bar):
                best, summaries, chosen[activity] = found, tried, own
                cadence[activity] = round(usual * factor, 3)
    for (effect, key), factors in SENSOR_FACTORS.items():
        usual = kept = effects[effect][key]
        bar = best * (1 - LEAST_GAIN)
        for factor in factors:
            effects[effect][key] = round(usual * factor, 3)
            found = distance({activity: summary(own) for activity, own in chosen.items()})
            if found < min(best, bar):
                best, kept = found, effects[effect][key]
        effects[effect][key] = kept
    return config, [first, best]


def calibrated_takes(
    everyone: Sequence[Walker], config: SimulatorSettings, ran: SimulatorSettings
) -> Iterator[Take]:
    """Only the built-in people whose cadence changed are simulated again."""
    new, old = (each["builtin"]["population"]["cadence"] for each in (config, ran))
    for walker in everyone:
        activity = walker.gait.activity
        paced = _paced(walker, new.get(activity, 1) / old.get(activity, 1))
        yield from stored_takes(walker) if paced is walker else new_takes(paced, config)


def calibrated_values(config: SimulatorSettings) -> dict[str, float]:
    """By their keys in the config."""
    cadence, effects = config["builtin"]["population"]["cadence"], config["sensors"]["effects"]
    return {
        **{f"builtin.population.cadence.{name}": value for name, value in cadence.items()},
        **{f"sensors.effects.{name}.{key}": effects[name][key] for name, key in SENSOR_FACTORS},
    }
