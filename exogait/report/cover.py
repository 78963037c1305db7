"""The README's picture, from a built-in person: python -m report.cover docs/cover.png"""

import sys

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exogait.core.seeds import generator
from exogait.report.blocks import AXIS_NAMES, BLUE, GREY, panels
from exogait.sim.body.kinematics import FEET, SHANKS, THIGHS
from exogait.sim.exoskeleton.engines import simulate
from exogait.sim.exoskeleton.simulation import Simulation
from exogait.sim.gait.population import draw_gait
from exogait.sim.gait.synthesis import Variant, synthesise
from exogait.sim.sensors.recording import ideal_sensors

DURATIONS_S = {"walking": 2.4, "jogging": 1.2, "upstairs": 3.4}
POSES = 12


def _strobe(axes: Axes, simulation: Simulation) -> None:
    pads_m = simulation.frames.pads_m(simulation.body)
    for frame in np.linspace(0, len(pads_m) - 1, POSES).astype(int):
        for side, colour in ((1, "#c3c8cd"), (0, BLUE)):
            joints_m = simulation.origin_m[frame, [THIGHS[side], SHANKS[side], FEET[side]]]
            leg_m = np.vstack([joints_m, pads_m[frame, side], joints_m[-1]])
            axes.plot(*leg_m[:, ::2].T, c=colour, marker="o", ms=3, markevery=[0, 1, 2], lw=1.6)
    axes.set_aspect("equal", adjustable="datalim")
    axes.axis("off")


def cover() -> Figure:
    figure, grid = panels(2, len(DURATIONS_S), 1.35)
    for (above, below), (activity, duration_s) in zip(grid.T, DURATIONS_S.items(), strict=True):
        motion = synthesise(draw_gait(activity, 0, "cover"), Variant(), duration_s, generator(0))
        simulation = simulate(motion)
        _strobe(above, simulation)
        above.set_title(f"{activity}, simulated")
        below.plot(
            simulation.time_s, ideal_sensors(simulation)["left_thigh"].acc_mps2, label=AXIS_NAMES
        )
        below.fill_between(
            simulation.time_s,
            simulation.contact[:, 0],
            transform=below.get_xaxis_transform(),
            color=GREY,
            alpha=0.12,
            lw=0,
            label="left foot down",
        )
        below.set_xlabel("time, s")
    grid[1, 0].set_ylabel("left thigh, m/s²")
    figure.legend(*grid[1, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


if __name__ == "__main__":
    cover().savefig(sys.argv[1], dpi=100)
