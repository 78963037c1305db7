"""Every model's size at its paper's input."""

import numpy as np
import pandas as pd

from exogait.core.windows import Windows
from exogait.models.studies.jobs import STUDIES
from exogait.models.training.task import Task

TARGET_COLUMNS = 4  # as many as any task has


def paper_task(study: str) -> Task:
    return STUDIES[study].start(next(iter(STUDIES[study].cases)), "paper")


def input_shape(task: Task, model: str) -> tuple[int, ...]:
    x, y = np.zeros((1, task.protocol.window, task.study.channels)), np.zeros((1, TARGET_COLUMNS))
    return task.examples(model, Windows(x, y, *np.zeros((4, 1))))[0].shape[1:]


def model_sizes() -> pd.DataFrame:
    """A model that is not a network has no fixed number of parameters, and is left blank."""
    from exogait.models.training import fitting  # it quietens TensorFlow

    rows = []
    for name, study in STUDIES.items():
        task = paper_task(name)
        for model_name, model in study.models.items():
            fitting.start_afresh(0)
            shape = input_shape(task, model_name)
            size = model.build(shape, task.outputs()).count_params() if model.is_network else ""
            rows.append((name, model_name, size))
    return pd.DataFrame(rows, columns=["study", "model", "parameters"])
