"""The whole config's type. Each section's lies beside the code that uses it."""

from exogait.models.training.settings import StudySettings
from exogait.models.transfer.settings import TransferSettings
from exogait.sim.dataset.settings import SimulatorSettings
from exogait.sim.gait.scenarios import SessionSettings
from exogait.sim.mocap.batch import MocapSettings
from exogait.sim.validation.run import ValidationSettings


class Config(SimulatorSettings):
    """Every key of config.yaml, once the preset and the user's settings are merged in."""

    preset: str
    studies: list[str]
    data: str
    out: str
    downloads: str | None
    batches: int
    mocap: MocapSettings
    scenarios: dict[str, SessionSettings]
    validation: ValidationSettings
    transfer: TransferSettings
    training: dict[str, StudySettings]
