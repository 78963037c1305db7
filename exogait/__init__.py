"""From gait captures to simulated wearable-sensor data, and from recordings to labels.

    import exogait

    table = exogait.simulate("walk.c3d")                    # one capture, as it was recorded
    tables = exogait.generate(["walk.c3d"], variants=10)    # training data made from it
    batches = exogait.windows(worn="wrist")                 # endless labelled windows
    recording = exogait.read_recording("phone.csv")         # a real sensor's file
    labels = exogait.predict("results/export/activity", recording)

Tables are pandas DataFrames, with their metadata in `.attrs`. A mistake in a file or an argument
raises InputError. Nothing is printed: notes go to the logger "exogait".

These names are the whole interface (docs/python.md). Every submodule is internal.
"""

import importlib
import logging
from typing import TYPE_CHECKING

from exogait.core.errors import InputError
from exogait.core.places import ROOT as ROOT
from exogait.moved import answer_to_old_names

# Each function is loaded when it is first asked for, so that importing exogait is quick.
_HOMES = {
    "generate": "generating",
    "predict": "recordings",
    "read_recording": "recordings",
    "simulate": "simulating",
    "windows": "streaming",
}
__all__ = ["InputError", "generate", "predict", "read_recording", "simulate", "windows"]

if TYPE_CHECKING:
    from exogait.interface.generating import generate
    from exogait.interface.recordings import predict, read_recording
    from exogait.interface.simulating import simulate
    from exogait.interface.streaming import windows
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'exogait' has no attribute {name!r}")
        return getattr(importlib.import_module(f"exogait.interface.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__


logging.getLogger(__name__).addHandler(logging.NullHandler())
answer_to_old_names()
