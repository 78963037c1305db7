"""Both engines beside MuJoCo, and how time and memory grow with the data.

    pip install mujoco && python -m benchmarks.simulation

Run it on an idle machine. It exits with status 1 if a target is missed.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the figures are per core

import contextlib
import io
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path

import mujoco
import numpy as np
from scipy.interpolate import make_interp_spline

import exogait
from exogait.sim.body.dimensions import Body
from exogait.sim.body.kinematics import COORDINATES
from exogait.sim.body.motion import Motion
from exogait.sim.dataset.catalogue import builtin_entries
from exogait.sim.dataset.stages.augment import augment
from exogait.sim.dataset.stages.builtin import write_builtin
from exogait.sim.dataset.stages.fit import fit
from exogait.sim.dataset.stages.read import read
from exogait.sim.dataset.stages.sense import sense
from exogait.sim.dataset.stages.simulate import run_engine
from exogait.sim.exoskeleton.dynamic import SPRING_HZ, STEP_HZ
from exogait.sim.exoskeleton.engines import simulate
from exogait.sim.exoskeleton.model import urdf
from exogait.sim.gait.population import mean_gait
from exogait.sim.gait.synthesis import Variant, synthesise
from exogait.sim.sensors.recording import ideal_sensors, samples
from exogait.workflow.settings import resolve

DURATION_S = 60.0
RATE_HZ = 100.0
DEVICE_KG = 10.0
ROUNDS = 9
USUAL_STEP_HZ = 240.0  # PyBullet's default


def make_signals(motion: Motion, engine: str) -> None:
    """Everything from a motion to its table: the world, the engine and seven sensors."""
    simulation = simulate(motion, engine, RATE_HZ, DEVICE_KG)
    samples(simulation, ideal_sensors(simulation))


def mujoco_stepper(motion: Motion, step_hz: float) -> Callable[[], None]:
    """The same URDF and steadying as `dynamic`. Only stepping is timed; nothing is read."""
    spec = mujoco.MjSpec.from_string(
        urdf(motion.body, DEVICE_KG).replace('lower="1" upper="-1"', "")
    )
    spec.worldbody.add_geom(type=mujoco.mjtGeom.mjGEOM_PLANE, size=[0, 0, 1], contype=0)
    for geom in spec.geoms:
        if geom.type == mujoco.mjtGeom.mjGEOM_SPHERE:
            geom.conaffinity = 0  # as in PyBullet, the legs do not collide with each other
    mass_kg, omega = motion.body.mass_kg + DEVICE_KG, 2 * np.pi * SPRING_HZ
    stiffness = np.append(mass_kg * omega**2, np.full(13, 8000.0))
    damping = np.append(1.4 * mass_kg * omega, np.full(13, 200.0))
    for name, kp, kv in zip(COORDINATES, stiffness, damping, strict=True):
        spec.add_actuator(target=name, trntype=mujoco.mjtTrn.mjTRN_JOINT).set_to_position(kp, kv)
    spec.option.timestep = 1 / step_hz
    spec.option.integrator = mujoco.mjtIntegrator.mjINT_IMPLICITFAST
    model = spec.compile()
    curves = make_interp_spline(motion.time_s, motion.pose)
    steps_s = np.arange(0, motion.duration_s, 1 / step_hz)
    controls = curves(steps_s) + damping / stiffness * curves(steps_s, 1)

    def step() -> None:
        data = mujoco.MjData(model)
        data.qpos[:], data.qvel[:] = motion.pose[0], curves(0, 1)
        for control in controls:
            data.ctrl[:] = control
            mujoco.mj_step(model, data)
        if np.abs(data.qpos - motion.pose[-1]).max() > 0.3:
            raise RuntimeError("MuJoCo did not follow the walk, so its time means nothing")

    return step


def windows_speed() -> float:
    """Seconds of signal per second, once the stream has started, at its slowest place."""
    stream = exogait.windows("pocket")
    next(stream)
    started_s = time.perf_counter()
    count = sum(len(x) for x, _ in islice(stream, 54))  # three people's worth
    return 6.4 * count / (time.perf_counter() - started_s)


def real_time_factors() -> dict[str, float]:
    variant = Variant(noise_rad=np.radians(1))
    motion = synthesise(mean_gait("walking", Body()), variant, DURATION_S, np.random.default_rng(0))
    work = {
        "prescribed": lambda: make_signals(motion, "prescribed"),
        "dynamic": lambda: make_signals(motion, "dynamic"),
        "mujoco": mujoco_stepper(motion, STEP_HZ),
        "mujoco_usual": mujoco_stepper(motion, USUAL_STEP_HZ),
    }
    seconds: dict[str, list[float]] = {name: [] for name in work}
    for _ in range(ROUNDS):
        for name, task in work.items():
            started_s = time.perf_counter()
            task()
            seconds[name].append(time.perf_counter() - started_s)
    # The best round of each: on a shared machine, the slower ones time the neighbours.
    return {name: DURATION_S / min(times) for name, times in seconds.items()}


def generation_cost(draws: int) -> tuple[float, float, float]:
    """Simulated seconds, seconds taken and peak MB, from fitted gaits to tables on disk."""
    config = resolve({"augment": {"draws": draws}, "builtin": {"people": 1}})
    entries = builtin_entries(config["builtin"], [])
    with tempfile.TemporaryDirectory() as name, contextlib.redirect_stdout(io.StringIO()):
        c3d, motions, gaits, varied, simulated, tables = (Path(name) / str(i) for i in range(6))
        write_builtin(entries, c3d, config["builtin"]["population"], 0)
        read(entries, [c3d], motions, config["mocap"])
        fit(motions, gaits, False)
        started_s = time.perf_counter()
        augment(gaits, varied, config["augment"], 0, False)
        run_engine(varied, simulated, config["simulation"])
        sense(simulated, tables, config["sensors"], 0)
        taken_s = time.perf_counter() - started_s
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return len(entries) * draws * config["augment"]["duration_s"], taken_s, peak_mb


def main() -> None:
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        small, large = pool.map(generation_cost, (2, 20), chunksize=1)
    speed = real_time_factors()
    figures = [
        ("prescribed, times real time", speed["prescribed"], 500, np.inf),
        ("dynamic, times real time", speed["dynamic"], 40, np.inf),
        (f"MuJoCo at {STEP_HZ:g} Hz, times real time", speed["mujoco"], 0, np.inf),
        ("MuJoCo at 240 Hz, times real time", speed["mujoco_usual"], 0, np.inf),
        ("prescribed / MuJoCo at 240 Hz", speed["prescribed"] / speed["mujoco_usual"], 2, np.inf),
        ("prescribed / MuJoCo", speed["prescribed"] / speed["mujoco"], 2, np.inf),
        ("dynamic / MuJoCo", speed["dynamic"] / speed["mujoco"], 0, np.inf),
        ("windows / MuJoCo at 240 Hz", windows_speed() / speed["mujoco_usual"], 4, np.inf),
        ("gait to stored table, times real time", large[0] / large[1], 25, np.inf),
        ("time for ten times the data", large[1] / small[1], 0, 11),
        ("memory for ten times the data", large[2] / small[2], 0, 1.1),
        ("peak memory, MB", large[2], 0, 4096),
    ]
    for name, value, least, most in figures:
        print(f"{name:40}{value:9.2f}  {'' if least <= value <= most else 'MISSED'}")
    sys.exit(not all(least <= value <= most for _, value, least, most in figures))


if __name__ == "__main__":
    main()
