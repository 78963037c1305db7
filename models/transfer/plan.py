"""Which runs the sim-to-real experiment has. Nothing here imports TensorFlow."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

from exogait.models.training.design import OWN_PREFIX
from exogait.models.training.study import Study

if TYPE_CHECKING:  # as in study.py
    from exogait.models.training.task import Task

ARMS = ("real", "real_augmented", "mixed")
PLAIN, CALIBRATED = "compact", "compact_calibrated"
MOST_FOLDS = 5
POCKET_STUDY = "activity"  # the one that is calibrated and ablated, and has pocket draws of its own
EFFECTS = (
    *("mounting", "impact", "soft_tissue", "pocket", "jitter"),
    *("scale", "bias", "noise", "range", "quantisation"),
)
_NO_EXTRAS = {"turning_share": 0, "stairs": {"landing_share": 0, "wander": 0}}


def _ranges(share: float) -> dict[str, float]:
    return {"cadence_range": share, "stride_range": share}


def _without(*effects: str) -> dict[str, Any]:
    return {"sensors": {"effects": {effect: {"enabled": False} for effect in effects}}}


# Each is a change to the config.
ABLATIONS: dict[str, dict[str, Any]] = {
    "no_augmentation": {"augment": {**_ranges(0), "noise_deg": 0, **_NO_EXTRAS}},
    "paper_augmentation": {"augment": {**_ranges(0.1), **_NO_EXTRAS}},
    "wider_ranges": {"augment": _ranges(0.25)},
    **{f"no_{effect}": _without(effect) for effect in EFFECTS},
    "ideal_sensors": _without(*EFFECTS),
    **{f"{name}_engine": {"simulation": {"engine": name}} for name in ("prescribed", "dynamic")},
}


def curve_cases(study: Study, present: Collection[str]) -> list[str]:
    own = [name for name in study.cases if name.startswith(OWN_PREFIX)]
    return [name for name in (*own, *study.compact.cases) if study.cases[name].source in present]


def export_case(study: Study, present: Collection[str]) -> str:
    simulated = (name for name, case in study.cases.items() if not case.source)
    return next(iter([*curve_cases(study, present), *simulated]))


def task_for(study: Study, case: str) -> "Task":
    return study.start(case, "subject", study.compact.stride)
