"""Pocket signals alone, in memory and under any settings: for ablations and calibration."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from exogait.core.stretches import Stretch
from exogait.core.table import acc_columns
from exogait.sim.dataset.ledger import read_ledger
from exogait.sim.dataset.settings import SimulatorSettings
from exogait.sim.exoskeleton.engines import simulate
from exogait.sim.exoskeleton.simulation import Simulation
from exogait.sim.gait.augment import varied_motions
from exogait.sim.gait.curves import Gait
from exogait.sim.sensors.recording import drawn_sensors

POCKETS = ("left_pocket", "right_pocket")


@dataclass(frozen=True)
class Walker:
    """A fitted trial, and the files of its variants' simulations."""

    name: str
    subject: str
    gait: Gait
    is_builtin: bool
    stored: Mapping[str, Path]


Take = tuple[str, Walker, Simulation]


def walkers(
    gait_folders: Sequence[Path], simulation_folders: Sequence[Path], activities: Sequence[str]
) -> list[Walker]:
    """In an order that does not depend on how they were batched."""
    found = [
        Walker(
            record["name"],
            record["subject"],
            Gait.load(gaits / f"{record['name']}.gait.json"),
            record["is_builtin"],
            {name: simulations / f"{name}.npz" for name in record["variants"]},
        )
        for gaits, simulations in zip(gait_folders, simulation_folders, strict=True)
        for record in read_ledger(simulations)
        if "problem" not in record and record["activity"] in activities
    ]
    return sorted(found, key=lambda walker: walker.name)


def stored_takes(walker: Walker) -> Iterator[Take]:
    return ((name, walker, Simulation.load(path)) for name, path in walker.stored.items())


def new_takes(walker: Walker, config: SimulatorSettings) -> Iterator[Take]:
    """What the augment and simulate stages would make with this config."""
    for name, _, motion in varied_motions(
        walker.gait, config["augment"], config["seed"], walker.name, skip_unreachable=True
    ):
        yield name, walker, simulate(motion, **config["simulation"])


def takes_under(
    everyone: Sequence[Walker], config: SimulatorSettings, ran: SimulatorSettings
) -> Iterator[Take]:
    """`ran` is the config of the stored simulations, which serve if it moves the same way."""
    is_same = (config["augment"], config["simulation"]) == (ran["augment"], ran["simulation"])
    for walker in everyone:
        yield from stored_takes(walker) if is_same else new_takes(walker, config)


def pocket_stretches(
    takes: Iterable[Take], config: SimulatorSettings, draws: int
) -> Iterator[Stretch]:
    """The first draws are those of the synthetic dataset's own tables."""
    columns = [name for site in POCKETS for name in acc_columns(site)]
    mounts = config["sensors"].get("mounts", {})
    moved = {site: mounts[site] for site in POCKETS if site in mounts}
    for name, walker, simulation in takes:
        for stem in (f"{name}-d{draw}" for draw in range(draws)):
            effects = config["sensors"]["effects"]
            sensors = drawn_sensors(simulation, POCKETS, effects, config["seed"], stem, moved)
            values = np.hstack([signals.acc_mps2 for signals in sensors.values()])
            samples = pd.DataFrame(values.astype(np.float32), columns=columns)
            yield Stretch(
                stem, walker.subject, walker.gait.activity, True, simulation.rate_hz, samples
            )
