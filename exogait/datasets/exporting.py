"""The synthetic dataset in formats that existing scripts read."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from exogait.core.errors import InputError
from exogait.core.files import read_json, replacing, write_json
from exogait.core.stretches import read_stretches
from exogait.core.table import acc_columns, read_meta, read_recording, tables_in, write_recording
from exogait.datasets.reading import UPRIGHT_PHONE
from exogait.datasets.wisdm import CLASSES, RATE_HZ

FIRST_USER = 9001  # clear of the real people of both WISDM sets
PAUSE_NS, STEP_NS = 60 * 10**9, round(10**9 / RATE_HZ)


def tables_at(place: Path) -> list[Path]:
    """One table, a folder of them, or all that a results folder's manifest lists."""
    if place.is_file():
        return [place]
    for manifest in filter(Path.exists, (place / "sim/manifest.json", place / "manifest.json")):
        return [manifest.parent / name for name in read_json(manifest)["tables"]]
    if not (tables := tables_in([place])):
        raise InputError(place, "holds no tables; give a results folder that `generate` made")
    return tables


def export_csv(tables: Sequence[Path], out: Path) -> str:
    for table in tables:
        read_meta(table)  # so that a bad one is found before any is written
    for table in tables:
        write_recording(out / f"{table.stem}.csv", read_recording(table))
    return f"{out}: {len(tables)} tables as CSV"


def export_wisdm(tables: Sequence[Path], site: str, out: Path) -> str:
    """`user,activity,nanoseconds,x,y,z;` at 20 Hz, in an upright phone's axes.

    The format has no place to say that it is simulated, so NAME.json beside it does. A study's
    own sessions, which have no `trial`, are left out when there are other tables.
    """
    tables = [table for table in tables if "trial" in read_meta(table)] or tables
    users: dict[str, int] = {}
    columns, now_ns, count, is_simulated = acc_columns(site), 0, 0, False
    with replacing(out) as scratch, scratch.open("w", encoding="ascii", newline="\n") as file:
        for stretch in (one for table in tables for one in read_stretches(table, columns)):
            if stretch.activity in CLASSES and stretch.has(columns):
                user = users.setdefault(stretch.subject, FIRST_USER + len(users))
                values = stretch.signal(columns, RATE_HZ)[:, np.argsort(UPRIGHT_PHONE)]
                now_ns, count, is_simulated = (
                    now_ns + PAUSE_NS,
                    count + len(values),
                    stretch.simulated,
                )
                for x, y, z in values:
                    now_ns += STEP_NS
                    file.write(
                        f"{user},{stretch.activity.title()},{now_ns},{x:.4f},{y:.4f},{z:.4f};\n"
                    )
        if not count:
            raise InputError(
                tables[0].parent, f"has no table of a WISDM activity at the site {site!r}"
            )
        about = {"simulated": is_simulated, "site": site, "rate_hz": RATE_HZ, "users": users}
        write_json(out.with_name(f"{out.name}.json"), about, indent=1)
    return f"{out}: {count:,} simulated records of {len(users)} people, numbered from {FIRST_USER}"
