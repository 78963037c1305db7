"""The experiment's findings in plain words, losses as plainly as gains."""

import math
from collections.abc import Mapping

from exogait.models.transfer.intervals import Arm, Estimate, gain, worth_in_people
from exogait.models.transfer.plan import PLAIN

METRIC_NAMES = {
    "macro_f1": "macro F1",
    "accuracy": "accuracy",
    "mape": "relative error",
    "heading_mse": "heading error",
}


def _people(count: float, fewest: float, most: float) -> str:
    if count == 0:
        return f"fewer than {fewest:.0f}"
    return f"more than {most:.0f}" if math.isinf(count) else f"{count:.1f}"


def _verdict(change: Estimate) -> str:
    low, high = change.interval
    size = f"{change.value:+.3f} ({low:+.3f} to {high:+.3f})"
    word = "is a gain" if low > 0 else "is a loss" if high < 0 else "makes no clear difference"
    return f"{word}, {size}"


def findings(arms: Mapping[Arm, Estimate], metric: str) -> str:
    alone = arms[PLAIN, "sim", 0]
    curve = [point for (model, arm, _), point in arms.items() if (model, arm) == (PLAIN, "real")]
    span = (min(point.people for point in curve), max(point.people for point in curve))
    worth = worth_in_people(alone, curve, metric)
    value, low, high = (_people(count, *span) for count in (worth.value, *worth.interval))
    interval = "" if low == high else f" (from {low} to {high})"
    noun = "person" if value.endswith("than 1") else "people"
    words = [
        f"Simulation alone equals {value} real {noun}{interval}: "
        f"its {METRIC_NAMES[metric]} is {alone}."
    ]
    for count in (2, "all") if span[1] > 2 else ("all",):
        if mixed := arms.get((PLAIN, "mixed", count)):
            plain, rival = (
                _verdict(gain(mixed, arms[PLAIN, arm, count], metric))
                for arm in ("real", "real_augmented")
            )
            words.append(
                f"With {count} real people, mixing it in {plain}; "
                f"against augmenting their signals it {rival}."
            )
    return " ".join(words)
