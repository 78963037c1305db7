"""Where the simulator and the activity task meet, since neither may import the other."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from exogait.core.stretches import Stretch
from exogait.core.windows import Windows
from exogait.models.activity import ACTIVITIES, STUDY
from exogait.models.training.design import SIMULATED
from exogait.models.training.merging import SIMULATED_DATA, windows_from
from exogait.models.transfer.gap import Mismatch
from exogait.models.transfer.people import unlabelled
from exogait.models.transfer.plan import task_for
from exogait.sim.dataset.calibration import calibrate, calibrated_takes, calibrated_values
from exogait.sim.dataset.pockets import Walker, pocket_stretches, takes_under, walkers
from exogait.sim.dataset.settings import SimulatorSettings


def walkers_of(inputs: Any) -> list[Walker]:
    return walkers([*map(Path, inputs.gaits)], [*map(Path, inputs.simulations)], ACTIVITIES)


def _windows(stretches: Iterable[Stretch]) -> Windows:
    return windows_from(task_for(STUDY, SIMULATED), stretches, SIMULATED_DATA)


def pocket_windows(
    everyone: list[Walker], config: SimulatorSettings, ran: SimulatorSettings, draws: int
) -> Windows:
    return _windows(pocket_stretches(takes_under(everyone, config, ran), config, draws))


def calibrated_windows(
    everyone: list[Walker], ran: SimulatorSettings, draws: int, real: Windows, fold: int
) -> tuple[Windows, dict[str, Any]]:
    """And what was found: the settings before and after, and how far each was from the real."""
    task = task_for(STUDY, SIMULATED)
    mismatch = Mismatch(task, unlabelled(task, real, fold))

    def summarise(stretches: Iterable[Stretch]) -> np.ndarray:
        return mismatch.summary(_windows(stretches).x)

    config, distances = calibrate(everyone, ran, summarise, mismatch)
    windows = _windows(pocket_stretches(calibrated_takes(everyone, config, ran), config, draws))
    values = {"before": calibrated_values(ran), "after": calibrated_values(config)}
    return windows, {"fold": fold, "distances": distances, **values}
