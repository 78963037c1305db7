"""From each trial's gait to a long motion per variant, as NAME-vNUMBER.npz."""

from dataclasses import asdict
from pathlib import Path

from exogait.sim.dataset.ledger import Record, for_each_trial, read_ledger
from exogait.sim.gait.augment import AugmentSettings, varied_motions
from exogait.sim.gait.curves import Gait
from exogait.sim.gait.synthesis import OutOfReachError


def augment(
    gaits: Path,
    out: Path,
    settings: AugmentSettings,
    seed: int,
    skip_bad: bool,
    kept: Path | None = None,
) -> None:
    def work(record: Record, out: Path) -> Record:
        gait, made = Gait.load(gaits / f"{record['name']}.gait.json"), {}
        try:
            for name, variant, motion in varied_motions(gait, settings, seed, record["name"]):
                motion.save(out / f"{name}.npz")
                made[name] = asdict(variant)
        except OutOfReachError as error:
            raise error.as_mistake(record["path"]) from None
        return {"variants": made, "settings": {"augment": settings}, "seed": seed}

    for_each_trial(__name__, read_ledger(gaits), out, skip_bad, work, kept, [settings, seed])
