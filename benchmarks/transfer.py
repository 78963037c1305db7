"""The sim-to-real targets, from a finished `standard` run that had WISDM and WISDM 2019.

    python -m benchmarks.transfer RESULTS

The exported model is given WISDM 2019's raw lines in two ways: each person's whole file, and a
file per activity, where no walking shows which way up a still phone is. The exit status is 1 if a
target is missed.
"""

import io
import sys
import tempfile
from contextlib import redirect_stderr
from pathlib import Path

import pandas as pd

from exogait.core.files import read_json
from exogait.datasets.reading import files_under
from exogait.datasets.wisdm2019 import ACTIVITIES
from exogait.models.activity.task import TUNED_ON
from exogait.models.export.predicting import predict
from exogait.models.training.metrics import read_results
from exogait.models.transfer.intervals import estimates, gain
from exogait.models.transfer.plan import PLAIN
from exogait.recordings.hints import Hints
from exogait.workflow.plan import Plan
from exogait.workflow.settings import resolve


def exported_on_raw_files(model: Path, folder: Path) -> pd.DataFrame:
    """A row per window that lies within one of the five activities."""
    rows = []
    with tempfile.TemporaryDirectory() as scratch, redirect_stderr(io.StringIO()):
        for file in files_under(folder, "data_*_accel_phone.txt"):
            lines, person = file.read_text().splitlines(), file.name.split("_")[1]
            whole = predict(model, file, Hints())
            for code, activity in ACTIVITIES.items():
                if own := [line for line in lines if f",{code}," in line]:
                    (raw := Path(scratch, "raw.txt")).write_text("\n".join(own))
                    times_s = [int(line.split(",")[2]) / 1e9 for line in own]
                    inside = (whole["start_s"] >= min(times_s)) & (whole["end_s"] <= max(times_s))
                    ways = {"whole": whole[inside], "per activity": predict(model, raw, Hints())}
                    for way, found in ways.items():
                        rows += [
                            (way, person, activity, name.endswith(activity))
                            for name in found["prediction"]
                        ]
    return pd.DataFrame(rows, columns=["files", "person", "activity", "is_right"])


def main(results: Path) -> int:
    plan = Plan(resolve(read_json(results / "work/request.json") | {"out": str(results)}))
    runs = read_results([Path(path) for path in plan.transfer.all_results()])
    wisdm, paired = (
        [run for run in runs if run["dataset"] == name] for name in ("wisdm", "paired")
    )
    f1, (phase,) = estimates(wisdm, "macro_f1"), estimates(paired, "accuracy").values()
    raw = exported_on_raw_files(results / "export/activity", Path(plan.folder("wisdm2019")[0]))
    untouched = raw[~raw["person"].isin(TUNED_ON)]
    ahead = {
        arm: gain(f1[PLAIN, "mixed", 2], f1[PLAIN, arm, 2], "macro_f1")
        for arm in ("real", "real_augmented")
    }
    targets = {
        "sim, macro F1": (f1[PLAIN, "sim", 0], 0.65),
        "two people, mixed over real": (ahead["real"], 0.05),
        "two people, mixed over real_augmented": (ahead["real_augmented"], 0.0),
        "all people, mixed, macro F1": (f1[PLAIN, "mixed", "all"], 0.88),
        "phase on the paired walk": (phase, 0.90),
        **{
            f"exported, on people not tuned on, {way}": (accuracy, 0.85)
            for way, accuracy in untouched.groupby("files")["is_right"].mean().items()
        },
    }
    missed = [
        name for name, (score, least) in targets.items() if getattr(score, "value", score) < least
    ]
    for name, (score, least) in targets.items():
        print(f"{name}: {score!s:.24}, target {least}{', MISSED' * (name in missed)}")
    print(f"all people, mixed, accuracy: {estimates(wisdm, 'accuracy')[PLAIN, 'mixed', 'all']}")
    print(f"exported, on everyone: {raw.groupby('files')['is_right'].mean().round(3).to_dict()}")
    print(
        untouched.pivot_table("is_right", ["files", "person"], "activity", margins=True)
        .round(2)
        .to_string()
    )
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
