"""Scalers. Each is fitted to the training windows alone."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from exogait.core.splits import Split
from exogait.core.windows import Windows


def _each(split: Split, change: Callable[[Windows], np.ndarray]) -> Split:
    return Split(*(replace(part, x=change(part)) for part in vars(split).values()))


def match_real_range(split: Split) -> Split:
    """Stretch each simulated channel from its own minimum and maximum to the real ones."""
    real, simulated = (split.train.x[split.train.simulated == flag] for flag in (False, True))
    if not len(real) or not len(simulated):
        return split
    (real_low, real_high), (low, high) = (
        (np.nanmin(x, axis=(0, 1)), np.nanmax(x, axis=(0, 1))) for x in (real, simulated)
    )
    gain = (real_high - real_low) / (high - low)
    return _each(
        split,
        lambda part: np.where(
            part.simulated[:, None, None], (part.x - low) * gain + real_low, part.x
        ),
    )


def standardise(split: Split) -> Split:
    """Zero mean and unit variance per channel. Missing samples become exact zeros."""
    mean = np.nanmean(split.train.x, axis=(0, 1), dtype=float)
    spread = np.maximum(np.nanstd(split.train.x, axis=(0, 1), dtype=float), 1e-6)
    return _each(split, lambda part: np.nan_to_num((part.x - mean) / spread).astype(np.float32))
