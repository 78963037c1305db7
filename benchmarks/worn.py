"""An exported activity model on real people, through `predict`, at each wearing place.

    python -m benchmarks.worn results/export/activity DATA [--held-out]

It scores the tuning people: every third of a dataset's, and every second of DSADS's. The others
are for one final figure: choose nothing by them. The exit status is 1 if a target is missed.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.metrics import f1_score

import exogait
from exogait.core.stretches import Stretch, read_stretches
from exogait.core.table import acc_columns, gyr_columns
from exogait.datasets.archives import unpack
from exogait.datasets.sources import import_dataset, locate

# The place, the dataset, its sites, and the macro F1 wanted.
TARGETS = [
    ("pocket", "wisdm", ["pocket"], 0.85),
    ("pocket", "motionsense", ["pocket"], 0.90),
    ("waist", "hapt", ["waist"], 0.78),
    ("wrist", "wisdm2019_watch", ["wrist"], 0.75),
    ("wrist", "dsads_activities", ["left_wrist", "right_wrist"], 0.75),
    ("trunk", "dsads_activities", ["trunk"], 0.75),
    ("thigh", "dsads_activities", ["left_thigh", "right_thigh"], 0.96),
]
APART_S = 10_000  # between the starts of a person's stretches, so that each ends in a gap


def table_of(name: str, data: Path, scratch: Path) -> Path | None:
    if not (place := locate(data, name)):
        return None
    if place.is_file():
        unpack(place, place := scratch / name)
    import_dataset(name, place, table := scratch / f"{name}.parquet")
    return table


def labelled(model: str, worn: str, site: str, own: list[Stretch]) -> Iterator[tuple[str, str]]:
    """The true and the predicted label of each window of one person's whole recording."""
    columns = [name for name in acc_columns(site) + gyr_columns(site) if name in own[0].samples]
    recording = pd.concat(
        one.samples[columns].assign(time_s=APART_S * n + np.arange(len(one.samples)) / one.rate_hz)
        for n, one in enumerate(own)
    )
    for row in exogait.predict(model, recording, worn).itertuples():
        yield own[int(row.start_s // APART_S)].activity, row.prediction


def main(model: str, data: Path, is_held_out: bool) -> int:
    missed = False
    with tempfile.TemporaryDirectory() as scratch:
        tables = {name: table_of(name, data, Path(scratch)) for name in {row[1] for row in TARGETS}}
        for worn, name, sites, wanted in (row for row in TARGETS if tables[row[1]]):
            pairs = []
            for site in sites:
                stretches = list(
                    read_stretches(tables[name], acc_columns(site) + gyr_columns(site))
                )
                people = sorted({one.subject for one in stretches}, key=int)
                tuning = people[:: 2 if name.startswith("dsads") else 3]
                people = [person for person in people if (person in tuning) != is_held_out]
                for person in people:
                    pairs += labelled(
                        model, worn, site, [s for s in stretches if s.subject == person]
                    )
            true, predicted = np.transpose(pairs)
            if "stairs" in true:  # WISDM 2019 does not say which way
                predicted = np.where(np.char.endswith(predicted, "stairs"), "stairs", predicted)
            score = f1_score(true, predicted, labels=np.unique(true), average="macro")
            missed |= score < wanted
            print(f"{worn:8}{name:18}{len(people):3} people  {score:.3f}  wanted {wanted:.2f}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2]), "--held-out" in sys.argv))
