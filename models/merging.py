"""Cut a study's windows from real and simulated tables, and merge them."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from datasets.errors import InputError
from datasets.stretches import read_stretches
from datasets.windows import Windows, join, thin
from models.task import Task


def merged_windows(
    task: Task,
    real_tables: Sequence[Path],
    simulated_tables: Sequence[Path],
    simulated_share: float,
    rng: np.random.Generator,
) -> Windows:
    def cut(tables: Iterable[Path]) -> Windows | None:
        stretches = (part for table in tables for part in read_stretches(table, task.columns()))
        parts = [part for part in task.cut(stretches) if len(part)]
        return join(parts) if parts else None

    real, simulated = cut(real_tables), cut(simulated_tables)
    wanted = real if real_tables else simulated
    if wanted is None:
        raise InputError(
            real_tables[0] if real_tables else "the simulated data",
            f"gives the {task.study.name} study no window: it needs a longer stretch, "
            f"or one of the sites {', '.join(task.case.sites)}",
        )
    if real is None or simulated is None:
        return wanted
    count, by_class = round(simulated_share * len(real)), bool(task.protocol.classes)
    return join([real, thin(task.beside_real(simulated), count, rng, by_class=by_class)])
