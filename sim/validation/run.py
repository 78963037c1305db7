"""Replay real trials with each engine and score them against what was measured beside them."""

from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import Any, TypedDict

from exogait.core.errors import InputError
from exogait.core.files import sha256
from exogait.core.table import Recording, TableMeta, write_recording
from exogait.sim.body.footing import footholds
from exogait.sim.exoskeleton.engines import simulate
from exogait.sim.mocap.batch import load_entry
from exogait.sim.mocap.labels import MarkerMap
from exogait.sim.mocap.plates import read_plates
from exogait.sim.mocap.sheet import Entry
from exogait.sim.mocap.trial import READERS, Source, Trial, load_trial
from exogait.sim.validation.angles import score_angles
from exogait.sim.validation.hits import clean_hits, score_hit
from exogait.sim.validation.paired import score_paired, worn_thighs

# So that one long treadmill trial does not outvote every other lab.
MOST_HITS_PER_TRIAL = 6


class ValidationSettings(TypedDict):
    """The config's `validation` section."""

    engines: list[str]
    tuning_labs: list[str]
    paired_frames: dict[str, list[int]]


def validate_trials(
    entries: Sequence[Entry], folders: Sequence[Path], marker_map: MarkerMap, engines: Sequence[str]
) -> list[dict]:
    records = []
    for entry in entries:
        record: dict[str, Any] = {
            "name": entry.name,
            "path": entry.path,
            "activity": entry.activity,
            "lab": PurePosixPath(entry.path).parent.name,
        }
        try:
            trial = load_entry(entry, entries, folders, marker_map)
        except InputError as error:
            record["problem"] = error.cause
        else:
            record |= _score(trial, engines)
        print(f"{entry.name}: {record.get('problem', 'done')}")
        records.append(record)
    return records


def _score(trial: Trial, engines: Sequence[str]) -> dict:
    record: dict[str, Any] = {"is_mass_known": trial.is_mass_known, "hits": [], "angles": []}
    try:
        hits = clean_hits(trial, read_plates(trial.capture.path, trial.tracks))
    except InputError as error:
        hits, record["plate_problem"] = [], error.cause
    hits = hits[:: (len(hits) - 1) // MOST_HITS_PER_TRIAL + 1] if hits else []
    for engine in engines:
        simulation = simulate(trial.motion, engine)
        record["hits"] += [score_hit(hit, simulation) | {"engine": engine} for hit in hits]
        record["angles"] += [row | {"engine": engine} for row in score_angles(trial, simulation)]
    return record


def _paired_trials(
    folder: Path, marker_map: MarkerMap, settings: ValidationSettings
) -> Iterator[tuple[Trial, slice]]:
    for path in sorted(path for path in folder.rglob("*") if path.suffix.lower() in READERS):
        trial = load_trial(Source(path, marker_map=marker_map))
        yield (
            trial,
            slice(*settings["paired_frames"].get(sha256(path)[:12], _stepping_frames(trial))),
        )


def write_paired_tables(
    folder: Path, marker_map: MarkerMap, settings: ValidationSettings, out: Path
) -> None:
    """For `phase`: each capture's real thigh signals, beside the contact of its replay."""
    for number, (trial, frames) in enumerate(_paired_trials(folder, marker_map, settings)):
        meta: TableMeta = {
            "dataset": "paired",
            "simulated": False,
            "rate_hz": trial.capture.rate_hz,
        }
        samples = worn_thighs(trial, simulate(trial.motion), frames)
        write_recording(out / f"{number}.parquet", Recording(samples, meta))


def validate_paired(
    folder: Path, marker_map: MarkerMap, settings: ValidationSettings
) -> list[dict]:
    """Every capture under the folder that has sensor files beside it."""
    scores = []
    for trial, frames in _paired_trials(folder, marker_map, settings):
        for engine in settings["engines"]:
            found = score_paired(trial, simulate(trial.motion, engine), frames)
            scores += [
                row | {"engine": engine, "capture": trial.capture.path.name} for row in found
            ]
    if not scores:
        raise InputError(
            folder, "has no capture with sensor files such as left_thigh.txt beside it"
        )
    return scores


def _stepping_frames(trial: Trial) -> tuple[int, int]:
    """From the first foot off to the last strike: standing still would flatter the error."""
    motion = trial.motion
    holds = footholds(motion.body, motion.pose, motion.rate_hz)
    first = round((motion.start_s - trial.capture.start_s) * motion.rate_hz)
    start = min((hold.stop for hold in holds), default=0)
    stop = max((hold.start for hold in holds), default=0)
    if stop - start < motion.rate_hz:
        start, stop = 0, len(motion.pose)
    return first + start, first + stop
