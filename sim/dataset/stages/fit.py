"""From each trial's motion to its gait, as NAME.gait.json, with the strides behind it."""

from pathlib import Path

import numpy as np

from exogait.core.files import sha256
from exogait.sim.body.motion import Motion
from exogait.sim.dataset.ledger import Record, for_each_trial, read_ledger
from exogait.sim.gait.fit import fit_gait


def fit(motions: Path, out: Path, skip_bad: bool) -> None:
    def work(record: Record, out: Path) -> Record:
        name = record["name"]
        motion = Motion.load(motions / f"{name}.npz")
        if record["activity"] == "other":  # left out on purpose, so never fatal
            return {"problem": "its activity is `other`, which only `simulate` replays"}
        found = fit_gait(motion, record["activity"], record["path"])
        found.gait.save(out / f"{name}.gait.json")
        used = found.weight > 0.5
        np.savez(out / f"{name}.strides.npz", phase=found.phase[used], pose=motion.pose[used])
        digest = sha256(out / f"{name}.gait.json")
        return {"stride_s": found.gait.stride_s, "stride_m": found.gait.stride_m, "gait": digest}

    for_each_trial(__name__, read_ledger(motions), out, skip_bad, work)
