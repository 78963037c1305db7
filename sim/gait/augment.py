"""Which variants of a gait to make, and making them."""

from collections.abc import Iterator
from itertools import product
from typing import Literal, NamedTuple, TypedDict

import numpy as np

from exogait.core.notes import note
from exogait.core.seeds import generator
from exogait.sim.body.motion import Motion
from exogait.sim.gait.curves import STAIRS, Gait
from exogait.sim.gait.synthesis import OutOfReachError, Variant, synthesise

TURNING_ACTIVITIES = ("walking", "jogging", "backward")


class StairSettings(TypedDict):
    landing_share: float
    wander: float


class AugmentSettings(TypedDict):
    """The config's `augment` section."""

    mode: Literal["random", "grid"]
    draws: int
    grid_steps: int
    cadence_range: float
    stride_range: float
    noise_deg: float
    turning_share: float
    stairs: StairSettings
    duration_s: float


class VariedMotion(NamedTuple):
    name: str
    variant: Variant
    motion: Motion


def varied_motions(
    gait: Gait, settings: AugmentSettings, seed: int, name: str, *, skip_unreachable: bool = False
) -> Iterator[VariedMotion]:
    """A long motion for each variant of the trial called `name`, named NAME-v0, NAME-v1 and so on.

    A stride that the legs cannot cover raises OutOfReachError, unless it is to be skipped.
    """
    for index, variant in enumerate(variants(settings, gait.activity, seed, name)):
        own_name = f"{name}-v{index}"
        try:
            motion = synthesise(gait, variant, settings["duration_s"], generator(seed, own_name))
        except OutOfReachError as error:
            if not skip_unreachable:
                raise
            note(f"{own_name} is left out: {error}")
        else:
            yield VariedMotion(own_name, variant, motion)


def variants(settings: AugmentSettings, activity: str, seed: int, name: str) -> list[Variant]:
    """A grid over the ranges of cadence and stride, or random draws within them."""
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
