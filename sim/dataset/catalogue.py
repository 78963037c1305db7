"""Every trial that a run starts from: the sheet's, and the built-in people's."""

import zlib
from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypedDict

from exogait.core.errors import InputError
from exogait.core.sheets import find_sheet_in
from exogait.sim.mocap.sheet import Entry, read_trial_sheet

if TYPE_CHECKING:  # planning a run need not load the simulator
    from exogait.sim.gait.augment import AugmentSettings
    from exogait.sim.gait.population import PopulationSettings


class BuiltinSettings(TypedDict):
    """The config's `builtin` section."""

    use: Literal["missing", "always", "never"]
    people: int
    activities: list[str]
    population: "PopulationSettings"


def find_sheet(data: Path, configured: str | None) -> Path | None:
    if configured:
        return Path(configured).expanduser()
    sheets = filter(None, (find_sheet_in(folder, "mocap") for folder in (data, data / "mocap")))
    return next(filter(read_trial_sheet, sheets), None)


def variants_per_trial(augment: "AugmentSettings") -> int:
    """At most: a grid over a range of zero is smaller."""
    return augment["grid_steps"] ** 2 if augment["mode"] == "grid" else augment["draws"]


def builtin_people(count: int) -> list[str]:
    return [f"builtin{index:02}" for index in range(1, count + 1)]


def builtin_entries(settings: BuiltinSettings, real: list[Entry]) -> list[Entry]:
    covered = {entry.activity for entry in real if settings["use"] == "missing"}
    people = builtin_people(settings["people"])
    if clash := {entry.subject for entry in real} & set(people):
        raise InputError(f"subject {clash.pop()}", "is a built-in person's name; choose another")
    return [
        Entry(f"{person}-{activity}", f"{person}-{activity}.c3d", person, activity, is_builtin=True)
        for person in people
        for activity in settings["activities"]
        if settings["use"] != "never" and activity not in covered
    ]


def batches(sheet: Path | None, builtin: BuiltinSettings, count: int) -> dict[str, list[Entry]]:
    """Trials by job. A person's batch depends on their name alone, so new trials disturb few."""
    real = read_trial_sheet(sheet) if sheet else []
    grouped = defaultdict(list)
    for entry in [*real, *builtin_entries(builtin, real)]:
        if entry.is_builtin:
            grouped[f"builtin-{int(entry.subject.removeprefix('builtin')) % count}"].append(entry)
        else:
            grouped[f"trials-{zlib.crc32(entry.subject.encode()) % count}"].append(entry)
    if not grouped:
        raise InputError(
            "builtin.use", "leaves nothing to simulate, as no trial sheet lists a capture"
        )
    return dict(sorted(grouped.items()))
