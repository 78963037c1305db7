"""An exported model's folder (docs/formats.md). Running one needs LiteRT, but not TensorFlow."""

from dataclasses import asdict, dataclass
from pathlib import Path

from exogait.core.errors import InputError
from exogait.core.files import read_bytes, read_json, sha256, write_json
from exogait.core.table import CODE_VERSION

FORMAT_VERSION = 1
DESCRIPTION, LITERT, KERAS, CARD = "model.json", "model.tflite", "model.keras", "model_card.md"


@dataclass(frozen=True)
class Description:
    """The preprocessing. `signal` is a key of SIGNALS, and `view` and `target` make a Reading."""

    study: str
    rate_hz: float
    window: int
    stride: int
    signal: str
    view: str
    target: str
    classes: list[str]

    def save(self, folder: Path) -> None:
        versions = {"format_version": FORMAT_VERSION, "code_version": CODE_VERSION}
        content = {**versions, "litert_sha256": sha256(folder / LITERT), **asdict(self)}
        write_json(folder / DESCRIPTION, content, indent=1)


def load(model: Path) -> tuple[Description, bytes]:
    """`model` is the folder, or any file in it."""
    folder = model.parent if model.is_file() else model
    if not (folder / DESCRIPTION).is_file():
        raise InputError(model, "is no exported model; give a folder like results/export/activity")
    content = read_json(folder / DESCRIPTION)
    try:
        if content["format_version"] > FORMAT_VERSION:
            raise InputError(model, f"is in format {content['format_version']}; upgrade exogait")
        description = Description(*(content[name] for name in Description.__annotations__))
        digest = content["litert_sha256"]
    except (KeyError, TypeError) as error:
        raise InputError(folder / DESCRIPTION, f"is damaged ({error!r}); copy it again") from None
    network = read_bytes(folder / LITERT)
    if sha256(folder / LITERT) != digest:
        raise InputError(folder / LITERT, f"is not the file that {DESCRIPTION} describes")
    return description, network
