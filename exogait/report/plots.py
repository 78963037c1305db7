"""Pictures of what the models predicted. Each is drawn from the key of a result that names it."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exogait.report.blocks import AXIS_NAMES, BLUE, GREY, Picture, panels, picture

SHOWN_S = 30.0
ByModel = Mapping[str, list[dict]]


def _panel_each(by_model: ByModel, columns: int, height_in: float) -> tuple[Figure, list[Axes]]:
    figure, grid = panels(-(-len(by_model) // columns), columns, height_in)
    for axes in grid.flat[len(by_model) :]:
        axes.remove()
    for axes, model in zip(grid.flat, by_model, strict=False):
        axes.set_title(model)
    return figure, list(grid.flat[: len(by_model)])


def confusions(by_model: ByModel, classes: Sequence[str], title: str) -> Picture:
    figure, each = _panel_each(
        by_model, {2: 8, 3: 5}.get(len(classes), 3), 0.9 + 0.3 * len(classes)
    )
    for axes, results in zip(each, by_model.values(), strict=True):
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
    return picture(
        figure, f"{title}: percent of each true class (rows) given each label (columns)."
    )


def speeds(by_model: ByModel, classes: Sequence[str], title: str) -> Picture:
    figure, each = _panel_each(by_model, 4, 2.3)
    for axes, results in zip(each, by_model.values(), strict=True):
        true, predicted = np.concatenate([result["speeds_mps"] for result in results]).T
        axes.plot(true, predicted, ".", ms=2, alpha=0.4, c=BLUE)
        axes.axline((1, 1), slope=1, c=GREY, lw=0.8)
        axes.set(xlabel="true speed, m/s", ylabel="predicted, m/s")
    return picture(figure, f"{title}: each test window.")


def headings(by_model: ByModel, classes: Sequence[str], title: str) -> Picture:
    traces = {model: results[0]["traces"] for model, results in by_model.items()}
    walks = next(iter(traces.values()))
    figure, grid = panels(2, len(walks), 2.4)
    for (above, below), (kind, walk) in zip(grid.T, walks.items(), strict=True):
        steps_m = walk["step_m"][: round(SHOWN_S / walk["step_s"])]
        time_s = walk["step_s"] * np.arange(len(steps_m))
        guesses = {model: own[kind]["predicted_rad"] for model, own in traces.items()}
        for name, whole_rad in {**guesses, "true": walk["true_rad"]}.items():
            heading_rad = np.array(whole_rad[: len(steps_m)])
            style = {"c": "black", "lw": 2, "ms": 4} if name == "true" else {"lw": 1, "ms": 2}
            above.plot(time_s, np.degrees(heading_rad), ".", **style)
            path_m = np.cumsum(np.append(0, steps_m * np.exp(1j * heading_rad)))
            below.plot(path_m.real, path_m.imag, label=name, **style)
        above.set(title=kind, xlabel="time, s", ylabel="heading, °", ylim=(-185, 185))
        below.set(xlabel="east, m", ylabel="north, m")
        below.set_aspect("equal", adjustable="datalim")
    figure.legend(*grid[1, 0].get_legend_handles_labels(), loc="outside upper center", ncols=8)
    return picture(
        figure, f"{title}: test walks, and paths from each heading with the true distance."
    )


def attention(by_model: ByModel, classes: Sequence[str], title: str) -> Picture:
    shoes = next(iter(by_model.values()))[0]["attention"]
    figure, grid = panels(2, len(shoes), 1.6, sharex="all", sharey="row")
    for column, (shoe, shown) in zip(grid.T, shoes.items(), strict=True):
        streams = np.split(np.array(shown["x"]), 2, axis=1)
        for axes, stream, weights in zip(column, streams, shown["maps"], strict=True):
            extent = (0, len(stream), -4, 4)
            axes.imshow(
                np.mean(weights, axis=1)[None],
                cmap="Greys",
                alpha=0.5,
                aspect="auto",
                extent=extent,
            )
            axes.plot(stream, label=AXIS_NAMES)
        column[0].set_title(shoe)
        column[-1].set_xlabel("sample")
    for axes, name in zip(grid[:, 0], ("accelerometer", "gyroscope"), strict=True):
        axes.set_ylabel(name)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper right", ncols=3)
    return picture(
        figure, f"{title}: Sensing-HH's attention (darker is more) on standardised signals."
    )


def learning_curves(by_model: ByModel, classes: Sequence[str], title: str) -> Picture:
    figure, grid = panels(1, 2, 2.0, sharey="all")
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


PLOTS = {
    "confusion": confusions,
    "speeds_mps": speeds,
    "traces": headings,
    "attention": attention,
    "history": learning_curves,
}
