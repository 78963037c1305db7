"""Train the activity model for one wearing place, on simulated sensors alone."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import signal
from scipy.spatial.transform import Rotation
from sklearn.metrics import f1_score

from exogait.core.seeds import generator
from exogait.core.table import EVERYDAY_ACTIVITIES
from exogait.models.export.folder import Description
from exogait.models.export.writing import write_export
from exogait.models.training import fitting
from exogait.models.training.compact.frames import unit
from exogait.models.training.compact.networks import compact
from exogait.models.training.compact.trainer import Trainer, Weights
from exogait.models.training.compact.worn import (
    ALWAYS_UPRIGHT,
    AN_AXIS,
    FROM_WALKING,
    UNKNOWN,
    VIEW,
    as_worn,
)

RATE_HZ, WINDOW, STRIDE = 20.0, 128, 64
BATCH, MOST_EXAMPLES = 48, 40_000
TESTED_ONE_IN = 10
WITHOUT_GYROSCOPE_SHARE = 0.45
PACE_SPREAD, GAIN_SPREAD = 0.06, 0.15
# Real sensors shake in ways of their own. This is the most, as a share of the movement.
COLOUR_SPREAD, DELAY_SPREAD_RAD = 0.5, 0.5  # at 10 Hz, and less below
MOST_SHAKING, SHAKING_HZ = 0.5, (2.0, 9.5)

# How far the way up may be from the true one, per axis: where `predict` assumes one of the sensor's
# axes, and where it takes it from walking, in which a body leans and a limb swings.
AXIS_ERROR_DEG = 16.0
WALKING_ERROR_DEG = {"pocket": 16.0, "thigh": 9.0, "waist": 6.0, "trunk": 6.0, "wrist": 14.0}


@dataclass(frozen=True)
class Wearings:
    """Simulated sensors at one place: a row each."""

    x: np.ndarray  # [sensor, sample, 6]
    y: np.ndarray
    up: np.ndarray
    subject: np.ndarray
    rate_hz: float

    @classmethod
    def load(cls, paths: list[Path]) -> "Wearings":
        """In an order that does not depend on how they were batched."""
        files = [dict(np.load(path)) for path in paths]
        rows = [
            np.concatenate([one[name] for one in files]) for name in ("x", "y", "up", "subject")
        ]
        order = np.argsort(rows[3], kind="stable")
        x, y, up, subject = (values[order] for values in rows)
        return cls(x, y, up, subject, float(files[0]["rate_hz"]))


def examples(
    wearings: Wearings, rows: np.ndarray, place: str, rng: np.random.Generator
) -> np.ndarray:
    """A network's input for each of the rows, each varied in its own way."""
    count = len(rows)
    pace = wearings.rate_hz / RATE_HZ * rng.lognormal(0, PACE_SPREAD, (count, 1)).clip(0.8, 1.2)
    first = rng.random((count, 1)) * (wearings.x.shape[1] - 1 - pace * WINDOW)
    fine = signal.resample_poly(wearings.x[rows], 2, 1, axis=1, padtype="mean")
    x = fine[np.arange(count)[:, None], np.rint(2 * (first + pace * np.arange(WINDOW))).astype(int)]
    rest = x.mean(axis=1, keepdims=True)
    motion = (
        (x - rest)
        * rng.lognormal(0, GAIN_SPREAD, (count, 1, 1))
        * rng.lognormal(0, GAIN_SPREAD, (count, 1, 6))
    )
    motion = _coloured(motion, rng)
    band = signal.butter(1, SHAKING_HZ, "band", fs=RATE_HZ, output="sos")
    shaking = signal.sosfilt(band, rng.standard_normal(x.shape, np.float32), axis=1)
    for axes in (slice(0, 3), slice(3, 6)):
        size = np.linalg.norm(motion[:, :, axes], axis=2, keepdims=True)
        motion[:, :, axes] += (
            shaking[:, :, axes] * size * rng.uniform(0, MOST_SHAKING, (count, 1, 1))
        )
    x = rest + motion
    x[rng.random(count) < WITHOUT_GYROSCOPE_SHARE, :, 3:] = 0
    ways = (UNKNOWN, FROM_WALKING) if place in ALWAYS_UPRIGHT else (AN_AXIS, FROM_WALKING)
    how_known = rng.choice(ways, count)
    error_deg = np.where(how_known == AN_AXIS, AXIS_ERROR_DEG, WALKING_ERROR_DEG[place])
    errors = Rotation.from_rotvec(rng.normal(size=(count, 3)) * error_deg[:, None], degrees=True)
    return as_worn(x, unit(errors.apply(wearings.up[rows])), how_known)


def _coloured(motion: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Clothes, straps and bodies pass some frequencies better and later than others."""
    spectrum = np.fft.rfft(motion, axis=1)
    share = np.linspace(0, 1, spectrum.shape[1])
    waves = np.cos(np.pi * np.outer(share, np.arange(4))) * np.sqrt(share)[:, None] / 2
    sizes = rng.normal(size=(2, len(motion), 4, 1)) + 0.5 * rng.normal(size=(2, len(motion), 4, 6))
    gain = np.exp(waves @ (COLOUR_SPREAD * sizes[0] + 1j * DELAY_SPREAD_RAD * sizes[1]))
    return np.fft.irfft(spectrum * gain, axis=1)


def train(
    wearings: Wearings, trained: np.ndarray, place: str, steps: int, rng: np.random.Generator
) -> tuple[Trainer, Weights, np.ndarray]:
    """The trainer and its weights, with the inputs that it was trained on."""
    rows = rng.choice(trained, min(steps * BATCH // 3, MOST_EXAMPLES))
    x = np.concatenate(
        [
            examples(wearings, part, place, rng)
            for part in np.array_split(rows, len(rows) // 2000 + 1)
        ]
    )
    network = compact(x.shape[1:], len(EVERYDAY_ACTIVITIES), "softmax", is_timed=False)
    trainer = Trainer(network, "sparse_categorical_crossentropy")
    batches = rng.integers(len(rows), size=(steps, BATCH))
    return trainer, trainer.fit(trainer.fresh_weights(rng), x, wearings.y[rows], batches), x


def export_worn(
    place: str, files: list[Path], steps: int, preset: str, seed: int, out: Path
) -> None:
    """Train the place's model and write its folder. A tenth of the people are kept for its card."""
    wearings, rng = Wearings.load(files), generator(seed, "worn", place)
    is_tested = wearings.subject % TESTED_ONE_IN == TESTED_ONE_IN - 1
    rows, trained = np.flatnonzero(is_tested), np.flatnonzero(~is_tested)
    fitting.start_afresh(seed)
    trainer, weights, x = train(wearings, trained, place, steps, rng)
    scores = []
    if len(rows):
        predicted = trainer.predict(weights, examples(wearings, rows, place, rng)).argmax(axis=1)
        score = f1_score(wearings.y[rows], predicted, average="macro")
        scores.append(("held-out simulated people", "sim", f"{score:.3f}"))
    classes = list(EVERYDAY_ACTIVITIES)
    about = Description(
        "activity", RATE_HZ, WINDOW, STRIDE, "acceleration", VIEW, "class", classes, place
    )
    card = {
        "title": "Six everyday activities",
        "site": place,
        "train_on": "sim",
        "simulated": f"{len(trained):,} sensors on {len(set(wearings.subject[trained]))} people",
        "metric": "macro_f1",
        "scores": scores,
        "preset": preset,
        "seed": seed,
    }
    write_export(out, about, trainer, weights, x, card)
