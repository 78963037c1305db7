"""index.csv: a row per table of the main synthetic dataset."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from exogait.core.errors import InputError
from exogait.core.sheets import write_csv
from exogait.sim.dataset.ledger import read_ledger


def write_index(folders: Sequence[Path], out: Path) -> str:
    """List the tables of a run. Gives their count, and the trials that gave none, in words."""
    rows, problems = [], []
    for folder in folders:
        for record in read_ledger(folder):
            if "problem" in record:
                problems.append(f"{record['path']}: {record['problem']}")
            about = {key: record.get(key) for key in ("name", "subject", "activity", "is_builtin")}
            for file, variant in record.get("tables", {}).items():
                rows.append({"path": f"{folder.name}/{file}", **about, **variant})
    if not rows:
        raise InputError("the trial sheet", "\n  - ".join(["no trial could be used:", *problems]))
    write_csv(out, pd.DataFrame(rows).rename(columns={"name": "trial"}))
    lines = [f"skipped {problem}" for problem in problems]
    return "\n".join([*lines, f"{len(rows)} simulated tables, listed in {out}"])
