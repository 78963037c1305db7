"""Clips of the simulated exoskeleton, for walker.js to draw."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from exogait.report.simulator import Example
from exogait.sim.body.dimensions import GRAVITY_MPS2
from exogait.sim.body.kinematics import FEET
from exogait.sim.body.motion import Motion
from exogait.sim.exoskeleton.simulation import Simulation

FRAME_RATE_HZ = 25.0
CLIP_S = 8.0


def clip(title: str, motion: Motion, simulation: Simulation) -> dict:
    """Points in mm: the waist, neck and head, then hip, knee, ankle, heel and toe of each leg."""
    body, frames = simulation.body, simulation.frames
    rows = np.arange(
        0,
        min(len(simulation.pose), CLIP_S * simulation.rate_hz),
        simulation.rate_hz / FRAME_RATE_HZ,
    )
    rows = rows.astype(int)
    points = [
        frames.place(0, np.array([0, 0, share * body.height_m])) for share in (0.03, 0.29, 0.4)
    ]
    for foot in FEET:
        points += [frames.origin_m[:, segment] for segment in (foot - 2, foot - 1, foot)]
        points += [frames.place(foot, body.heel_m), frames.place(foot, body.toe_m)]
    weight_n = GRAVITY_MPS2 * (body.mass_kg + simulation.device_kg)
    return {
        "title": title,
        "rate": FRAME_RATE_HZ,
        "points": np.rint(1000 * np.stack(points, axis=1)[rows]).astype(int).tolist(),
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
