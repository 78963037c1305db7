"""Fit the built-in gaits' tables to the freely licensed trials of a sheet."""

import json
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from exogait.core.errors import InputError
from exogait.core.files import replacing
from exogait.datasets.archives import unpack
from exogait.datasets.sources import locate
from exogait.sim.dataset.catalogue import find_sheet
from exogait.sim.gait.curves import SIDEWAYS
from exogait.sim.gait.fit import fit_gait
from exogait.sim.gait.population import summarise
from exogait.sim.mocap.batch import load_entry
from exogait.sim.mocap.sheet import Entry, read_trial_sheet

FREE_LICENCES = ("MIT", "Apache", "BSD", "CC BY", "CMU")


def fit_tables(data: Path, out: Path) -> dict[str, dict]:
    sheet = find_sheet(data, None) or data / "mocap.csv"
    free = [entry for entry in read_trial_sheet(sheet) if entry.licence.startswith(FREE_LICENCES)]
    with tempfile.TemporaryDirectory() as scratch:
        if (captures := locate(data, "mocap")) and captures.is_file():
            unpack(captures, Path(scratch))
        tables = _tables(free, [sheet.parent, Path(scratch)])
    if not tables:
        raise InputError(sheet, f"has no usable trial under {', '.join(FREE_LICENCES)} licences")
    with replacing(out) as file:
        file.write_text(_readable(tables), "utf-8")
    return tables


def _tables(free: Sequence[Entry], folders: Sequence[Path]) -> dict[str, dict]:
    fitted = defaultdict(list)
    for entry in free:
        if entry.activity not in (*SIDEWAYS, "other"):
            with suppress(InputError):  # the credits list the trials that were used
                motion = load_entry(entry, free, folders, {}).motion
                fitted[entry.activity].append((entry, fit_gait(motion, entry.activity, "").gait))
    tables = {}
    for activity, pairs in sorted(fitted.items()):
        summary, used = summarise([(entry.subject, gait) for entry, gait in pairs])
        if used:
            credits = {f"{_home(pairs[i][0].url)}: {pairs[i][0].licence}" for i in used}
            tables[activity] = {"trials": len(used), "credits": sorted(credits), **summary}
    return tables


def _home(url: str) -> str:
    """The owner and name of the repository that a file came from."""
    return "/".join(url.split("/")[3:5]) or "no address given"


def _readable(tables: dict[str, dict]) -> str:
    """JSON with a line per field."""

    def field(key: str, value: object) -> str:
        plain = (value + 0.0).tolist() if isinstance(value, np.ndarray) else value
        return f'  "{key}": {json.dumps(plain, separators=(",", ":"))}'

    blocks = [
        f' "{activity}": {{\n' + ",\n".join(field(*item) for item in table.items()) + "\n }"
        for activity, table in tables.items()
    ]
    return "{\n" + ",\n".join(blocks) + "\n}\n"
