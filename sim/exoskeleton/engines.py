"""Two engines behind one call."""

from dataclasses import replace
from typing import TypedDict

import numpy as np
from scipy.interpolate import make_interp_spline

from exogait.core.errors import InputError
from exogait.sim.body.motion import Motion
from exogait.sim.exoskeleton import dynamic, prescribed
from exogait.sim.exoskeleton.simulation import Simulation

ENGINES = {"prescribed": prescribed.run, "dynamic": dynamic.run}
DEFAULT_ENGINE = "prescribed"
# A replay is compared with force plates, so it is sampled finely and carries no device.
REPLAY_RATE_HZ = 200.0


class SimulationSettings(TypedDict):
    """The config's `simulation` section, which holds the arguments of `simulate`."""

    engine: str
    rate_hz: float
    device_kg: float


def simulate(
    motion: Motion,
    engine: str = DEFAULT_ENGINE,
    rate_hz: float = REPLAY_RATE_HZ,
    device_kg: float = 0.0,
) -> Simulation:
    """Run a motion on the exoskeleton, and give its poses, contact and forces at `rate_hz`.

    The `prescribed` engine follows the motion exactly and finds the forces that it takes. The
    `dynamic` one steps the physics, with motors that track it. `device_kg` is added to the
    wearer's mass.
    """
    if engine not in ENGINES:
        raise InputError(f"engine {engine!r}", f"unknown; choose {' or '.join(ENGINES)}")
    simulation = ENGINES[engine](motion, rate_hz, device_kg)

    def resampled(values: np.ndarray) -> np.ndarray:
        if not values.size or rate_hz == motion.rate_hz:
            return values[: len(simulation.pose)]
        return make_interp_spline(motion.time_s, values, k=5)(simulation.time_s)

    upper, play = resampled(motion.upper), resampled(motion.play)
    return replace(simulation, upper=upper, play=play, sources=motion.sources)
