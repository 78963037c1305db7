"""Which variants of a gait to make."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np

from exogait.core.seeds import generator
from exogait.sim.gait.curves import STAIRS
from exogait.sim.gait.synthesis import Variant

TURNING_ACTIVITIES = ("walking", "jogging", "backward")


def variants(settings: Mapping[str, Any], activity: str, seed: int, name: str) -> list[Variant]:
    """From the config's `augment` section: a grid over both ranges, or draws within them."""
    ranges = np.array([settings["cadence_range"], settings["stride_range"]])
    if settings["mode"] == "grid":
        spaced = np.linspace(-1, 1, settings["grid_steps"]) * (settings["grid_steps"] > 1)
        changes = list(product(*(np.unique(spaced * reach) for reach in ranges)))
    else:
        rng = generator(seed, name, "variants")
        changes = list(rng.uniform(-1, 1, (settings["draws"], 2)) * ranges)
    chances = generator(seed, name, "turns").random(len(changes))
    return [
        Variant(
            float(1 + cadence),
            float(1 + stride),
            float(np.radians(settings["noise_deg"])),
            bool(activity in TURNING_ACTIVITIES and chance < settings["turning_share"]),
            bool(activity in STAIRS and chance < settings["stairs"]["landing_share"]),
            settings["stairs"]["wander"] if activity in STAIRS else 0.0,
        )
        for (cadence, stride), chance in zip(changes, chances, strict=True)
    ]
