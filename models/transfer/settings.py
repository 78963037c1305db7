"""The config's `transfer` section. config.yaml explains each key."""

from typing import Any, TypedDict


class CurveSettings(TypedDict):
    """For one study's curves. With `people` None, only simulation is trained on."""

    folds: int
    people: list[int] | None
    steps: int


class CompactSettings(CurveSettings):
    """For one study's compact model, once `per_study` has had its say."""

    seeds: int
    export: str


class ExportSettings(CompactSettings):
    preset: str  # the model's card names it


class WornSettings(TypedDict):
    places: list[str]
    people_factor: int
    draws: int
    steps_factor: int


class TransferSettings(CompactSettings):
    worn: WornSettings
    per_study: dict[str, Any]
    pocket_draws: int
    calibrate: bool
    ablations: list[str]
