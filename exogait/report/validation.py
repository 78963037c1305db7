"""The report's section on the simulator against force plates, lab models and real sensors."""

from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from exogait.core.files import read_json
from exogait.report.blocks import (
    BLUE,
    GREY,
    ORANGE,
    Block,
    Section,
    Table,
    panels,
    picture,
)
from exogait.report.worn import worn_blocks

SHOWN_ERROR_MS = 100


def validation_section(
    trial_files: Sequence[Path],
    paired_files: Sequence[Path],
    tuning_labs: Collection[str],
    tuning_people: Collection[str] = (),
    phase: Sequence[dict] = (),
) -> Section:
    records = [record for file in trial_files for record in read_json(file)]
    worn = {file.stem: read_json(file) for file in paired_files}
    section = Section("validation", "Validation")
    if records:
        section.blocks += _replays(records)
    else:
        section.blocks.append("No real trials were given, so no force plates could be compared.")
    hits, angles = _rows_of(records, "hits"), _rows_of(records, "angles")
    records = [record for scores in worn.values() for record in scores["trials"]]
    others = _rows_of(records, "hits").assign(is_tuning=False, has_sensors=True)
    if len(hits) or len(others):
        hits = hits.assign(is_tuning=hits["lab"].isin(tuning_labs), has_sensors=False)
        section.blocks += _plates(pd.concat([one for one in (hits, others) if len(one)]))
    if len(angles):
        section.blocks.append(_angles(angles[angles["activity"] == "walking"]))
    for name, scores in worn.items():
        own = [result for result in phase if result["dataset"] == name]
        section.blocks += worn_blocks(name, scores, tuning_people, own)
    if not worn:
        section.blocks.append(
            "No capture with real sensors was given (`paired` in the data folder)."
        )
    return section


def _rows_of(records: list[dict], kind: str) -> pd.DataFrame:
    about = ("lab", "activity", "is_mass_known")
    rows = [row | {key: r[key] for key in about} for r in records for row in r.get(kind, [])]
    return pd.DataFrame(rows, columns=None if rows else about)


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
        held_out = own[~own["is_tuning"] & ~own["has_sensors"]]
        walks = held_out[(held_out["activity"] == "walking") & held_out["is_mass_known"]]
        for name, part in (
            ("held-out labs", held_out),
            ("held-out walks of stated mass", walks),
            ("tuning labs", own[own["is_tuning"]]),
            *(
                (f"{lab}, with sensors worn", part)
                for lab, part in own[own["has_sensors"]].groupby("lab")
            ),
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
