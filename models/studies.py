"""The studies, and the training runs that a config asks of them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

from models import activity
from models.study import SIMULATED

STUDIES = {study.name: study for study in (activity.STUDY,)}


@dataclass(frozen=True)
class Run:
    study: str
    dataset: str
    protocol: str
    model: str
    fold: int
    repeat: int

    @classmethod
    def named(cls, fold: str, repeat: str, **names: str) -> "Run":
        return cls(fold=int(fold), repeat=int(repeat), **names)

    def __str__(self) -> str:
        what = f"{self.study} {self.model} on {self.dataset}"
        return f"{what} ({self.protocol}, fold {self.fold}, repeat {self.repeat})"


def runs(name: str, settings: Mapping[str, Any], present: Collection[str]) -> list[Run]:
    """On each of the study's real datasets that is present, or else on simulated people."""
    study = STUDIES[name]
    datasets = [dataset for dataset in study.datasets if dataset in present] or [SIMULATED]
    planned = []
    for dataset, protocol, model in product(datasets, settings["protocols"], settings["models"]):
        is_random = study.protocols[protocol].test_share is not None
        folds = 1 if is_random else min(settings["folds"], study.protocols[protocol].folds)
        repeats = range(settings["repeats"][protocol])
        planned += [
            Run(name, dataset, protocol, model, *pair) for pair in product(range(folds), repeats)
        ]
    return planned
