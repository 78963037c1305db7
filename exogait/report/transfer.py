"""The report's opening: what simulated data is worth."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from exogait.models.studies.jobs import STUDIES
from exogait.models.transfer.intervals import LOWER_IS_BETTER, Arm, Estimate, estimates, gain
from exogait.models.transfer.plan import CALIBRATED, PLAIN
from exogait.models.transfer.sentences import METRIC_NAMES, findings
from exogait.report.blocks import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    Block,
    Picture,
    Section,
    Table,
    panels,
    picture,
)

STYLES = {
    (PLAIN, "real"): ("real", GREY, "-"),
    (PLAIN, "real_augmented"): ("real, augmented", GREEN, "-"),
    (PLAIN, "mixed"): ("mixed", BLUE, "-"),
    (PLAIN, "sim"): ("simulation alone", ORANGE, "-"),
    (CALIBRATED, "mixed"): ("mixed, calibrated", BLUE, ":"),
    (CALIBRATED, "sim"): ("simulation alone, calibrated", ORANGE, ":"),
}
PHASE_TESTED_ON = {
    "simulated": "unseen simulated people",
    "paired": "the real thigh signals of paired (with one walk, the interval is over seeds)",
    "paired_many": "the real thigh signals of paired_many",
}
Arms = Mapping[Arm, Estimate]
Scores = Mapping[tuple[str, str], Arms]


def _metric(study: str) -> str:
    return STUDIES[study].compact.metric if study in STUDIES else "accuracy"


def scores_of(results: Sequence[dict]) -> Scores:
    """By study and test dataset."""
    grouped = defaultdict(list)
    for result in results:
        grouped[result["study"], result["dataset"]].append(result)
    return {key: estimates(own, _metric(key[0])) for key, own in grouped.items()}


def worth_section(scores: Scores, title_of: Callable[[str, str], str]) -> Section:
    section = Section("worth", "What the simulated data is worth")
    curves = {key: arms for key, arms in scores.items() if key[0] in STUDIES}
    if curves:
        section.blocks.append(_curves(curves))
    else:
        section.blocks.append(
            "Not measured: that takes real people to test on, and this run had none."
        )
    for (study, dataset), arms in curves.items():
        section.blocks.append(f"{title_of(study, dataset)}. {findings(arms, _metric(study))}")
    for (study, dataset), arms in scores.items():
        if study == "phase":
            whom = PHASE_TESTED_ON[dataset]
            (score,) = arms.values()
            section.blocks.append(
                f"Phase, trained in simulation alone: its accuracy on {whom} is {score}."
            )
    if curves:
        section.blocks.append(_table(curves))
    return section


def _curves(scores: Scores) -> Picture:
    columns = min(3, len(scores))
    figure, grid = panels(-(-len(scores) // columns), columns, 2.8)
    for axes in grid.flat[len(scores) :]:
        axes.remove()
    for axes, ((study, dataset), arms) in zip(grid.flat, scores.items(), strict=False):
        _draw(axes, arms)
        way = "lower" if _metric(study) in LOWER_IS_BETTER else "higher"
        axes.set(title=f"{study} on {dataset}", xlabel="real people trained on")
        axes.set_ylabel(f"{METRIC_NAMES[_metric(study)]} ({way} is better)")
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=6)
    return picture(
        figure,
        "Learning curves of the compact model, tested on real people left out of training. Bars "
        "and bands are 95% intervals over test people and seeds.",
    )


def _draw(axes: Axes, arms: Arms) -> None:
    for place, (line, (label, colour, dashes)) in enumerate(STYLES.items()):
        own = sorted(
            (one for arm, one in arms.items() if arm[:2] == line), key=lambda one: one.people
        )
        if own and line[1] == "sim":
            axes.axhline(own[0].value, c=colour, ls=dashes, label=label)
            axes.axhspan(*own[0].interval, color=colour, alpha=0.12 * (dashes == "-"), lw=0)
        elif own:
            people = np.array([one.people for one in own]) * 1.035 ** (place - 1.5)
            axes.plot(
                people, [one.value for one in own], c=colour, ls=dashes, marker=".", label=label
            )
            axes.vlines(people, *np.transpose([one.interval for one in own]), color=colour, lw=0.7)
    ticks = sorted({round(one.people) for one in arms.values()} - {0})
    axes.set_xscale("log")
    axes.set_xticks(ticks, [str(tick) for tick in ticks])
    axes.minorticks_off()


def _table(scores: Scores) -> Table:
    rows = [
        (study, dataset, STYLES[model, train_on][0], people, METRIC_NAMES[_metric(study)], score)
        for (study, dataset), arms in scores.items()
        for (model, train_on, people), score in arms.items()
        if (model, train_on) in STYLES
    ]
    header = ("Study", "Tested on", "Trained on", "Real people", "Metric", "Score (95% interval)")
    return Table(header, rows, "The curves as numbers, pooled over the folds' test people.", True)


def ablation_blocks(scores: Scores) -> list[Block]:
    changes = {
        dataset: {
            model.removeprefix(f"{PLAIN}_"): gain(score, arms[PLAIN, "sim", 0], _metric(study))
            for (model, train_on, _), score in arms.items()
            if train_on == "sim" and model != PLAIN
        }
        for (study, dataset), arms in scores.items()
        if study in STUDIES
    }
    if not (changes := {dataset: own for dataset, own in changes.items() if own}):
        return []
    names = list(next(iter(changes.values())))
    figure, grid = panels(1, len(changes), 0.5 + 0.2 * len(names), sharey="all", sharex="all")
    for axes, (dataset, own) in zip(grid[0], changes.items(), strict=True):
        axes.barh(list(own), [one.value for one in own.values()], color=BLUE, alpha=0.6)
        axes.hlines(list(own), *np.transpose([one.interval for one in own.values()]), color="black")
        axes.axvline(0, c=GREY, lw=0.8)
        axes.set(title=f"tested on {dataset}", xlabel="change in macro F1")
    grid[0, 0].invert_yaxis()
    rows = [(name, *(own.get(name, "") for own in changes.values())) for name in names]
    caption = "Ablations: activity from simulation alone, against the simulator as configured."
    return [
        picture(figure, caption),
        Table(("Change", *changes), rows, "The ablations as numbers.", True),
    ]


def calibration_table(found: Sequence[dict]) -> Table:
    rows = [
        (key, value, *(one["after"][key] for one in found))
        for key, value in found[0]["before"].items()
    ]
    moves = ("{:.3f} to {:.3f}".format(*one["distances"]) for one in found)
    header = ("Setting", "As configured", *(f"Fold {one['fold']}" for one in found))
    caption = "Calibration to the unlabelled signals of each fold's training people."
    return Table(header, [*rows, ("Distance to the real signals", "", *moves)], caption)


def phase_picture(result: dict) -> Picture:
    true, predicted = np.transpose(result["shown"])
    figure, grid = panels(1, 1, 1.1)
    time_s = np.arange(len(true)) / result["rate_hz"]
    grid[0, 0].fill_between(time_s, true, step="post", color=GREY, alpha=0.3, lw=0, label="contact")
    grid[0, 0].step(time_s, predicted, where="post", c=BLUE, label="predicted")
    grid[0, 0].set(xlabel="time, s", yticks=[0, 1], yticklabels=["swing", "stance"])
    figure.legend(loc="outside right upper")
    return picture(
        figure, f"Phase from the thigh's accelerometer, on the {result['dataset']} data."
    )
