"""From a simulation to the columns of a table."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from datasets.seeds import generator
from datasets.table import acc_columns, gyr_columns
from sim.exoskeleton.simulation import Simulation
from sim.kinematics import ANKLE, FEET, HIP, KNEE, SIDES
from sim.sensors.effects import (
    ELECTRONICS,
    Settings,
    Signals,
    loose_in_pocket,
    misplaced,
    pocketed,
    soft_tissue,
)
from sim.sensors.imu import ideal_imu, standard_mounts
from sim.series import derivative

PHASES = ("left_swing", "left_stance")


def ideal_sensors(simulation: Simulation) -> dict[str, Signals]:
    return {
        site: Signals(*ideal_imu(simulation, mount), simulation.rate_hz)
        for site, mount in standard_mounts(simulation.body).items()
    }


def drawn_sensors(
    simulation: Simulation, effects: Mapping[str, Settings], seed: int, name: str
) -> dict[str, Signals]:
    """One draw of every sensor, with a phone in each pocket.

    Each effect has its own random stream, so switching one off leaves the others as they were.
    """
    mounts = standard_mounts(simulation.body)
    mounts |= {f"{side}_pocket": mounts[f"{side}_thigh"] for side in SIDES}
    sensors = {}
    for site, mount in mounts.items():
        on = {
            effect: (settings, generator(seed, name, site, effect))
            for effect, settings in effects.items()
            if settings["enabled"] and (effect != "pocket" or site.endswith("pocket"))
        }
        for effect, move in (("pocket", pocketed), ("mounting", misplaced)):
            if effect in on:
                mount = move(mount, *on[effect])
        signals = Signals(*ideal_imu(simulation, mount), simulation.rate_hz)
        changes = {"soft_tissue": soft_tissue, "pocket": loose_in_pocket, **ELECTRONICS}
        for effect, change in changes.items():
            if effect in on:
                signals = change(signals, *on[effect])
        sensors[site] = signals
    return sensors


def samples(simulation: Simulation, sensors: Mapping[str, Signals]) -> pd.DataFrame:
    columns: dict[str, np.ndarray] = {}
    for site, signals in sensors.items():
        columns.update(zip(acc_columns(site), signals.acc_mps2.T, strict=True))
        columns.update(zip(gyr_columns(site), signals.gyr_radps.T, strict=True))
    swing_radps2 = derivative(simulation.pose[:, HIP], 2, simulation.rate_hz)
    for leg, side in enumerate(SIDES):
        columns[f"{side}_thigh_angacc_radps2"] = swing_radps2[:, leg]
        columns[f"{side}_grf_z_n"] = simulation.ground_force_n[:, leg]
        for joint, index in (("hip", HIP[leg]), ("knee", KNEE[leg]), ("ankle", ANKLE[leg])):
            columns[f"{side}_{joint}_flexion_rad"] = simulation.pose[:, index]
            columns[f"{side}_{joint}_torque_nm"] = simulation.effort[:, index]
        for index, axis in enumerate("xyz"):
            columns[f"{side}_ankle_{axis}_m"] = simulation.origin_m[:, FEET[leg], index]
    for index, (axis, turn) in enumerate(zip("xyz", ("yaw", "roll", "pitch"), strict=True)):
        columns[f"waist_{axis}_m"] = simulation.pose[:, index]
        columns[f"waist_{turn}_rad"] = simulation.pose[:, 3 + index]
        columns[f"steadying_{axis}_n"] = simulation.effort[:, index]
        columns[f"steadying_{turn}_nm"] = simulation.effort[:, 3 + index]
    columns["seat_z_n"] = simulation.seat_force_n
    table = {
        "time_s": simulation.time_s,
        **{name: values.astype(np.float32) for name, values in columns.items()},
        **{f"{side}_contact": simulation.contact[:, leg] for leg, side in enumerate(SIDES)},
        "phase": pd.Categorical.from_codes(simulation.contact[:, 0].astype(np.int8), PHASES),
    }
    return pd.DataFrame(table, copy=False)
