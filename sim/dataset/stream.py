"""The synthetic dataset's tables, made one at a time in memory. They equal the stages' own."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby
from pathlib import Path

from exogait.core.errors import InputError
from exogait.core.notes import note
from exogait.core.table import Recording
from exogait.sim.dataset.ledger import made_by
from exogait.sim.dataset.settings import SimulatorSettings
from exogait.sim.dataset.stages.builtin import write_builtin
from exogait.sim.exoskeleton.engines import simulate
from exogait.sim.gait.augment import varied_motions
from exogait.sim.gait.fit import fit_gait
from exogait.sim.gait.recognition import activity_of
from exogait.sim.gait.synthesis import OutOfReachError
from exogait.sim.mocap.batch import MocapSettings, load_entry
from exogait.sim.mocap.sheet import Entry
from exogait.sim.mocap.trial import Trial
from exogait.sim.sensors.tables import describe, drawn_tables

NamedTables = Iterator[tuple[str, Recording]]


def captured_tables(
    entries: Sequence[Entry],
    folders: Sequence[Path],
    config: SimulatorSettings,
    mocap: MocapSettings,
) -> NamedTables:
    """Each entry's tables, with their names. An entry without an activity has it recognised."""
    for entry in (entry for entry in entries if entry.activity != "other"):
        try:
            trial = load_entry(entry, entries, folders, mocap["marker_map"])
            yield from _tables(entry, trial, config)
        except InputError as error:
            if not mocap["skip_bad_trials"]:
                raise
            note(f"skipped {entry.path}: {error.cause}")


def builtin_tables(
    entries: Sequence[Entry], config: SimulatorSettings, mocap: MocapSettings
) -> NamedTables:
    for _, group in groupby(entries, key=lambda entry: entry.subject):
        with tempfile.TemporaryDirectory() as name:
            own, folder = list(group), Path(name)
            write_builtin(own, folder, config["builtin"]["population"], config["seed"])
            yield from captured_tables(own, [folder], config, mocap)


def _tables(entry: Entry, trial: Trial, config: SimulatorSettings) -> NamedTables:
    notes, seed = list(trial.notes), config["seed"]
    if not (activity := entry.activity):
        activity = activity_of(trial.motion)
        notes.append(f"taken to show {activity}; `activity` names another")
    for message in () if entry.is_builtin else notes:
        note(f"{entry.path}: {message}")
    gait = fit_gait(trial.motion, activity, entry.path).gait
    settings = {key: config.get(key) for key in ("augment", "simulation", "sensors")}
    labels, inputs = {"subject": entry.subject, "activity": activity}, trial.hashes()
    try:
        for name, variant, motion in varied_motions(gait, config["augment"], seed, entry.name):
            simulation = simulate(motion, **config["simulation"])
            meta = describe(simulation, inputs, seed, settings)
            meta |= {"trial": entry.name, "variant": asdict(variant), "notes": notes}
            meta["made_by"] = made_by(__name__)
            for stem, table in drawn_tables(simulation, config["sensors"], seed, name, labels):
                yield stem, Recording(table, meta)
    except OutOfReachError as error:
        raise error.as_mistake(entry.path) from None
