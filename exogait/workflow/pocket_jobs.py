"""Where the simulator and the activity task meet, since neither may import the other."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from exogait.core.stretches import Stretch
from exogait.core.windows import Windows
from exogait.models.activity import ACTIVITIES, STUDY
from exogait.models.training.design import SIMULATED
from exogait.models.training.merging import SIMULATED_DATA, windows_from
from exogait.models.transfer.plan import task_for
from exogait.sim.dataset.pockets import Walker, pocket_stretches, takes_under, walkers
from exogait.sim.dataset.settings import SimulatorSettings


def walkers_of(inputs: Any) -> list[Walker]:
    return walkers([*map(Path, inputs.gaits)], [*map(Path, inputs.simulations)], ACTIVITIES)


def activity_windows(stretches: Iterable[Stretch]) -> Windows:
    return windows_from(task_for(STUDY, SIMULATED), stretches, SIMULATED_DATA)


def pocket_windows(
    everyone: list[Walker], config: SimulatorSettings, ran: SimulatorSettings, draws: int
) -> Windows:
    return activity_windows(pocket_stretches(takes_under(everyone, config, ran), config, draws))
