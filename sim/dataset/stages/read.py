"""From each trial's capture to its motion, as NAME.npz."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import cast

from exogait.core.files import read_json
from exogait.sim.dataset.ledger import Record, for_each_trial
from exogait.sim.mocap.batch import MocapSettings, load_entry
from exogait.sim.mocap.sheet import Entry


def read(
    entries: Sequence[Entry], folders: Sequence[Path], out: Path, settings: MocapSettings
) -> None:
    """`folders` are where the entries' paths start."""
    by_name = {entry.name: entry for entry in entries}

    def work(record: Record, out: Path) -> Record:
        entry = by_name[record["name"]]
        trial = load_entry(entry, entries, folders, settings["marker_map"])
        trial.motion.save(out / f"{entry.name}.npz")
        written_by = Path(f"{trial.capture.path}.json")
        earlier = read_json(written_by) if entry.is_builtin and written_by.exists() else {}
        return {
            "made_by": earlier | record["made_by"],
            "inputs": trial.hashes(),
            "marker_set": trial.labelling.marker_set,
            "duration_s": trial.motion.duration_s,
            "notes": trial.notes,
        }

    records = [cast(Record, asdict(entry)) for entry in entries]
    for_each_trial(__name__, records, out, settings["skip_bad_trials"], work)
