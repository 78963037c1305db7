"""The gap between simulated and real windows."""

from collections.abc import Mapping, Sequence

import numpy as np

from exogait.report.blocks import BLUE, GREY, Block, Picture, Table, panels, picture

HIGHEST_HZ = 15
COLOURS = {"real": GREY, "simulated": BLUE}


def gap_blocks(found: Sequence[dict]) -> list[Block]:
    if not found:
        return []
    rows = [
        (
            *(one["study"], one["case"], name),
            *(f"{gap[key]:.2f}" if key in gap else "" for key in ("distance", "real_distance")),
            f"{gap['told_apart']:.0%}" if "told_apart" in gap else "",
        )
        for one in found
        for name, gap in one["gaps"].items()
    ]
    table = Table(
        (
            "Study",
            "Real data",
            "Class",
            "Distance",
            "Between two halves of the real people",
            "Told apart",
        ),
        rows,
        "The energy distance between simulated and real windows' spectra, and how often a forest "
        "tells the two apart for people whom it has not seen. 50% is chance.",
    )
    by_class = [one for one in found if "all" not in one["gaps"]]
    others = {
        f"{one['study']}, {one['case']}": one["gaps"]["all"]
        for one in found
        if "all" in one["gaps"]
    }
    sets = {f"{one['study'].title()} on {one['case']}": one["gaps"] for one in by_class} | {
        "The other studies": others
    }
    return [table, *(_side_by_side(gaps, title) for title, gaps in sets.items() if gaps)]


def _side_by_side(gaps: Mapping[str, dict], title: str) -> Picture:
    figure, grid = panels(3, len(gaps), 1.6)
    for (spectrum, *shapes), (name, gap) in zip(grid.T, gaps.items(), strict=True):
        for kind, colour in COLOURS.items():
            frequency_hz = [value for value in gap["frequency_hz"] if value <= HIGHEST_HZ]
            power = np.maximum(gap[kind]["power"], 1e-9)[:, : len(frequency_hz)]
            low, middle, high = 10 * np.log10(power)
            spectrum.plot(frequency_hz, middle, c=colour, label=kind)
            spectrum.fill_between(frequency_hz, low, high, color=colour, alpha=0.2, lw=0)
            for axes, (low, middle, high) in zip(
                shapes, np.transpose(gap[kind]["stride"], (2, 0, 1)), strict=True
            ):
                share = np.linspace(0, 100, len(middle))
                axes.plot(share, middle, c=colour)
                axes.fill_between(share, low, high, color=colour, alpha=0.2, lw=0)
        spectrum.set(title=name, xlabel="Hz")
        shapes[-1].set_xlabel("% of a stride")
    for axes, label in zip(
        grid[:, 0], ("power, dB", "first axis, m/s²", "second axis, m/s²"), strict=True
    ):
        axes.set_ylabel(label)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
    return picture(
        figure,
        f"{title}: median and quartiles of the spectrum, and of a stride from its highest peak. "
        "With gravity the axes are up and the main horizontal one; without, the principal axes.",
    )
