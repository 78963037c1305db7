"""Training, validation and test windows."""

from dataclasses import dataclass

import numpy as np
from sklearn.model_selection import GroupShuffleSplit, train_test_split

from datasets.errors import InputError
from datasets.windows import Windows

FEWEST_PEOPLE = 3


@dataclass(frozen=True)
class Split:
    train: Windows
    validation: Windows
    test: Windows


def random_split(windows: Windows, validation_share: float, test_share: float, seed: int) -> Split:
    """Windows are dealt out singly, so overlapping ones leak across, as in the papers."""
    rows = np.arange(len(windows))
    rest, test = train_test_split(rows, test_size=test_share, random_state=seed)
    share = validation_share / (1 - test_share)
    train, validation = train_test_split(rest, test_size=share, random_state=seed)
    return Split(*(windows[np.sort(part)] for part in (train, validation, test)))


def subject_folds(subjects: np.ndarray, folds: int) -> np.ndarray:
    """Numbered people go by their number modulo the folds; if that leaves one empty, by rank."""
    people, rank = np.unique(subjects, return_inverse=True)
    if all(person.isdecimal() for person in people):
        by_number = np.array([int(person) % folds for person in people])
        if len(set(by_number)) == folds:
            return by_number[rank]
    return rank % folds


def subject_split(
    windows: Windows, fold: int, folds: int, validation_share: float, seed: int
) -> Split:
    """Whole people are held out: real ones if there are any, and then all simulated ones train."""
    is_candidate = ~windows.simulated | windows.simulated.all()
    candidates = np.flatnonzero(is_candidate)
    people = len(set(windows.subject[candidates]))
    if people < FEWEST_PEOPLE or fold >= people:
        raise InputError(
            f"fold {fold} of {folds}",
            f"cannot be held out of {people} people; add people, or run fewer folds",
        )
    is_test = subject_folds(windows.subject[candidates], folds) == fold
    test, rest = candidates[is_test], candidates[~is_test]
    splitter = GroupShuffleSplit(1, test_size=validation_share, random_state=seed)
    train, validation = (
        rest[part] for part in next(splitter.split(rest, groups=windows.subject[rest]))
    )
    train = np.union1d(train, np.flatnonzero(~is_candidate))
    return Split(windows[train], windows[validation], windows[test])
