"""Who is tested, who is trained on, and what calibration may see."""

import numpy as np

from exogait.core.errors import InputError
from exogait.core.splits import fold_count, subject_folds
from exogait.core.windows import Windows
from exogait.models.training.task import Task
from exogait.models.transfer.plan import MOST_FOLDS


def folds_of(task: Task, real: Windows) -> int:
    count = fold_count(real, task.protocol.folds or MOST_FOLDS)
    if count < 2:
        raise InputError(f"the {task.study.name} data", "has one person; a test needs a second")
    return count


def sides(task: Task, real: Windows, fold: int) -> tuple[Windows, Windows]:
    """The training people's windows and the test people's. Only names decide who is which."""
    is_tested = subject_folds(real.subject, folds_of(task, real)) == fold
    return real[~is_tested], real[is_tested]


def unlabelled(task: Task, real: Windows, fold: int) -> np.ndarray:
    """All that calibration gets: the training people's signals."""
    return sides(task, real, fold % folds_of(task, real))[0].x


def in_recruiting_order(task: Task, train: Windows, rng: np.random.Generator) -> list[str]:
    """At random, but those who did every class first: a lab would not leave a class out."""
    people = rng.permutation(np.unique(train.subject)).tolist()
    if not task.protocol.classes:
        return people
    return sorted(people, key=lambda person: -len(set(train.y[train.subject == person])))
