"""Fitting a Keras network. Importing this imports TensorFlow, which takes seconds."""

import math
import os
from collections.abc import Callable, Mapping
from typing import Any

os.environ.setdefault("TF_CPP_MIN_LOG_LEVEL", "2")
# Snakemake gives a job's threads in OMP_NUM_THREADS, which TensorFlow's own pools do not heed.
os.environ.setdefault("TF_NUM_INTRAOP_THREADS", os.environ.get("OMP_NUM_THREADS", "0"))
os.environ.setdefault("TF_NUM_INTEROP_THREADS", "1")

import keras
import numpy as np

from datasets.splits import Split
from models.study import Study

STEPS_PER_CALL = 16  # small networks spend more time between steps than in them
WARM_UP_SHARE = 0.05
PREDICTION_BATCH = 256


def set_seed(seed: int) -> None:
    keras.utils.set_random_seed(seed)


def fit_network(
    network: keras.Model,
    study: Study,
    split: Split,
    settings: Mapping[str, Any],
    on_epoch: Callable[[int, dict], None],
) -> dict[str, list[float]]:
    """Gives the learning curves. The validation windows are used only to stop, if at all."""
    batches = math.ceil(len(split.train) / settings["batch_size"])
    rate: Any = settings["learning_rate"]
    if settings["anneal"]:
        steps = settings["epochs"] * batches
        warm_up = math.ceil(WARM_UP_SHARE * steps)
        rate = keras.optimizers.schedules.CosineDecay(
            rate / 10, max(1, steps - warm_up), warmup_target=rate, warmup_steps=warm_up
        )
    optimizer = type(keras.optimizers.get(study.optimizer["class_name"]))
    network.compile(
        optimizer(rate, **study.optimizer["config"]),
        study.loss,
        metrics=["accuracy"] if "crossentropy" in study.loss else [],
        steps_per_execution=STEPS_PER_CALL,
        jit_compile=False,
    )
    callbacks = [keras.callbacks.LambdaCallback(on_epoch_end=on_epoch)]
    if study.patience:
        callbacks.append(
            keras.callbacks.EarlyStopping(patience=study.patience, restore_best_weights=True)
        )
    history = network.fit(
        split.train.x,
        split.train.y,
        batch_size=settings["batch_size"],
        epochs=settings["epochs"],
        validation_data=(split.validation.x, split.validation.y),
        validation_batch_size=PREDICTION_BATCH,
        callbacks=callbacks,
        verbose=0,
    )
    return history.history


def predict(network: keras.Model, x: np.ndarray) -> np.ndarray:
    return network.predict(x, batch_size=PREDICTION_BATCH, verbose=0)
