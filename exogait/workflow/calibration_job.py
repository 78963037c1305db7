"""Calibrate the simulator to a fold's real people, and draw pocket windows with the result."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from exogait.core.stretches import Stretch
from exogait.core.windows import Windows
from exogait.models.activity import STUDY
from exogait.models.training.design import SIMULATED
from exogait.models.transfer.gap import Mismatch
from exogait.models.transfer.people import unlabelled
from exogait.models.transfer.plan import task_for
from exogait.sim.dataset.calibration import calibrate, calibrated_takes, calibrated_values
from exogait.sim.dataset.pockets import Walker, pocket_stretches
from exogait.sim.dataset.settings import SimulatorSettings
from exogait.workflow.pocket_jobs import activity_windows


def calibrated_windows(
    everyone: list[Walker], ran: SimulatorSettings, draws: int, real: Windows, fold: int
) -> tuple[Windows, dict[str, Any]]:
    """And what was found: the settings before and after, and how far each was from the real."""
    task = task_for(STUDY, SIMULATED)
    mismatch = Mismatch(task, unlabelled(task, real, fold))

    def summarise(stretches: Iterable[Stretch]) -> np.ndarray:
        return mismatch.summary(activity_windows(stretches).x)

    config, distances = calibrate(everyone, ran, summarise, mismatch)
    windows = activity_windows(
        pocket_stretches(calibrated_takes(everyone, config, ran), config, draws)
    )
    values = {"before": calibrated_values(ran), "after": calibrated_values(config)}
    return windows, {"fold": fold, "distances": distances, **values}
