"""What the interface's functions share: their paths and settings, and the tables that they give."""

import json
import math
import os
from collections.abc import Mapping
from numbers import Real
from pathlib import Path
from typing import Any

import pandas as pd

from exogait.core.errors import InputError
from exogait.core.table import Recording, stored_meta
from exogait.workflow.settings import Settings, check, merged, read_yaml

PathLike = str | os.PathLike[str]
GivenSettings = Mapping[str, Any] | PathLike | None


def as_path(name: str, value: PathLike) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise InputError(name, f"must be a path, and is {type(value).__name__}")
    return Path(value).expanduser()


def positive(name: str, value: float | None) -> float | None:
    if value is not None and not (isinstance(value, Real) and 0 < value < math.inf):
        raise InputError(name, f"must be a number above zero, and is {value!r}")
    return None if value is None else float(value)


def gathered_settings(*layers: GivenSettings) -> Settings:
    """Each layer is a dict of config keys, a file of them, or None, and overrules those before."""
    settings: Settings = {}
    for layer in layers:
        if isinstance(layer, Mapping):
            settings = merged(settings, check(layer, "settings"))
        elif layer is not None:
            path = as_path("settings", layer)
            settings = merged(settings, check(read_yaml(path), path))
    return settings


def as_frame(recording: Recording) -> pd.DataFrame:
    """With the metadata in `.attrs`, just as a stored table gives it back."""
    recording.samples.attrs = json.loads(json.dumps(stored_meta(recording)))
    return recording.samples
