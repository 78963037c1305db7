"""Cut a study's windows from real and simulated tables, and merge them."""

import importlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from datasets.errors import InputError
from datasets.seeds import generator
from datasets.stretches import read_stretches
from datasets.windows import Windows, join, thin
from models.study import Study


def merged_windows(
    study: Study,
    protocol_name: str,
    real_table: Path | None,
    simulated_tables: Sequence[Path],
    settings: Mapping[str, Any],
    seed: int,
) -> Windows:
    data, protocol = importlib.import_module(study.data), study.protocols[protocol_name]
    rng = generator(seed, study.name, protocol_name, "windows")

    def cut(tables: Iterable[Path]) -> Windows | None:
        stretches = (part for table in tables for part in read_stretches(table, data.COLUMNS))
        parts = [part for part in data.cut(stretches, protocol) if len(part)]
        return join(parts) if parts else None

    simulated = cut(simulated_tables)
    real = cut([real_table]) if real_table else None
    wanted = real if real_table else simulated
    if wanted is None:
        cause = (
            f"has no stretch of {protocol.window / study.rate_hz:.1f} s for the {study.name} study"
        )
        raise InputError(real_table or "the simulated data", cause)
    wanted = thin(wanted, settings["most_windows"] or len(wanted), rng, by_class=False)
    if real is None or simulated is None:
        return wanted
    count = round(settings["simulated_share"] * len(wanted))
    simulated = data.beside_real(simulated, protocol)
    return join([wanted, thin(simulated, count, rng, by_class=bool(protocol.classes))])
