"""Load a sheet's trials, each with its subject's static trial."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypedDict

from exogait.sim.body.kinematics import SIDES
from exogait.sim.body.wearer import BUILTIN, MODEL
from exogait.sim.mocap.labels import MarkerMap
from exogait.sim.mocap.sheet import Entry, places_of
from exogait.sim.mocap.trial import Source, Trial, load_trial
from exogait.sim.mocap.virtual import STEMS


class MocapSettings(TypedDict):
    """The config's `mocap` section."""

    sheet: str | None
    skip_bad_trials: bool
    marker_map: MarkerMap


def source_of(entry: Entry, folders: Sequence[Path], marker_map: MarkerMap) -> Source:
    places = places_of(entry, folders)
    path = next(filter(Path.exists, places), places[0])
    return Source(
        path,
        entry.start_s,
        entry.end_s,
        entry.person,
        entry.metres_per_unit,
        entry.mass_kg,
        {} if entry.is_builtin else marker_map,
    )


def load_entry(
    entry: Entry, others: Sequence[Entry], folders: Sequence[Path], marker_map: MarkerMap
) -> Trial:
    statics = [
        source_of(other, folders, marker_map)
        for other in others
        if (other.subject, other.activity) == (entry.subject, "standing") and other != entry
    ]
    trial = load_trial(source_of(entry, folders, marker_map), statics[0] if statics else None)
    if not entry.is_builtin:
        return trial
    # Its markers were drawn from a table, which has a wearer if they are more than the device's.
    is_drawn = len(trial.capture.labels) > len(STEMS) * len(SIDES)
    sources = {
        part: BUILTIN if is_drawn and source != MODEL else MODEL
        for part, source in trial.motion.sources.items()
    }
    return replace(trial, motion=replace(trial.motion, sources=sources))
