"""The report's section on the simulator against force plates, lab models and real sensors."""

from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from exogait.core.files import read_json
from exogait.report.blocks import (
    AXIS_NAMES,
    BLUE,
    GREY,
    ORANGE,
    Block,
    Section,
    Table,
    panels,
    picture,
)

SHOWN_ERROR_MS = 100


def validation_section(
    trial_files: Sequence[Path], paired_files: Sequence[Path], tuning_labs: Collection[str]
) -> Section:
    records = [record for file in trial_files for record in read_json(file)]
    paired = pd.DataFrame([row for file in paired_files for row in read_json(file)])
    section = Section("validation", "Validation")
    if records:
        section.blocks += _replays(records)
    else:
        section.blocks.append("No real trials were given, so no force plates could be compared.")
    about = ("lab", "activity", "is_mass_known")
    hits, angles = (
        pd.DataFrame(
            [row | {key: r[key] for key in about} for r in records for row in r.get(kind, [])]
        )
        for kind in ("hits", "angles")
    )
    if len(hits):
        section.blocks += _plates(hits.assign(is_tuning=hits["lab"].isin(tuning_labs)))
    if len(angles):
        section.blocks.append(_angles(angles[angles["activity"] == "walking"]))
    if len(paired):
        section.blocks += _paired(paired)
    else:
        section.blocks.append(
            "No capture with real sensors was given (`paired` in the data folder)."
        )
    return section


def _replays(records: list[dict]) -> list[Block]:
    walks = [
        r for r in records if r["activity"] == "walking" and r["path"].lower().endswith(".c3d")
    ]
    done, walked = (sum("problem" not in record for record in own) for own in (records, walks))
    blocks: list[Block] = [
        f"{done} of {len(records)} trials replay, "
        f"among them {walked} of {len(walks)} walking C3D files."
    ]
    problems = [
        (r["path"], r[key]) for r in records for key in ("problem", "plate_problem") if key in r
    ]
    if problems:
        blocks.append(Table(("Trial", "Reason"), sorted(problems), "Trials or plates left out."))
    return blocks


def _plates(hits: pd.DataFrame) -> list[Block]:
    rows = []
    for engine, own in hits.groupby("engine", sort=False):
        held_out = own[~own["is_tuning"]]
        walks = held_out[(held_out["activity"] == "walking") & held_out["is_mass_known"]]
        for name, part in (
            ("held-out labs", held_out),
            ("held-out walks of stated mass", walks),
            ("tuning labs", own[own["is_tuning"]]),
        ):
            if len(part):
                strike_ms, off_ms = part[["strike_error_ms", "off_error_ms"]].abs().median()
                force = part["force_rmse_bw"]
                pooled = np.sqrt((force**2).mean())
                rows.append(
                    (
                        engine,
                        name,
                        len(part),
                        f"{strike_ms:.1f}",
                        f"{off_ms:.1f}",
                        f"{force.median():.1%}",
                        f"{pooled:.1%}",
                    )
                )
    header = ("Engine", "Hits", "n", "Strike, ms", "Foot off, ms", "Force, median", "Force, pooled")
    caption = (
        "Against clean single-foot plate hits (20 N): median absolute timing errors, and each "
        "stance's RMS error of vertical force in body weights. Where a file states no mass, the "
        "error of its estimate is included."
    )
    figure, grid = panels(hits["engine"].nunique(), 3, 2.3, sharex="col")
    for row, (engine, own) in zip(grid, hits.groupby("engine", sort=False), strict=True):
        own = own if own["is_tuning"].all() else own[~own["is_tuning"]]
        for axes, event in zip(row, ("strike", "off"), strict=False):
            errors_ms = own[f"{event}_error_ms"].clip(-SHOWN_ERROR_MS, SHOWN_ERROR_MS)
            axes.hist(errors_ms, np.linspace(-SHOWN_ERROR_MS, SHOWN_ERROR_MS, 41), color=BLUE)
            axes.set(
                title=f"{engine}: foot {event}", xlabel="simulated minus plate, ms", ylabel="hits"
            )
        own = own[own["activity"] == own["activity"].mode()[0]]
        for column, colour, label in (
            ("measured_bw", GREY, "plate"),
            ("simulated_bw", ORANGE, "simulated"),
        ):
            low, middle, high = np.quantile(list(own[column]), [0.25, 0.5, 0.75], axis=0)
            percent = np.linspace(0, 100, len(middle))
            row[2].fill_between(percent, low, high, color=colour, alpha=0.2, lw=0)
            row[2].plot(percent, middle, c=colour, label=label)
        row[2].set(
            title=f"{engine}: {own['activity'].iloc[0]}",
            xlabel="% of stance",
            ylabel="body weights",
        )
        row[2].legend()
    shown = (
        "Timing errors (the end bars hold all beyond them), and median force with its quartiles."
    )
    return [Table(header, rows, caption), picture(figure, shown)]


def _angles(angles: pd.DataFrame) -> Table:
    rows = [
        (
            *key,
            len(own),
            f"{own['r'].median():.3f}",
            f"{own['r'].min():.2f}",
            f"{own['rms_deg'].median():.1f}",
        )
        for key, own in angles.groupby(["engine", "joint"], sort=False)
    ]
    header = ("Engine", "Joint", "Legs", "Median r", "Lowest r", "Median RMS, ° (offset removed)")
    return Table(header, rows, "Sagittal angles in walking, against those stored in the files.")


def _paired(paired: pd.DataFrame) -> list[Block]:
    rows = [
        (
            *(row[key] for key in ("capture", "engine", "site", "sensor")),
            f"{row['cutoff_hz']:g}",
            ", ".join(f"{r:.2f}" for r in row["r"]),
            f"{np.mean(row['r']):.2f}",
            f"{row['rmse']:.2f} {'m/s²' if row['sensor'] == 'acc' else 'rad/s'}",
        )
        for _, row in paired.iterrows()
    ]
    header = ("Capture", "Engine", "Site", "Sensor", "Hz", "r: forward, left, up", "Mean r", "RMSE")
    first = paired.iloc[paired["site"].str.endswith("thigh").argmax()]
    keys = ["capture", "engine", "site", "cutoff_hz"]
    shown = paired[(paired[keys] == first[keys]).all(axis=1)]
    figure, grid = panels(3, 2, 1.4, sharex="all")
    for column, (_, row) in zip(grid.T, shown.iterrows(), strict=True):
        for axis, axes in enumerate(column):
            for key, colour in (("real", GREY), ("simulated", ORANGE)):
                axes.plot(row["time_s"], np.array(row[key])[:, axis], c=colour, label=key)
            axes.set_ylabel(AXIS_NAMES[axis])
        column[0].set_title("accelerometer, m/s²" if row["sensor"] == "acc" else "gyroscope, rad/s")
        column[-1].set_xlabel("time, s")
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
    caption = (
        "Ideal simulated sensors against worn ones, low-passed, after one fitted rotation each."
    )
    where = f"{first['site']} in {first['capture']}, {first['engine']} engine"
    return [Table(header, rows, caption), picture(figure, f"{where}, {first['cutoff_hz']:g} Hz.")]
