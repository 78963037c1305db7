"""One training run, from merged windows to scores."""

import pkgutil
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.metrics import confusion_matrix

from datasets.files import read_json, replacing
from datasets.scaling import match_real_range, standardise
from datasets.seeds import generator
from datasets.splits import Split, random_split, subject_split
from datasets.windows import Windows
from models.studies import STUDIES, Run
from models.study import SIMULATED, Protocol

PROGRESS_S = 20.0
METRIC_COLUMNS = [
    *("study", "dataset", "model", "protocol", "train_on", "real_subjects", "fold", "seed"),
    *("metric", "value", "n_test", "parameters"),
]


def split_for(windows: Windows, protocol: Protocol, fold: int, seed: int) -> Split:
    """Simulated data alone is always split by person: a leak there would compare with nothing."""
    if protocol.test_share is None or windows.simulated.all():
        split = subject_split(windows, fold, protocol.folds, protocol.validation_share, seed)
    else:
        split = random_split(windows, protocol.validation_share, protocol.test_share, seed)
    return standardise(match_real_range(split) if protocol.matches_real_range else split)


def train_and_score(
    run: Run, windows: Windows, settings: Mapping[str, Any], seed: int, say: Callable[[str], None]
) -> dict[str, Any]:
    study = STUDIES[run.study]
    protocol, model = study.protocols[run.protocol], study.models[run.model]
    seed += run.repeat
    # Every model of a fold and repeat gets the same split.
    own_seed = int(generator(seed, run.study, run.protocol, run.fold).integers(2**31))
    split = split_for(windows, protocol, run.fold, own_seed)
    options = settings["options"]
    result: dict[str, Any] = {"run": asdict(run), "parameters": None, "n_train": len(split.train)}
    said_s = started_s = time.perf_counter()
    if model.is_network:
        from models import training

        def on_epoch(epoch: int, logs: dict) -> None:
            nonlocal said_s
            if time.perf_counter() - said_s > PROGRESS_S:
                said_s = time.perf_counter()
                say(f"{run}: epoch {epoch + 1}/{settings['epochs']}, loss {logs['loss']:.3f}")

        training.set_seed(own_seed)
        network = model.build(windows.x.shape[1:], len(protocol.classes), **options)
        result["history"] = training.fit_network(network, study, split, settings, on_epoch)
        result["parameters"] = network.count_params()
        predicted = training.predict(network, split.test.x).argmax(axis=1)
    else:
        estimator = model.build(own_seed, **options).fit(split.train.x, split.train.y)
        predicted = estimator.predict(split.test.x)
    result["seconds"] = time.perf_counter() - started_s
    labels = range(len(protocol.classes))
    result["confusion"] = confusion_matrix(split.test.y, predicted, labels=labels)
    result["rows"] = _rows(run, split, predicted, seed, result["parameters"])
    return result


def _rows(
    run: Run, split: Split, predicted: np.ndarray, seed: int, parameters: int | None
) -> list[dict]:
    """Where the test windows are of both kinds, the real ones are also scored alone."""
    study, test, simulated = STUDIES[run.study], split.test, split.train.simulated
    subsets = {run.dataset: np.ones(len(test), bool)}
    if run.dataset != SIMULATED and test.simulated.any():
        subsets = {f"{run.dataset}+{SIMULATED}": subsets[run.dataset], run.dataset: ~test.simulated}
    shared = {
        **asdict(run),
        "train_on": "sim" if simulated.all() else "mixed" if simulated.any() else "real",
        "real_subjects": 0 if simulated.all() else "all",
        "seed": seed,
        "parameters": parameters,
    }
    score = pkgutil.resolve_name(study.metrics)
    return [
        shared | {"dataset": name, "metric": metric, "value": value, "n_test": int(rows.sum())}
        for name, rows in subsets.items()
        for metric, value in score(
            test[rows], predicted[rows], study.protocols[run.protocol]
        ).items()
    ]


def write_metrics(results: Sequence[Path], out: Path) -> None:
    rows = [row for path in results for row in read_json(path)["rows"]]
    table = pd.DataFrame(rows, columns=METRIC_COLUMNS).astype({"parameters": "Int64"})
    with replacing(out) as scratch:
        table.to_csv(scratch, index=False)
