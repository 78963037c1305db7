"""A training job, from merged windows to scores."""

import hashlib
import json
import shutil
import time
from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from exogait.core.files import read_json, write_json
from exogait.core.seeds import generator
from exogait.core.splits import Split, fold_count, random_split, stretch_split, subject_split
from exogait.core.windows import Windows, thin, thin_by_stretch
from exogait.models.studies.jobs import STUDIES, Job, study_fingerprint
from exogait.models.training.design import SIMULATED
from exogait.models.training.settings import RunSettings
from exogait.models.training.task import Task

PROGRESS_S = 20.0


def run_resumably(
    job: Job,
    windows: Path,
    settings: RunSettings,
    seed: int,
    say: Callable[[str], None],
    kept: Path,
    out: Path,
) -> None:
    """What a killed attempt left in `kept` is used only with the same data, settings and code."""
    code = study_fingerprint(job.study, __name__, STUDIES[job.study].model(job.model).module)
    digest = hashlib.sha256(json.dumps([settings, seed, code]).encode())
    loaded = Windows.load(windows)
    for values in vars(loaded).values():
        digest.update(np.ascontiguousarray(values).data)
    write_json(out, run_job(job, loaded, settings, seed, say, kept / digest.hexdigest()[:24]))
    shutil.rmtree(kept, ignore_errors=True)


def run_job(
    job: Job,
    windows: Windows,
    settings: RunSettings,
    seed: int,
    say: Callable[[str], None],
    kept: Path | None = None,
) -> list[dict]:
    """Train and score one model on its share of the folds and repeats.

    Gives a result per run: its `rows` of metrics.csv, and what the report plots. `say` is given a
    line of progress now and then. Finished runs and epochs are saved in `kept`, to go on from.
    """
    task = STUDIES[job.study].start(job.case, job.protocol, settings["stride"])
    folds = min(settings["folds"], fold_count(windows, task.protocol.folds))
    runs = list(
        product(range(folds if task.protocol.unit == "subject" else 1), range(settings["repeats"]))
    )
    if windows.simulated.all():  # a leak between simulated windows would compare with nothing
        task.protocol = replace(task.protocol, unit="subject")
    said_s = time.perf_counter()

    def progress(message: str) -> None:
        nonlocal said_s
        if time.perf_counter() - said_s > PROGRESS_S:
            said_s = time.perf_counter()
            say(f"{job}, {message}")

    results = []
    for fold, repeat in runs[job.part :: settings["parts"]]:
        done = kept and kept / f"{fold}-{repeat}.json"
        if done and done.exists():
            results.append(read_json(done))
            continue
        checkpoint, is_first = done and done.with_suffix(".npz"), not fold + repeat
        results.append(
            _run(job, task, windows, fold, seed + repeat, settings, progress, is_first, checkpoint)
        )
        if done:
            write_json(done, results[-1])
    return results


def split_for(
    task: Task,
    windows: Windows,
    fold: int,
    seed: int,
    most_windows: int | None,
    most_test_windows: int | None = None,
) -> Split:
    """One fold's training, validation and test windows, thinned to the limits and scaled."""
    protocol, rng = task.protocol, np.random.default_rng(seed)
    if protocol.unit == "subject":
        split = subject_split(windows, fold, protocol.folds, protocol.validation_share, seed)
    else:
        deal = random_split if protocol.unit == "window" else stretch_split
        split = deal(windows, protocol.validation_share, protocol.test_share, seed)
    if most_windows:
        train = thin(split.train, most_windows, rng, by_class=False)
        split = Split(
            train, thin(split.validation, most_windows // 8, rng, by_class=False), split.test
        )
    if most_test_windows:
        test = thin_by_stretch(split.test, most_test_windows, generator(seed, "test"))
        split = replace(split, test=test)
    return task.prepare(split, rng)


def _run(
    job: Job,
    task: Task,
    windows: Windows,
    fold: int,
    seed: int,
    settings: RunSettings,
    progress: Callable[[str], None],
    is_first: bool,
    checkpoint: Path | None,
) -> dict[str, Any]:
    # Every model of a fold and seed gets the same split.
    own_seed = int(generator(seed, job.study, job.protocol, fold).integers(2**31))
    split, model = (
        split_for(
            task,
            windows,
            fold,
            own_seed,
            settings["most_windows"],
            settings.get("most_test_windows"),
        ),
        task.study.model(job.model),
    )
    train, validation, (test_x, _) = (
        task.examples(job.model, part) for part in vars(split).values()
    )
    result: dict[str, Any] = {"job": asdict(job), "fold": fold, "n_train": len(split.train)}
    network, measured, started_s = None, {}, time.process_time()
    if model.is_network:
        from exogait.models.training import fitting

        def on_epoch(epoch: int, logs: dict) -> None:
            progress(
                f"fold {fold}: epoch {epoch + 1}/{settings['epochs']}, loss {logs['loss']:.3f}"
            )

        fitting.start_afresh(own_seed)
        network = model.build(test_x.shape[1:], task.outputs(), **settings["options"])
        fitting.compile_network(network, task.study, model, settings, len(split.train))
        result["history"] = fitting.fit(
            network, train, validation, settings, task.study.patience, on_epoch, checkpoint
        )
        predicted = task.decode(job.model, fitting.predict(network, test_x), split.test)
        if is_first and job.model in task.study.models:
            measured = task.measure(job.model, network, split)
    else:
        predicted = model.build(own_seed, **settings["options"]).fit(*train).predict(test_x)
    shared = {
        **asdict(job),
        "train_on": _kind(split.train.simulated),
        "real_subjects": 0 if split.train.simulated.all() else "all",
        "fold": fold,
        "seed": seed,
        "parameters": network.count_params() if network else None,
    }
    result["rows"] = [
        shared | row for row in _scores(job.case, task, split.test, predicted, measured)
    ]
    result["cpu_s"] = time.process_time() - started_s
    return result | task.details(job.model, network, split.test, predicted)


def _kind(simulated: np.ndarray) -> str:
    return "sim" if simulated.all() else "mixed" if simulated.any() else "real"


def _scores(
    case: str, task: Task, test: Windows, predicted: np.ndarray, measured: Mapping[str, float]
) -> list[dict]:
    """Where the test windows are of both kinds, the real ones are also scored alone."""
    subsets = {case: np.ones(len(test), bool)}
    if _kind(test.simulated) == "mixed":
        subsets = {f"{case}+{SIMULATED}": subsets[case], case: ~test.simulated}
    return [
        {"dataset": name, "metric": metric, "value": value, "n_test": int(rows.sum())}
        for name, rows in subsets.items()
        for metric, value in {
            **task.score(test[rows], predicted[rows]),
            **(measured if rows.all() else {}),
        }.items()
    ]
