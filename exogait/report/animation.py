"""Clips of the simulated exoskeleton, for walker.js to draw."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from exogait.report.simulator import Example
from exogait.sim.body.dimensions import GRAVITY_MPS2
from exogait.sim.body.kinematics import SIDES
from exogait.sim.body.motion import Motion
from exogait.sim.body.upper_body import FOREARM
from exogait.sim.exoskeleton.simulation import Simulation

FRAME_RATE_HZ = 25.0
CLIP_S = 8.0
TOES = 0.045  # their length, as a share of stature


def clip(title: str, motion: Motion, simulation: Simulation) -> dict:
    """Points in mm: the waist, neck and head, and then for each side its hip, knee, ankle, heel,
    ball, toe tip, shoulder, elbow and wrist. `device` has the device's hip, knee and ankle."""
    body, frames, wearer = simulation.body, simulation.frames, simulation.wearer
    rows = np.arange(
        0,
        min(len(simulation.pose), CLIP_S * simulation.rate_hz),
        simulation.rate_hz / FRAME_RATE_HZ,
    )
    rows = rows.astype(int)
    up_m = np.array([0, 0, body.height_m])
    points = [wearer["trunk"].place(share * up_m) for share in (0.03, 0.29, 0.4)]
    for side in SIDES:
        thigh, shank, foot, toes, upper_arm, forearm = (
            wearer[f"{side}_{part}"]
            for part in ("thigh", "shank", "foot", "toes", "upper_arm", "forearm")
        )
        sole_m = np.array([0, 0, body.toe_m[2] - body.ball_m[2]])
        points += [thigh.origin_m, shank.origin_m, foot.origin_m, foot.place(body.heel_m)]
        points += [toes.place(sole_m), toes.place(sole_m + TOES * up_m[::-1])]
        points += [upper_arm.origin_m, forearm.origin_m, forearm.place(-FOREARM * up_m)]
    weight_n = GRAVITY_MPS2 * (body.mass_kg + simulation.device_kg)
    return {
        "title": title,
        "rate": FRAME_RATE_HZ,
        "points": np.rint(1000 * np.stack(points, axis=1)[rows]).astype(int).tolist(),
        "device": np.rint(1000 * frames.origin_m[rows, 1:]).astype(int).tolist(),
        "left": frames.rotation[rows, 0, :, 1].round(2).tolist(),
        "contact": simulation.contact[rows].astype(int).tolist(),
        "force": (simulation.ground_force_n[rows] / weight_n).round(2).tolist(),
        "blocks": [asdict(block) for block in motion.blocks],
    }


def clips(examples: Sequence[Example], trials: Sequence[Example]) -> list[dict]:
    made = [clip(example.title, *example.variant()) for example in examples]
    for trial in trials:
        variants = trial.record.get("variants", {}).values()
        if trial.record["activity"] == "walking" and any(v["has_turns"] for v in variants):
            return [*made, clip(f"{trial.title}, with turns", *trial.variant(has_turns=True))]
    return made
