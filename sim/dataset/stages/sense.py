"""From each variant's simulation to its tables, as NAME-vNUMBER-dDRAW.parquet."""

from pathlib import Path

from exogait.core.table import Recording, write_recording
from exogait.sim.dataset.ledger import Record, for_each_trial, read_ledger
from exogait.sim.exoskeleton.simulation import Simulation
from exogait.sim.sensors.tables import SensorSettings, describe, drawn_tables


def sense(
    simulations: Path, out: Path, settings: SensorSettings, seed: int, kept: Path | None = None
) -> None:
    def work(record: Record, out: Path) -> Record:
        tables = {}
        every_stage = record["settings"] | {"sensors": settings}
        labels = {"subject": record["subject"], "activity": record["activity"]}
        for name, variant in record["variants"].items():
            simulation = Simulation.load(simulations / f"{name}.npz")
            meta = describe(simulation, record["inputs"], seed, every_stage)
            meta |= {"trial": record["name"], "variant": variant, "made_by": record["made_by"]}
            for stem, table in drawn_tables(simulation, settings, seed, name, labels):
                write_recording(out / f"{stem}.parquet", Recording(table, meta))
                tables[f"{stem}.parquet"] = variant
        return {"tables": tables, "settings": every_stage}

    for_each_trial(__name__, read_ledger(simulations), out, False, work, kept, [settings, seed])
