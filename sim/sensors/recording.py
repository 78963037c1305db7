"""From a simulation to the columns of a table."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from exogait.core.seeds import generator
from exogait.core.table import acc_columns, gravity_columns, gyr_columns, rotation_columns
from exogait.sim.body.dimensions import GRAVITY_MPS2
from exogait.sim.body.kinematics import ANKLE, FEET, HIP, KNEE, SEGMENTS, SIDES
from exogait.sim.body.series import derivative
from exogait.sim.body.upper_body import Limb
from exogait.sim.exoskeleton.simulation import Simulation
from exogait.sim.sensors.carried import carried_mounts, carriers
from exogait.sim.sensors.effects import ELECTRONICS, Settings
from exogait.sim.sensors.imu import Mount, Signals, ideal_imu, standard_mounts
from exogait.sim.sensors.labels import travel_labels
from exogait.sim.sensors.wearing import (
    jolted,
    loose_in_pocket,
    misplaced,
    pocketed,
    shocks_mps,
    soft_tissue,
)

PHASES = ("left_swing", "left_stance")
LEG_SITES = SEGMENTS
# The sites that an effect is kept to. Impact was tuned on the thigh, and is unknown elsewhere.
ONLY_AT = {"pocket": ("pocket",), "impact": ("pocket", "thigh")}
CARRIED_SITES = ("left_wrist", "right_wrist", "hand", "chest", "bag")


def _mounts(
    simulation: Simulation, sites: Sequence[str]
) -> tuple[dict[str, Mount], dict[str, Limb]]:
    worn = standard_mounts(simulation.body)
    worn |= {f"{side}_pocket": worn[f"{side}_thigh"] for side in SIDES}
    mounts = worn | carried_mounts(simulation.body.height_m)
    limbs = {} if set(sites) <= set(worn) else carriers(simulation)
    return {site: mounts[site] for site in sites}, limbs


def ideal_sensors(simulation: Simulation, sites: Sequence[str] = LEG_SITES) -> dict[str, Signals]:
    mounts, limbs = _mounts(simulation, sites)
    return {site: ideal_imu(simulation, mount, limbs) for site, mount in mounts.items()}


def drawn_sensors(
    simulation: Simulation,
    sites: Sequence[str],
    effects: Mapping[str, Settings],
    seed: int,
    name: str,
) -> dict[str, Signals]:
    """Each effect has its own random stream, so switching one off leaves the others alone."""
    mounts, limbs = _mounts(simulation, sites)
    sensors = {}
    for site, mount in mounts.items():
        on = {
            effect: (settings, generator(seed, name, site, effect))
            for effect, settings in effects.items()
            if settings["enabled"] and site.endswith(ONLY_AT.get(effect, ""))
        }
        if "range" in on and site.endswith("pocket"):
            limits, rng = on["range"]
            on["range"] = ({**limits, "acc_mps2": limits["pocket_acc_mps2"]}, rng)
        for effect, move in (("pocket", pocketed), ("mounting", misplaced)):
            if effect in on:
                mount = move(mount, *on[effect])
        signals = ideal_imu(simulation, mount, limbs)
        if "impact" in on:
            leg = SIDES.index(site.partition("_")[0])
            signals = jolted(signals, *on["impact"], shocks_mps(simulation, leg))
        changes = {"soft_tissue": soft_tissue, "pocket": loose_in_pocket, **ELECTRONICS}
        for effect, change in changes.items():
            if effect in on:
                signals = change(signals, *on[effect])
        sensors[site] = signals
    return sensors


def samples(
    simulation: Simulation, sensors: Mapping[str, Signals], orientation_sites: Sequence[str] = ()
) -> pd.DataFrame:
    columns: dict[str, np.ndarray] = {}
    for site, signals in sensors.items():
        columns.update(zip(acc_columns(site), signals.acc_mps2.T, strict=True))
        columns.update(zip(gyr_columns(site), signals.gyr_radps.T, strict=True))
        if site in orientation_sites:
            orientation = signals.orientation()
            gravity_mps2 = orientation.apply([0, 0, GRAVITY_MPS2], inverse=True)
            columns.update(zip(gravity_columns(site), gravity_mps2.T, strict=True))
            columns.update(zip(rotation_columns(site), orientation.as_quat(True).T, strict=True))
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
        **travel_labels(simulation),
    }
    return pd.DataFrame(table, copy=False)
