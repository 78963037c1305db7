"""The jobs' result files, and the metrics.csv that gathers them."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from exogait.core.files import read_json, replacing

METRIC_COLUMNS = [
    *("study", "dataset", "model", "protocol", "train_on", "real_subjects", "fold", "seed"),
    *("metric", "value", "n_test", "parameters"),
]


def read_results(paths: Sequence[Path]) -> list[dict]:
    return [result for path in paths for result in read_json(path)]


def write_metrics(paths: Sequence[Path], out: Path) -> None:
    rows = [row for result in read_results(paths) for row in result["rows"]]
    table = pd.DataFrame(rows, columns=METRIC_COLUMNS).astype({"parameters": "Int64"})
    with replacing(out) as scratch:
        table.to_csv(scratch, index=False)
