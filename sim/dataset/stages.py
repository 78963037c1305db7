"""The simulator's stages, each over one batch of trials and from one folder to the next.

Every folder holds a ledger: a record per trial, to which each stage adds. A trial that a stage
cannot use gets a `problem` there and goes no further, unless bad trials are fatal.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from exogait.core.errors import InputError
from exogait.core.files import read_json, sha256, write_json
from exogait.core.seeds import generator
from exogait.core.sheets import write_csv
from exogait.core.table import Recording, write_recording
from exogait.sim.body.motion import Motion
from exogait.sim.dataset.kept import Kept
from exogait.sim.exoskeleton.engines import simulate
from exogait.sim.exoskeleton.simulation import Simulation
from exogait.sim.gait.augment import variants
from exogait.sim.gait.curves import Gait
from exogait.sim.gait.fit import fit_gait
from exogait.sim.gait.population import draw_gait, in_daily_life
from exogait.sim.gait.scenarios import SCENARIOS
from exogait.sim.gait.synthesis import OutOfReachError, Variant, synthesise
from exogait.sim.mocap.batch import load_entry
from exogait.sim.mocap.c3d_file import write_c3d
from exogait.sim.mocap.sheet import Entry
from exogait.sim.mocap.virtual import virtual_capture
from exogait.sim.sensors.recording import drawn_sensors, samples

LEDGER = "trials.json"
BUILTIN_STRIDES = 4
Record = dict[str, Any]
Settings = Mapping[str, Any]


def read_ledger(folder: Path) -> list[Record]:
    return read_json(folder / LEDGER)


def _for_each(
    records: list[Record],
    out: Path,
    skip_bad: bool,
    work: Callable[[Record, Path], Record],
    kept: Path | None = None,
    settings: object = None,
) -> None:
    """With a `kept` folder, a trial is done again only if its record or the settings changed."""
    out.mkdir(parents=True, exist_ok=True)
    store = Kept(kept) if kept else None
    for record in records:
        if "problem" not in record:
            try:
                make = partial(work, record)
                record.update(store.outputs([record, settings], out, make) if store else make(out))
            except InputError as error:
                if not skip_bad:
                    raise
                record["problem"] = error.cause
            print(f"{record['name']}: {record.get('problem', 'done')}")
    write_json(out / LEDGER, records)
    if store:
        store.drop_unused()


def write_builtin(entries: Sequence[Entry], out: Path, population: Settings, seed: int) -> None:
    for entry in entries:
        gait, rng = draw_gait(entry.activity, seed, entry.subject), generator(seed, entry.name)
        gait = in_daily_life(gait, population, generator(seed, entry.name, "daily life"))
        motion = synthesise(gait, Variant(), BUILTIN_STRIDES * gait.stride_s, rng)
        write_c3d(virtual_capture(motion, out / entry.path))


def read(entries: Sequence[Entry], folders: Sequence[Path], out: Path, settings: Settings) -> None:
    by_name = {entry.name: entry for entry in entries}

    def work(record: Record, out: Path) -> Record:
        entry = by_name[record["name"]]
        trial = load_entry(
            entry, entries, folders, {} if entry.is_builtin else settings["marker_map"]
        )
        trial.motion.save(out / f"{entry.name}.npz")
        return {
            "inputs": {path.name: sha256(path) for path in trial.files},
            "marker_set": trial.labelling.marker_set,
            "duration_s": trial.motion.duration_s,
            "notes": trial.notes,
        }

    _for_each([asdict(entry) for entry in entries], out, settings["skip_bad_trials"], work)


def fit(motions: Path, out: Path, skip_bad: bool) -> None:
    def work(record: Record, out: Path) -> Record:
        name = record["name"]
        if record["activity"] == "other":
            return {"problem": "its activity is `other`, which only `simulate` replays"}
        motion = Motion.load(motions / f"{name}.npz")
        found = fit_gait(motion, record["activity"], record["path"])
        found.gait.save(out / f"{name}.gait.json")
        used = found.weight > 0.5
        np.savez(out / f"{name}.strides.npz", phase=found.phase[used], pose=motion.pose[used])
        digest = sha256(out / f"{name}.gait.json")
        return {"stride_s": found.gait.stride_s, "stride_m": found.gait.stride_m, "gait": digest}

    _for_each(read_ledger(motions), out, skip_bad, work)


def augment(
    gaits: Path, out: Path, settings: Settings, seed: int, skip_bad: bool, kept: Path | None = None
) -> None:
    def work(record: Record, out: Path) -> Record:
        gait, made = Gait.load(gaits / f"{record['name']}.gait.json"), {}
        for index, variant in enumerate(variants(settings, gait.activity, seed, record["name"])):
            name = f"{record['name']}-v{index}"
            try:
                motion = synthesise(gait, variant, settings["duration_s"], generator(seed, name))
            except OutOfReachError as error:
                raise InputError(record["path"], f"{error}; narrow augment.stride_range") from None
            motion.save(out / f"{name}.npz")
            made[name] = asdict(variant)
        return {"variants": made, "settings": {"augment": settings}, "seed": seed}

    _for_each(read_ledger(gaits), out, skip_bad, work, kept, [settings, seed])


def run_engine(motions: Path, out: Path, settings: Settings, kept: Path | None = None) -> None:
    def work(record: Record, out: Path) -> Record:
        for name in record["variants"]:
            simulate(Motion.load(motions / f"{name}.npz"), **settings).save(out / f"{name}.npz")
        return {"settings": record["settings"] | {"simulation": settings}}

    _for_each(read_ledger(motions), out, False, work, kept, settings)


def sense(
    simulations: Path, out: Path, settings: Settings, seed: int, kept: Path | None = None
) -> None:
    def work(record: Record, out: Path) -> Record:
        tables: Record = {}
        every_stage = record["settings"] | {"sensors": settings}
        labels = {key: record[key] for key in ("subject", "activity")}
        for name, variant in record["variants"].items():
            simulation = Simulation.load(simulations / f"{name}.npz")
            meta = describe(simulation, record["inputs"], seed, every_stage)
            meta |= {"trial": record["name"], "variant": variant}
            tables |= dict.fromkeys(_write_draws(simulation, out, name, labels, meta), variant)
        return {"tables": tables, "settings": every_stage}

    _for_each(read_ledger(simulations), out, False, work, kept, [settings, seed])


def _write_draws(
    simulation: Simulation, out: Path, name: str, labels: Settings, meta: Record
) -> list[str]:
    settings, stems = meta["settings"]["sensors"], []
    for draw in range(settings["draws"]):
        stems.append(stem := f"{name}-d{draw}")
        sensors = drawn_sensors(
            simulation, settings["sites"], settings["effects"], meta["seed"], stem
        )
        table = with_labels(samples(simulation, sensors, settings["orientation_sites"]), **labels)
        write_recording(out / f"{stem}.parquet", Recording(table, meta))
    return [f"{stem}.parquet" for stem in stems]


def run_scenario(
    name: str, people: Sequence[str], out: Path, settings: Settings, seed: int
) -> None:
    """A study's own sessions, from gait to table. `settings` has a section per stage."""
    scenario = SCENARIOS[name]
    sites = {"sites": scenario.sites, "orientation_sites": scenario.orientation_sites}
    settings = {**settings, "sensors": settings["sensors"] | sites}
    noise_rad = np.radians(settings["noise_deg"])
    for person in people:
        for session in scenario.sessions(person, settings["scenario"], noise_rad, seed):
            simulation = simulate(session.motion, **settings["simulation"])
            frames = np.rint(simulation.time_s * session.motion.rate_hz).astype(int)
            labels = {key: v[frames] if np.ndim(v) else v for key, v in session.labels.items()}
            meta = describe(simulation, {}, seed, settings)
            _write_draws(
                simulation, out, f"{person}-{session.name}", {"subject": person, **labels}, meta
            )
        print(f"{person}: done")


def describe(
    simulation: Simulation, inputs: Settings, seed: int | None, settings: Settings
) -> Record:
    return {
        "dataset": "simulated",
        "simulated": True,
        "rate_hz": simulation.rate_hz,
        "body": asdict(simulation.body),
        "seed": seed,
        "settings": settings,
        "inputs": inputs,
    }


def with_labels(table: pd.DataFrame, **labels: Any) -> pd.DataFrame:
    """Each label is one value, or one per row."""
    return pd.concat([table, pd.DataFrame(labels | {"source": "simulated"}, table.index)], axis=1)


def write_index(folders: Sequence[Path], out: Path) -> str:
    """List the tables of a run. Gives their count, and the trials that gave none, in words."""
    rows, problems = [], []
    for folder in folders:
        for record in read_ledger(folder):
            if "problem" in record:
                problems.append(f"{record['path']}: {record['problem']}")
            about = {key: record[key] for key in ("name", "subject", "activity", "is_builtin")}
            for file, variant in record.get("tables", {}).items():
                rows.append({"path": f"{folder.name}/{file}", **about, **variant})
    if not rows:
        raise InputError("the trial sheet", "\n  - ".join(["no trial could be used:", *problems]))
    write_csv(out, pd.DataFrame(rows).rename(columns={"name": "trial"}))
    lines = [f"skipped {problem}" for problem in problems]
    return "\n".join([*lines, f"{len(rows)} simulated tables, listed in {out}"])
