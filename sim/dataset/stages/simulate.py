"""From each variant's motion to its simulation, under the same name."""

from pathlib import Path

from exogait.sim.body.motion import Motion
from exogait.sim.dataset.ledger import Record, for_each_trial, read_ledger
from exogait.sim.exoskeleton.engines import SimulationSettings, simulate


def run_engine(
    motions: Path, out: Path, settings: SimulationSettings, kept: Path | None = None
) -> None:
    def work(record: Record, out: Path) -> Record:
        for name in record["variants"]:
            simulate(Motion.load(motions / f"{name}.npz"), **settings).save(out / f"{name}.npz")
        return {"settings": record["settings"] | {"simulation": settings}}

    for_each_trial(__name__, read_ledger(motions), out, False, work, kept, settings)
