"""`exogait.windows`."""

from collections.abc import Iterator
from itertools import count
from numbers import Integral

import numpy as np

from exogait.core.errors import InputError
from exogait.core.seeds import generator
from exogait.core.table import PLACES
from exogait.core.windows import slide
from exogait.interface.arguments import GivenSettings, gathered_settings, positive
from exogait.sim.dataset.fresh import wearings
from exogait.sim.dataset.settings import SimulatorSettings
from exogait.workflow.settings import resolve

MOTION_S, LONGEST_S = 26.0, 120.0
SENSORS_PER_MOTION = 48
MIXED_PEOPLE = 3  # at least this many people's windows are shuffled together


def windows(
    worn: str = "pocket",
    seconds: float = 6.4,
    rate_hz: float = 20,
    batch: int = 64,
    seed: int = 0,
    settings: GivenSettings = None,
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """An endless stream of fresh simulated windows with their activities, to train a model on.

    New built-in people are drawn as it goes. Each walks, jogs, climbs, descends, sits and stands
    in their own way, wearing many sensors with their own places and flaws. No window comes twice.

    Args:
        worn: "pocket", "thigh", "waist", "trunk" or "wrist".
        seconds: A window's length.
        rate_hz: Its sampling rate, up to `simulation.rate_hz`, which is 100.
        batch: The number of windows in each batch.
        seed: The same seed gives the same stream.
        settings: Config keys as a dict or a YAML file, such as `sensors.effects`.

    Returns:
        An iterator of (x, y). x is float32 [window, sample, 6]: acceleration with gravity in m/s²,
        then angular velocity in rad/s, in the sensor's axes. y is int64: 0 walking, 1 jogging,
        2 upstairs, 3 downstairs, 4 sitting and 5 standing, all equally common.

    Raises:
        InputError: An argument or a setting cannot be used.
    """
    config = resolve(gathered_settings(settings, {"seed": seed}))
    size = round((positive("seconds", seconds) or 0) * (positive("rate_hz", rate_hz) or 0))
    if worn not in PLACES:
        raise InputError("worn", f"{worn!r} is not one of {', '.join(PLACES)}")
    if not isinstance(batch, Integral) or batch < 1:
        raise InputError("batch", f"must be a whole number above zero, and is {batch!r}")
    if size < 1 or seconds > LONGEST_S:
        raise InputError("seconds", f"must give at least one sample, and be {LONGEST_S:g} at most")
    if rate_hz > config["simulation"]["rate_hz"]:
        raise InputError("rate_hz", "is above simulation.rate_hz; raise that in `settings`")
    return _batches(worn, size, rate_hz, int(batch), config)


def _batches(
    place: str, size: int, rate_hz: float, batch: int, config: SimulatorSettings
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    duration_s = max(1, MOTION_S * rate_hz // size) * size / rate_hz
    x, y = np.zeros((0, size, 6), np.float32), np.zeros(0, np.int64)
    rng = generator(config["seed"], "windows")
    for number in count():
        own = list(
            wearings(f"fresh{number}", [place], SENSORS_PER_MOTION, duration_s, rate_hz, config)
        )
        new = [slide(one.values, size, size) for one in own]
        order = rng.permutation(len(x) + sum(map(len, new)))
        x = np.concatenate([x, *new])[order]
        y = np.append(y, np.repeat([one.activity for one in own], len(new[0])))[order]
        while len(x) >= batch + (MIXED_PEOPLE - 1) * sum(map(len, new)):
            yield x[:batch].copy(), y[:batch].copy()
            x, y = x[batch:], y[batch:]
