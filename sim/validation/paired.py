"""Simulated sensors against real ones worn during the same capture."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial.transform import Rotation

from exogait.core.errors import InputError
from exogait.core.files import read_text
from exogait.core.table import acc_columns
from exogait.sim.body.kinematics import SIDES
from exogait.sim.body.series import low_pass
from exogait.sim.exoskeleton.simulation import Simulation
from exogait.sim.mocap.trial import Trial
from exogait.sim.sensors.recording import ideal_sensors

CUTOFFS_HZ = (6.0, 10.0)
FILE_STEMS = {"waist": ("waist", "pelvis")}
XSENS_COLUMNS = [f"{sensor}_{axis}" for sensor in ("Acc", "Gyr") for axis in "XYZ"]


def read_xsens(path: Path, frames: int) -> np.ndarray:
    """Acceleration (m/s²) and angular velocity (rad/s), a row per frame of the capture."""
    lines = [line for line in read_text(path).split("\n") if not line.startswith("//")]
    try:
        table = pd.read_csv(io.StringIO("\n".join(lines)), sep=r"\s*[,;\t]", engine="python")
        values = table[XSENS_COLUMNS].to_numpy(float)
    except (KeyError, ValueError):
        raise InputError(path, f"needs numeric columns {', '.join(XSENS_COLUMNS)}") from None
    if len(values) != frames or not np.isfinite(values).all():
        raise InputError(path, f"needs one full row for each of the capture's {frames} frames")
    return values


def score_paired(trial: Trial, simulation: Simulation, frames: slice) -> list[dict]:
    """For each site with a file beside the capture. Only the mounting rotation is fitted."""
    capture, simulated_s = trial.capture, simulation.time_s
    used = np.arange(len(capture.points))[frames]
    used = used[
        (capture.time_s[used] >= simulated_s[0]) & (capture.time_s[used] <= simulated_s[-1])
    ]
    time_s = capture.time_s[used]
    scores = []
    for site, signals in ideal_sensors(simulation).items():
        files = [capture.path.with_name(f"{stem}.txt") for stem in FILE_STEMS.get(site, (site,))]
        if not (file := next(filter(Path.exists, files), None)):
            continue
        worn = read_xsens(file, len(capture.points))
        mounting = None
        for cutoff_hz in CUTOFFS_HZ:
            ours = low_pass(
                np.hstack([signals.acc_mps2, signals.gyr_radps]), cutoff_hz, signals.rate_hz
            )
            ours = np.column_stack([np.interp(time_s, simulated_s, column) for column in ours.T])
            real = low_pass(worn, cutoff_hz, capture.rate_hz)[used]
            if mounting is None:
                mounting = Rotation.align_vectors(ours[:, :3], real[:, :3])[0]
            for sensor, axes in (("acc", slice(0, 3)), ("gyr", slice(3, 6))):
                score = _agreement(ours[:, axes], mounting.apply(real[:, axes]))
                where = {"site": site, "sensor": sensor, "cutoff_hz": cutoff_hz, "time_s": time_s}
                scores.append(where | score)
    return scores


def worn_thighs(trial: Trial, simulation: Simulation, frames: slice) -> pd.DataFrame:
    """In the sensors' own axes. `is_stepping` marks the frames to score."""
    capture, simulated_s = trial.capture, simulation.time_s
    table = pd.DataFrame(
        {"time_s": capture.time_s, "subject": str(capture.path), "activity": "walking"}
    )
    table["is_stepping"] = table.index.isin(table.index[frames])
    for leg, side in enumerate(SIDES):
        if (file := capture.path.with_name(f"{side}_thigh.txt")).exists():
            table[acc_columns(f"{side}_thigh")] = read_xsens(file, len(table))[:, :3]
            contact = np.interp(capture.time_s, simulated_s, simulation.contact[:, leg])
            table[f"{side}_contact"] = contact > 0.5
    return table[table["time_s"].between(simulated_s[0], simulated_s[-1])]


def _agreement(ours: np.ndarray, real: np.ndarray) -> dict:
    return {
        "r": [np.corrcoef(ours[:, axis], real[:, axis])[0, 1] for axis in range(3)],
        "rmse": np.sqrt(np.mean((ours - real) ** 2)),
        "simulated": ours.round(3),
        "real": real.round(3),
    }
