"""The commands that work on one capture."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from exogait.core.errors import InputError
from exogait.core.files import sha256
from exogait.core.table import TABLE_SUFFIXES, Recording, write_recording
from exogait.launch import own_settings
from exogait.sim.body.footing import footholds
from exogait.sim.exoskeleton.engines import DEFAULT_ENGINE, simulate
from exogait.sim.mocap.labels import label_markers
from exogait.sim.mocap.plates import read_plates
from exogait.sim.mocap.trial import Source, load_trial, read_capture
from exogait.sim.sensors.recording import CARRIED_SITES, LEG_SITES, ideal_sensors, samples
from exogait.sim.sensors.tables import describe, with_labels
from exogait.sim.validation.hits import clean_hits
from exogait.workflow.settings import resolve


def sources(
    trial: Path,
    static: Path | None,
    config_file: Path | None,
    person: str,
    metres_per_unit: float | None,
    mass_kg: float | None = None,
) -> tuple[Source, Source | None]:
    marker_map = resolve(own_settings(config_file))["mocap"]["marker_map"]
    source = Source(trial, None, None, person, metres_per_unit, mass_kg, marker_map)
    if static:
        read_capture(static)  # one that was asked for by name must at least open
    return source, replace(source, path=static) if static else None


def replay(source: Source, static: Source | None, engine: str | None, out: Path) -> str:
    if out.suffix.lower() not in TABLE_SUFFIXES:
        raise InputError(out, f"--out must end in {' or '.join(TABLE_SUFFIXES)}")
    engine = engine or DEFAULT_ENGINE
    trial = load_trial(source, static)
    simulation = simulate(trial.motion, engine)
    table = with_labels(samples(simulation, ideal_sensors(simulation, LEG_SITES + CARRIED_SITES)))
    inputs = {path.name: sha256(path) for path in trial.files}
    settings = {"engine": engine, **{k: v for k, v in vars(source).items() if k != "path"}}
    meta = describe(simulation, inputs, None, settings) | {"notes": trial.notes}
    write_recording(out, Recording(table, meta))
    first_s, last_s = simulation.time_s[[0, -1]]
    summary = f"{out}: simulated {first_s:.2f} to {last_s:.2f} s at {simulation.rate_hz:g} Hz"
    return "\n".join([*(f"note: {note}" for note in trial.notes), summary])


def findings(source: Source, static: Source | None) -> Iterator[tuple[str, str]]:
    """Yields as it goes, so that what was found is shown before whatever stops the trial."""
    capture = read_capture(source.path)
    first_s, last_s = capture.time_s[[0, -1]]
    yield "file", str(source.path)
    yield (
        "frames",
        f"{len(capture.points)} at {capture.rate_hz:g} Hz, {first_s:.2f} to {last_s:.2f} s",
    )
    yield "points", str(len(capture.labels))
    labelling = label_markers(capture, source.marker_map, source.person)
    yield "marker set", labelling.marker_set
    if any(labelling.people):
        yield "people", f"{', '.join(labelling.people)} (taken: {labelling.person})"
    for marker, column in labelling.columns.items():
        seen = np.isfinite(capture.points[:, column, 0]).mean()
        role = f"{marker.side}_{marker.role_name}".lstrip("_")
        yield "", f"{role:24}{capture.labels[column]} ({seen:.0%} seen)"
    trial = load_trial(source, static)
    motion, body = trial.motion, trial.motion.body
    yield "up axis", trial.tracks.up_axis
    yield "unit", f"{trial.tracks.metres_per_unit:g} m"
    yield "clean stretch", f"{motion.start_s:.2f} to {motion.time_s[-1]:.2f} s"
    yield "body", f"thigh {body.thigh_m:.3f} m, shank {body.shank_m:.3f} m, {body.mass_kg:.0f} kg"
    yield "arms", "from markers" if motion.upper.size else "swung against the legs"
    yield "marker error", f"{1000 * trial.marker_error_m:.0f} mm RMS"
    yield "travel", f"{np.linalg.norm(motion.pose[-1, :2] - motion.pose[0, :2]):.2f} m"
    yield "treadmill", f"{np.linalg.norm(trial.belt_mps):.2f} m/s" if trial.belt_mps.any() else "no"
    yield "footholds", str(len(footholds(body, motion.pose, motion.rate_hz)))
    seats = sum(block.is_seat for block in motion.blocks)
    yield "ground", f"{len(motion.blocks) - seats} steps, {seats} seats"
    try:
        plates = read_plates(source.path, trial.tracks)
        yield "force plates", f"{len(plates)}, with {len(clean_hits(trial, plates))} clean hits"
    except InputError as error:
        yield "force plates", error.cause
    for note in trial.notes:
        yield "note", note
    yield "verdict", "usable"
