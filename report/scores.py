"""A study's section of the report: scores, confusion matrices and learning curves."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from models.study import SIMULATED, Study
from report.blocks import Picture, Section, Table, panels, picture

FRACTIONS = ("accuracy", "macro_f1")


def shown(metric: str, values: Sequence[float]) -> str:
    """The mean, and the standard deviation over folds and repeats where there are several."""
    scale, unit, digits = (100, "%", 1) if metric.startswith(FRACTIONS) else (1, "", 3)
    spread = f" ± {scale * np.std(values, ddof=1):.{digits}f}" if len(values) > 1 else ""
    return f"{scale * np.mean(values):.{digits}f}{spread}{unit}"


def study_section(
    study: Study,
    results: Sequence[dict],
    settings: Mapping[str, Any],
    name_of: Callable[[str], str],
) -> Section:
    section = Section(study.name, study.title)
    section.blocks.append(
        f"Networks trained for at most {settings['epochs']} epochs"
        + (f" on a sample of {most:,} windows." if (most := settings["most_windows"]) else ".")
        + " Spreads are standard deviations over folds and repeats."
    )
    cases = defaultdict(list)
    for result in results:
        cases[result["run"]["dataset"], result["run"]["protocol"]].append(result)
    for (dataset, protocol_name), own in cases.items():
        protocol, title = (
            study.protocols[protocol_name],
            f"{name_of(dataset)}, `{protocol_name}` protocol",
        )
        note = protocol.note
        if dataset == SIMULATED:
            note = "Tested on held-out simulated people: this does not compare with the paper."
        section.blocks.append(_score_table(study, own, f"{title}. {note}"))
        by_model = defaultdict(list)
        for result in own:
            by_model[result["run"]["model"]].append(result)
        section.blocks.append(_confusions(by_model, protocol.classes, title))
        if networks := {name: runs for name, runs in by_model.items() if "history" in runs[0]}:
            section.blocks.append(_learning_curves(networks, title))
    return section


def _score_table(study: Study, results: Sequence[dict], caption: str) -> Table:
    scores = pd.DataFrame([row for result in results for row in result["rows"]])
    metrics = list(scores["metric"].unique())
    rows = []
    for (dataset, model), own in scores.groupby(["dataset", "model"], sort=False):
        values = own.groupby("metric")["value"].apply(list)
        published, parameters = study.models[model].paper_score, own["parameters"].iloc[0]
        rows.append(
            (
                model,
                dataset,
                "" if pd.isna(parameters) else f"{parameters:,.0f}",
                len(values[study.headline]),
                *(shown(metric, values[metric]) if metric in values else "" for metric in metrics),
                shown(study.headline, [published]) if published else "",
            )
        )
    header = ("Model", "Tested on", "Parameters", "Runs", *metrics, f"Paper's {study.headline}")
    return Table(header, sorted(rows, key=lambda row: row[1]), caption)


def _confusions(by_model: Mapping[str, list[dict]], classes: Sequence[str], title: str) -> Picture:
    columns = 3 if len(classes) > 3 else 5
    figure, grid = panels(-(-len(by_model) // columns), columns, 1.6 + 0.2 * len(classes))
    for axes in grid.flat[len(by_model) :]:
        axes.remove()
    for axes, (model, results) in zip(grid.flat, by_model.items(), strict=False):
        counts = np.sum([result["confusion"] for result in results], axis=0)
        shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
        axes.imshow(shares, cmap="Blues", vmin=0, vmax=1)
        for (row, column), share in np.ndenumerate(shares):
            if share >= 0.005:
                colour = "white" if share > 0.5 else "black"
                axes.text(
                    column, row, f"{100 * share:.0f}", ha="center", va="center", c=colour, size=8
                )
        axes.set_xticks(range(len(classes)), classes, rotation=45, ha="right")
        axes.set_yticks(range(len(classes)), classes)
        axes.set_title(model)
    return picture(
        figure, f"{title}: percent of each true class (rows) given each label (columns)."
    )


def _learning_curves(by_model: Mapping[str, list[dict]], title: str) -> Picture:
    figure, grid = panels(1, 2, 2.2, sharey="all")
    for axes, key, name in zip(
        grid[0], ("loss", "val_loss"), ("training", "validation"), strict=True
    ):
        for model, results in by_model.items():
            losses = pd.DataFrame([result["history"][key] for result in results])
            epochs = losses.columns + 1
            axes.plot(epochs, losses.mean(), marker=".", label=model)
            axes.fill_between(epochs, losses.min(), losses.max(), alpha=0.15, lw=0)
        axes.set(title=f"{name} loss", xlabel="epoch")
        axes.xaxis.get_major_locator().set_params(integer=True)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside right upper")
    return picture(figure, f"{title}: learning curves, as the mean and range over runs.")
