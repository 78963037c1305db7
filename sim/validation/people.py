"""Replay the captures that were made with sensors worn, and score them person by person."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import TypedDict

import numpy as np

from exogait.core.errors import InputError
from exogait.core.files import sha256
from exogait.core.table import Recording, TableMeta, write_recording
from exogait.sim.body.footing import footholds
from exogait.sim.exoskeleton.engines import DEFAULT_ENGINE, simulate
from exogait.sim.mocap.labels import MarkerMap
from exogait.sim.mocap.trial import Source, Trial, load_trial
from exogait.sim.sensors.effects import Settings
from exogait.sim.sensors.imu import Mount
from exogait.sim.validation.paired import (
    Pairing,
    Span,
    carried_over,
    pairings,
    sensor_scores,
    shared_mount,
    worn_thighs,
)
from exogait.sim.validation.regenerated import mean_stride_scores, regenerated
from exogait.sim.validation.run import ValidationSettings, score_trial
from exogait.sim.validation.spectra import spectra
from exogait.sim.validation.worn import PairedTrial, Worn, paired_trials, read_worn


class WornScores(TypedDict):
    """Rows for the report. Each has its `person`, and all but the trials' their `site`."""

    trials: list[dict]  # as `validate_trials` gives them
    sensors: list[dict]  # as `sensor_scores` gives them, with the engine
    carried_over: list[dict]
    strides: list[dict]
    spectra: list[dict]


@dataclass(frozen=True)
class _Replay:
    paired: PairedTrial
    trial: Trial
    worn: dict[str, Worn]
    span_s: Span
    by_engine: dict[str, dict[str, Pairing]]


def validate_worn(
    folder: Path,
    marker_map: MarkerMap,
    settings: ValidationSettings,
    effects: Mapping[str, Settings] | None = None,
    people: Sequence[str] | None = None,
) -> WornScores:
    """Every score of the folder's trials, or of those of `people`. Spectra need the `effects`."""
    scores = WornScores(trials=[], sensors=[], carried_over=[], strides=[], spectra=[])
    trials = [one for one in paired_trials(folder) if people is None or one.person in people]
    for person, own in groupby(sorted(trials, key=lambda one: one.person), lambda one: one.person):
        replays = [_replayed(one, marker_map, settings, scores["trials"]) for one in own]
        _score_person(person, list(filter(None, replays)), settings["engines"], effects, scores)
    return scores


def validate_paired(
    folder: Path, marker_map: MarkerMap, settings: ValidationSettings
) -> list[dict]:
    """The sensors' scores alone."""
    return validate_worn(folder, marker_map, settings)["sensors"]


def _replayed(
    paired: PairedTrial, marker_map: MarkerMap, settings: ValidationSettings, records: list[dict]
) -> _Replay | None:
    """Adds the trial's record. One that cannot be used gets a `problem` there."""
    record: dict = {"name": paired.name, "path": paired.name, "activity": paired.activity}
    records.append(record := record | {"lab": paired.lab, "person": paired.person})
    try:
        trial = load_trial(Source(paired.capture, marker_map=marker_map))
        worn = {site: read_worn(path, trial.capture) for site, path in paired.sensors.items()}
    except InputError as error:
        record["problem"] = f"{Path(error.source).name}: {error.cause}"
        print(f"{paired.name}: {record['problem']}")
        return None
    simulations = {engine: simulate(trial.motion, engine) for engine in settings["engines"]}
    first_s, last_s = trial.capture.time_s[_scored_frames(paired, trial, settings)][[0, -1]]
    replayed_s = min(last_s, trial.motion.time_s[-1]) - max(first_s, trial.motion.start_s)
    record |= score_trial(trial, simulations) | {
        "span_s": last_s - first_s,
        "replayed_s": replayed_s,
    }
    by_engine = {
        engine: pairings(one, worn, (first_s, last_s), paired.name, paired.activity == "walking")
        for engine, one in simulations.items()
    }
    print(f"{paired.name}: done", flush=True)
    return _Replay(paired, trial, worn, (first_s, last_s), by_engine)


def _score_person(
    person: str,
    replays: Sequence[_Replay],
    engines: Sequence[str],
    effects: Mapping[str, Settings] | None,
    scores: WornScores,
) -> None:
    for engine in engines:
        by_site, mounts = defaultdict(list), {}
        for site, pairing in (pair for one in replays for pair in one.by_engine[engine].items()):
            by_site[site].append(pairing)
        for site, own in by_site.items():
            mounts[site], about = shared_mount(own), {"person": person, "engine": engine}
            scores["sensors"] += [about | row for row in sensor_scores(site, own, mounts[site])]
            scores["carried_over"] += [
                about | {"site": site, "ratio": r} for r in carried_over(own)
            ]
        for replay in replays if engine == DEFAULT_ENGINE else ():
            if replay.paired.activity == "walking":
                _score_regenerated(replay, mounts, effects, scores)


def _score_regenerated(
    replay: _Replay,
    mounts: Mapping[str, Mount],
    effects: Mapping[str, Settings] | None,
    scores: WornScores,
) -> None:
    if not (again := regenerated(replay.trial.motion)):
        return
    about, paired = {"person": replay.paired.person}, replay.by_engine[DEFAULT_ENGINE]
    sensors = {site: (one.overlaps[0], mounts[site]) for site, one in paired.items()}
    for site, r in mean_stride_scores(replay.trial.motion, *again, sensors).items():
        scores["strides"].append(about | {"site": site, "replay": r[0], "regenerated": r[1]})
    for site in paired if effects else ():
        real = (replay.worn[site], replay.span_s)
        if found := spectra(again[1], site, mounts[site], *real, effects or {}, replay.paired.name):
            scores["spectra"].append({**about, "site": site, **found})


def write_paired_tables(
    folder: Path,
    marker_map: MarkerMap,
    settings: ValidationSettings,
    out: Path,
    dataset: str = "paired",
) -> None:
    """For `phase`: each capture's real thigh signals, beside the contact of its replay."""
    for number, paired in enumerate(paired_trials(folder)):
        if any(site.endswith("thigh") for site in paired.sensors):
            try:
                trial = load_trial(Source(paired.capture, marker_map=marker_map))
                frames = _scored_frames(paired, trial, settings)
                samples = worn_thighs(trial, simulate(trial.motion), frames)
            except InputError as error:  # the validation lists it
                print(f"{paired.name}: {error}")
                continue
            meta = TableMeta(dataset=dataset, simulated=False, rate_hz=trial.capture.rate_hz)
            samples = samples.assign(subject=paired.person)
            write_recording(out / f"{number}.parquet", Recording(samples, meta))


def _scored_frames(paired: PairedTrial, trial: Trial, settings: ValidationSettings) -> slice:
    """Unless the index or the config says, from the first foot off to the last strike: standing
    still would flatter the error."""
    capture, motion = trial.capture, trial.motion
    if paired.span_s:
        first, last = np.searchsorted(capture.time_s - capture.start_s, paired.span_s)
        return slice(min(first, len(capture.points) - 1), last + 1)
    if given := settings["paired_frames"].get(sha256(capture.path)[:12]):
        return slice(*given)
    holds = footholds(motion.body, motion.pose, motion.rate_hz)
    first = round((motion.start_s - capture.start_s) * motion.rate_hz)
    start = min((hold.stop for hold in holds), default=0)
    stop = max((hold.start for hold in holds), default=0)
    if stop - start < motion.rate_hz:
        start, stop = 0, len(motion.pose)
    return slice(first + start, first + stop)
