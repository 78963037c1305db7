"""Stance and swing of the sensor's own leg, sample by sample, learnt from simulation alone."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from exogait.core.errors import InputError
from exogait.core.seeds import generator
from exogait.core.splits import subject_folds
from exogait.core.stretches import Stretch, read_stretches
from exogait.core.table import acc_columns, gyr_columns, read_meta
from exogait.core.windows import Windows, join, slide, windows_of
from exogait.models.export.folder import Description
from exogait.models.export.writing import score_lines, write_export
from exogait.models.phase.varying import varied
from exogait.models.training import fitting
from exogait.models.training.compact.causal import RATE_HZ, VIEW, causal_features, latest_rows
from exogait.models.training.compact.networks import causal
from exogait.models.training.compact.trainer import Trainer, Weights
from exogait.models.training.design import SIMULATED
from exogait.models.transfer.settings import ExportSettings

SIDES, CLASSES = ("left", "right"), ["swing", "stance"]
COLUMNS = [name for side in SIDES for name in (*acc_columns(f"{side}_thigh"), f"{side}_contact")]
GYROSCOPES = [name for side in SIDES for name in gyr_columns(f"{side}_thigh")]
WINDOW, BATCH, FOLDS = 160, 16, 5
BATCHES_PER_STEP = 3  # the config counts steps of 48 windows
COPIES = {"walking": 4}  # varied ones of each signal; 2 of any other activity
SHOWN_S = 10.0
Legs = list[tuple[Stretch, np.ndarray, np.ndarray]]


def _stretches(tables: Sequence[Path]) -> list[Stretch]:
    return [
        one
        for table in tables
        for one in read_stretches(table, [*COLUMNS, *GYROSCOPES, "is_stepping"])
    ]


def _legs(stretches: Sequence[Stretch], rng: np.random.Generator | None = None) -> Iterator[tuple]:
    """Each thigh's features and its foot's contact. With `rng`, varied copies for training."""
    for stretch, (side, outward) in product(stretches, zip(SIDES, (1, -1), strict=True)):
        if not stretch.has(acc_columns(f"{side}_thigh")) or stretch.activity == "sitting":
            continue
        acc_mps2 = stretch.signal(acc_columns(f"{side}_thigh"), stretch.rate_hz)
        pieces = [(slice(None), acc_mps2, stretch.rate_hz)]
        if rng:
            gyr_radps = stretch.signal(gyr_columns(f"{side}_thigh"), stretch.rate_hz)
            copies = range(COPIES.get(stretch.activity, 2))
            pieces = [
                piece
                for _ in copies
                for piece in varied(acc_mps2, gyr_radps, outward, stretch.rate_hz, rng)
            ]
        for rows, values, rate_hz in pieces:
            contact = stretch.samples[f"{side}_contact"].to_numpy(int)[rows]
            yield (
                stretch,
                causal_features(values, rate_hz),
                contact[latest_rows(len(values), rate_hz)],
            )


def _fit(trainer: Trainer, windows: Windows, steps: int, seed: int) -> Weights:
    rng = generator(seed, "phase")
    batches = rng.integers(len(windows), size=(BATCHES_PER_STEP * steps, BATCH))
    return trainer.fit(trainer.fresh_weights(rng), windows.x, windows.y, batches)


def _result(trainer: Trainer, weights: Weights, legs: Legs, about: Mapping[str, Any]) -> dict:
    """Standing is all stance and would flatter the score, so `accuracy` leaves it out."""
    tallies: dict[str, np.ndarray] = {}
    is_right = []
    for stretch, x, y in legs:
        predicted = trainer.predict(weights, x[None])[0].argmax(axis=1)
        is_right.append(predicted == y)
        scored = np.full(len(y), stretch.activity != "standing")
        if stretch.has(["is_stepping"]):
            rows = latest_rows(len(stretch.samples), stretch.rate_hz)
            scored = stretch.samples["is_stepping"].to_numpy(bool)[rows]
        if scored.any():
            counts = np.bincount(2 * y[scored] + predicted[scored], minlength=4).reshape(2, 2)
            tallies[stretch.subject] = tallies.get(stretch.subject, 0) + counts
            shown = np.column_stack([y, predicted])[scored][: round(SHOWN_S * RATE_HZ)]
    if not tallies:
        return {}
    stepping, every = np.sum(list(tallies.values()), axis=0), np.concatenate(is_right)
    about = {**about, "study": "phase", "model": "causal", "train_on": "sim", "real_subjects": 0}
    shared = {
        **about,
        "protocol": "subject",
        "fold": 0,
        "parameters": trainer.network.count_params(),
    }
    scores = [
        {
            "metric": "accuracy",
            "value": stepping.trace() / stepping.sum(),
            "n_test": stepping.sum(),
        },
        {"metric": "accuracy_with_standing", "value": every.mean(), "n_test": len(every)},
    ]
    details = {"people": 0, "tallies": tallies, "shown": shown, "rate_hz": RATE_HZ}
    return about | details | {"rows": [shared | score for score in scores]}


def run_phase(
    tables: Sequence[Path],
    paired: Sequence[Path],
    settings: ExportSettings,
    seed: int,
    out: Path,
) -> list[dict]:
    """A fifth of the simulated people are left out, of the exported model too."""
    stretches = _stretches(tables)
    parts = [
        windows_of(stretch, *(slide(values, WINDOW, WINDOW // 2) for values in (x, y)))
        for stretch, x, y in _legs(stretches, generator(seed, "phase gains"))
    ]
    if not any(parts):
        raise InputError(
            "phase", "needs a thigh among sensors.sites, and 4 s of augment.duration_s"
        )
    windows = join([part for part in parts if len(part)])
    people = len(set(windows.subject))
    is_tested = (subject_folds(windows.subject, min(FOLDS, people)) == 0) & (people > 1)
    tested = set(windows.subject[is_tested])
    tests = {
        SIMULATED: list(_legs([one for one in stretches if one.subject in tested])),
    }
    for path in paired:
        tests.setdefault(read_meta(path)["dataset"], []).extend(_legs(_stretches([path])))
    fitting.start_afresh(seed)
    trainer = Trainer(causal(windows.x.shape[2], len(CLASSES)), "sparse_categorical_crossentropy")
    models = [
        _fit(trainer, windows[~is_tested], settings["steps"], seed + run)
        for run in range(settings["seeds"])
    ]
    results = [
        result
        for run, weights in enumerate(models)
        for name, legs in tests.items()
        if (result := _result(trainer, weights, legs, {"dataset": name, "seed": seed + run}))
    ]
    card = {
        **settings,
        "title": "Stance and swing of the leg that wears the sensor",
        "site": "front of a thigh, strapped on",
        "train_on": "sim",
        "simulated": f"{(~is_tested).sum():,} windows of {people - len(tested)} people",
        "is_tested_on_real": len(tests) > 1,
        "metric": "accuracy",
        "scores": score_lines(results, "accuracy"),
        "seed": seed,
    }
    about = Description("phase", RATE_HZ, 1, 1, "acceleration", VIEW, "class", CLASSES)
    write_export(out, about, trainer, models[0], windows.x, card)
    return results
