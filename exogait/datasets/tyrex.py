"""The smartphone attitude benchmark of Michel et al. (Inria): phones tracked by motion capture."""

from pathlib import Path

import numpy as np
from scipy.io import loadmat
from scipy.io.matlab import MatReadError

from exogait.core.errors import InputError
from exogait.core.table import Recording
from exogait.datasets.phone_walks import on_one_clock
from exogait.datasets.reading import files_under, gathered, read_numbers

RATE_HZ = 200.0
CAPTURE_HZ = 60.0
PEOPLE = 3
# The other motions are not walks, and magnets disturb the compass in the `Dist` recordings.
CARRIES = ("Texting", "FrontPocket", "BackPocket", "Swinging", "Phoning")


def read(folder: Path) -> Recording:
    files = files_under(folder, "android/*_NoDist_*/rotation-vector.txt")
    files = [path for path in files if path.parent.name.endswith(CARRIES)]
    stretches = []
    for path in files:
        name = path.parent.name
        track = _track(path.parents[2] / "qualisys" / f"{name}.mat")
        track[:, 0] -= read_numbers(path.with_name("timeAlignment.txt"), 1)[0, 0]
        acc, gyr = (
            read_numbers(path.with_name(f"{stream}.txt"), 4)[:, :4]
            for stream in ("accelerometer", "gyroscope-calibrated")
        )
        columns = on_one_clock(path, acc, gyr, read_numbers(path, 5)[:, :5], track, RATE_HZ)
        stretches.append({"subject": name.split("_")[0], "carry": name.split("_")[-1], **columns})
    recording = gathered(stretches, RATE_HZ, files, PEOPLE)
    if len(files) < (whole := PEOPLE * len(CARRIES)):
        recording.meta["caveat"] = f"partial, {len(files)} of {whole} undisturbed walks"
    return recording


def _track(path: Path) -> np.ndarray:
    try:
        content = loadmat(path, simplify_cells=True)
        capture = next(value for key, value in content.items() if not key.startswith("__"))
        place_m = np.reshape(capture["RigidBodies"]["Positions"], (3, -1))[:2].T / 1000
    except (OSError, KeyError, StopIteration, ValueError, MatReadError):
        raise InputError(path, "missing, or without RigidBodies.Positions") from None
    track = np.column_stack([np.arange(len(place_m)) / CAPTURE_HZ, place_m])
    return track[np.isfinite(track).all(axis=1)]
