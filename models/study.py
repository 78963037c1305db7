"""What a study declares. Nothing here, or in a declaration, imports TensorFlow."""

import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

SIMULATED = "simulated"


@dataclass(frozen=True)
class Model:
    """`builder` is `module:function`.

    For a network it takes the input shape, the number of outputs and `options`, and gives a Keras
    model. Otherwise it takes a seed and `options`, and gives something with `fit` and `predict`.
    """

    builder: str
    is_network: bool = True
    options: Mapping[str, Any] = field(default_factory=dict)
    paper_score: float | None = None  # on the study's headline metric

    def build(self, *arguments: Any, **options: Any) -> Any:
        return pkgutil.resolve_name(self.builder)(*arguments, **{**self.options, **options})


@dataclass(frozen=True)
class Protocol:
    """With `test_share`, windows are split at random; otherwise people are, into `folds`."""

    window: int
    stride: int
    classes: tuple[str, ...] = ()
    test_share: float | None = None
    validation_share: float = 0.1
    folds: int = 5
    matches_real_range: bool = False
    note: str = ""


@dataclass(frozen=True)
class Study:
    """`data` names the module with the study's `COLUMNS` and `cut(stretches, protocol)`."""

    name: str
    title: str
    datasets: tuple[str, ...]
    data: str
    rate_hz: float
    channels: int
    protocols: Mapping[str, Protocol]
    models: Mapping[str, Model]
    loss: str
    optimizer: Mapping[str, Any]
    metrics: str  # `module:function` from test windows, predictions and protocol to scores
    headline: str
    patience: int | None = None
