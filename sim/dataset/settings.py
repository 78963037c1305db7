"""The sections of the config that bear on simulated signals."""

from typing import TypedDict

from exogait.sim.dataset.catalogue import BuiltinSettings
from exogait.sim.exoskeleton.engines import SimulationSettings
from exogait.sim.gait.augment import AugmentSettings
from exogait.sim.sensors.tables import SensorSettings


class SimulatorSettings(TypedDict):
    seed: int
    builtin: BuiltinSettings
    augment: AugmentSettings
    simulation: SimulationSettings
    sensors: SensorSettings
