"""The commands and the workflow, run as a user runs them."""

import re
from dataclasses import replace

import pandas as pd
import pytest

from exogait.core.table import read_recording
from exogait.models.training.metrics import METRIC_COLUMNS
from exogait.sim.mocap.c3d_file import write_c3d
from tests.conftest import copy_of_project
from tests.running import (
    assert_refused,
    configure,
    edited,
    exogait,
    in_process,
    out_of_date,
    snakemake,
    succeeds,
    times,
)


def test_a_run_with_no_data_ends_in_a_report_and_redoes_only_what_changed(tmp_path):
    configure(tmp_path)
    clone = copy_of_project(tmp_path / "clone")
    first, results = exogait(tmp_path, "run", path=[clone]), tmp_path / "results"
    assert first.returncode == 0, first.stdout + first.stderr
    page = (results / "report.html").read_text()
    for text in (first.stdout, page):
        assert "Built-in gaits of 3 simulated people" in text
        assert "WISDM" in text.partition("Sources absent")[2][:300]
    assert page.count("data:image/png") >= 5
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    metrics = pd.read_csv(results / "metrics.csv")
    assert list(metrics) == METRIC_COLUMNS
    assert set(zip(metrics["dataset"], metrics["train_on"], strict=True)) == {("simulated", "sim")}
    assert metrics.query("model == 'forest'")["value"].min() > 0.9
    assert "Not measured: that takes real people" in page
    assert "simulated data alone" in (results / "export/activity/model_card.md").read_text()
    walk = next(results.glob("sim/*/*-walking-*.parquet"))
    for model, site in (("activity", "left_pocket"), ("phase", "left_thigh")):
        succeeds(
            tmp_path,
            "predict",
            results / "export" / model,
            walk,
            "--site",
            site,
            "--out",
            f"{model}.csv",
        )
    assert set(pd.read_csv(tmp_path / "activity.csv")["prediction"]) == {"walking"}
    is_stance = pd.read_csv(tmp_path / "phase.csv")["prediction"] == "stance"
    assert (is_stance == pd.read_parquet(walk)["left_contact"].to_numpy()[::2]).mean() > 0.85

    before = times(results)
    assert "Nothing to be done" in snakemake(tmp_path, clone)
    assert times(results) == before

    after_training = {"metrics", "full_report", "all"}
    with edited(clone / "exogait/report/plots.py"):
        assert out_of_date(tmp_path, "run", path=[clone]) == {"full_report", "all"}
    with edited(clone / "models/activity/networks.py"):
        assert out_of_date(tmp_path, "run", path=[clone]) == {"train", *after_training}
    configure(tmp_path, training={"activity": {"epochs": 2}})
    succeeds(tmp_path, "run", path=[clone])
    changed = {path.name for path, time in times(results).items() if before.get(path) != time}
    assert {name for name in changed if not name.endswith(".log")} == {
        *("request.json", "lock", "recipe.json", "followed.json"),
        *("simulated-subject-cnn3-0.json", "metrics.csv", "report.html"),
    }


def test_generate_skips_a_bad_trial_unless_told_not_to_and_repeats_exactly(tmp_path, walk):
    folder = tmp_path / "my data"
    write_c3d(replace(walk, path=folder / "good.c3d"))
    (folder / "bad.c3d").write_text("not a capture")
    rows = "path,subject,activity\ngood.c3d,a,walking\n"
    (folder / "mocap.csv").write_text(rows + "bad.c3d,b,walking\ngone.c3d,b,walking\n")
    configure(tmp_path, builtin={"use": "never"}, sensors={"draws": 2})
    result = exogait(tmp_path, "generate", "--data", folder)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "skipped bad.c3d: not a C3D file" in result.stdout
    assert "skipped gone.c3d: no such file" in result.stdout
    first, second = map(read_recording, sorted(tmp_path.glob("results/sim/*/*.parquet")))
    assert first.meta["simulated"]
    assert list(first.meta["inputs"]) == ["good.c3d"]
    assert first.samples["left_grf_z_n"].equals(second.samples["left_grf_z_n"])
    assert not first.samples["left_thigh_acc_x_mps2"].equals(
        second.samples["left_thigh_acc_x_mps2"]
    )

    configure(tmp_path, builtin={"use": "never"}, mocap={"skip_bad_trials": False}, batches=3)
    assert_refused(exogait(tmp_path, "generate", "--data", folder, "--out", "again"), "bad.c3d")
    (folder / "mocap.csv").write_text(rows)
    assert exogait(tmp_path, "generate", "--data", folder, "--out", "again").returncode == 0
    assert read_recording(next(tmp_path.glob("again/sim/*/*.parquet"))).samples.equals(
        first.samples
    )


def test_simulate_writes_the_published_columns_on_the_file_s_clock(tmp_path, walk):
    write_c3d(replace(walk, start_s=2.0))
    assert in_process(tmp_path, "simulate", walk.path, "--out", "a.parquet").returncode == 0
    assert (
        in_process(
            tmp_path, "simulate", walk.path, "--out", "a.csv", "--engine", "dynamic"
        ).returncode
        == 0
    )
    names = ["thigh_angacc_radps2", "contact", "grf_z_n"]
    names += [
        f"thigh_{kind}" for axis in "xyz" for kind in (f"acc_{axis}_mps2", f"gyr_{axis}_radps")
    ]
    names += [
        f"{joint}_{kind}"
        for joint in ("hip", "knee", "ankle")
        for kind in ("flexion_rad", "torque_nm")
    ]
    for table in (pd.read_parquet(tmp_path / "a.parquet"), pd.read_csv(tmp_path / "a.csv")):
        assert {f"{side}_{name}" for side in ("left", "right") for name in names} < set(table)
        assert table["time_s"].iloc[[0, -1]].tolist() == pytest.approx([2, 6])
        assert ((table["phase"] == "left_stance") == table["left_contact"]).all()
        assert set(table["source"]) == {"simulated"}
        assert table.notna().all(axis=None)


def test_inspect_shows_what_it_found_and_then_what_stops_it(tmp_path, walk):
    write_c3d(walk)
    assert "usable" in in_process(tmp_path, "inspect", walk.path).stdout
    write_c3d(replace(walk, labels=["X", "Y", *walk.labels[2:]]))
    result = in_process(tmp_path, "inspect", walk.path)
    assert "401 at 100 Hz" in result.stdout
    assert_refused(result, "walk.c3d", "three markers on the pelvis")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["simulate", "gone.c3d", "--out", "a.csv"], ["gone.c3d", "no such file"]),
        (["simulate", "walk.c3d", "--out", "a.txt"], ["a.txt", ".parquet"]),
        (["simulate", "walk.c3d", "--out", "a.csv", "--engine", "x"], ["'x'", "dynamic"]),
        (["run", "--data", "nowhere"], ["nowhere", "no such data folder"]),
        (["run", "--config-file", "typo.yaml"], ["typo.yaml", "'durations'", "duration_s"]),
        (["predict", "nowhere", "walk.c3d", "--out", "a.csv"], ["nowhere", "no exported model"]),
        (["generate", "--manifest", "typo.yaml"], ["typo.yaml", "not valid JSON"]),
        (["export", ".", "--out", "csv"], ["holds no tables"]),
        (["generate", "--out", "walk.c3d/x"], ["walk.c3d", "a file is in the way"]),
    ],
)
def test_a_mistake_gets_a_message_and_no_output(tmp_path, walk_file, arguments, words):
    (tmp_path / "typo.yaml").write_text("augment: {durations: 5}")
    assert_refused(in_process(tmp_path, *arguments), *words)
    assert {path.name for path in tmp_path.iterdir()} == {"walk.c3d", "typo.yaml"}
