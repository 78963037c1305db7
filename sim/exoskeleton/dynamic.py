"""The dynamic engine: PyBullet steps the exoskeleton under gravity, with motors and a ground.

Nothing here balances, so the waist is steadied as in a gait trainer: motors hold its attitude
and soft springs draw it along its path. The springs carry no weight, and all of it is recorded.
"""

from dataclasses import replace

import numpy as np
from scipy.interpolate import make_interp_spline

from exogait.sim.body.dimensions import GRAVITY_MPS2
from exogait.sim.body.footing import LOWEST_STEP_M, SHORTEST_PHASE_S, footholds, ground_under_m
from exogait.sim.body.kinematics import FEET
from exogait.sim.body.motion import Motion
from exogait.sim.body.planting import plant, press
from exogait.sim.body.series import low_pass, without_flicker
from exogait.sim.exoskeleton.simulation import Simulation, as_array, link_poses, sample_times_s
from exogait.sim.exoskeleton.world import JOINTS, LINKS, World, bullet, world_for

STEP_HZ = 140.0  # as fast as still runs at 40 times real time
SOLVER_ITERATIONS = 25
CUTOFF_HZ = 20.0  # above this lies the solver's chatter
CONTACT_N = 20.0
SHORTEST_SWING_S = 0.2  # a foot that is unloaded for less has rocked, not stepped
# A sole and its heel pad: one pad sinks this far under the whole weight.
SINK_M = 0.011
SOLE_DAMPING_RATIO = 0.15
SPRING_HZ = np.array([1.5, 1.5, 1.0])
TORQUE_LIMIT_NM_PER_KG = 8.0
MOTOR_GAIN = 0.3
FRICTION = 0.8
SLIDES, HINGES = JOINTS[:3], JOINTS[3:]


def run(motion: Motion, rate_hz: float, device_kg: float) -> Simulation:
    motion = _fitted_to_soles(motion)
    curves = make_interp_spline(motion.time_s - motion.start_s, motion.pose, k=5)
    steps_s = sample_times_s(motion.duration_s + 1 / STEP_HZ, STEP_HZ)
    targets = curves(steps_s)
    speeds = curves(steps_s + 0.5 / STEP_HZ, 1)  # Bullet moves by the speed after the step
    mass_kg = motion.body.mass_kg + device_kg
    with world_for(motion, device_kg, stepped=True) as world:
        _prepare(world, mass_kg, targets[0], curves(-0.5 / STEP_HZ, 1))
        if np.abs(speeds[0]).max() < 0.2:  # a body at rest has already sunk into its soles
            held = np.tile(targets[0], (round(STEP_HZ), 1))
            _step(world, mass_kg, held, np.zeros_like(held))
        links, pose, effort, support_n = _step(world, mass_kg, targets, speeds)

    time_s = sample_times_s(motion.duration_s, rate_hz)

    def resampled(values: np.ndarray) -> np.ndarray:
        smooth = low_pass(values, min(CUTOFF_HZ, 0.4 * rate_hz), STEP_HZ)
        return np.asfortranarray(make_interp_spline(steps_s, smooth, k=5)(time_s))

    loaded = support_n[np.rint(time_s * STEP_HZ).astype(int), :2] > CONTACT_N
    contact = without_flicker(loaded, SHORTEST_PHASE_S * rate_hz, SHORTEST_SWING_S * rate_hz)
    links, support_n = resampled(links), np.maximum(resampled(support_n), 0)
    return Simulation(
        motion.body,
        device_kg,
        rate_hz,
        motion.start_s,
        resampled(pose),
        links[:, :, :3],
        links[:, :, 3:],
        contact,
        support_n[:, :2] * contact,
        support_n[:, 2],
        resampled(effort),
    )


def _fitted_to_soles(motion: Motion) -> Motion:
    holds = footholds(motion.body, motion.pose, motion.rate_hz)
    holds = [
        hold
        for hold, under_m in zip(holds, ground_under_m(motion, holds), strict=True)
        if abs(hold.level_m - under_m) < LOWEST_STEP_M
    ]
    # A made gait's foot skims the floor, and would land early as the body sags onto the other.
    lift_m = SINK_M if motion.is_planted else 0.0
    if holds and not motion.is_planted:  # markers miss the floor by enough to trip a real foot
        motion = plant(motion, holds)
    # A seat bears most of the weight only if it gives no way before the soles do.
    blocks = [replace(b, top_m=b.top_m + b.is_seat * 0.4 * SINK_M) for b in motion.blocks]
    # Unless each foot is aimed as deep as its load will press it, the body rocks between them.
    return press(replace(motion, blocks=tuple(blocks)), holds, SINK_M, lift_m)


def _prepare(world: World, mass_kg: float, pose: np.ndarray, speed: np.ndarray) -> None:
    robot, here = world.robot, {"physicsClientId": world.client}
    bullet.setPhysicsEngineParameter(
        fixedTimeStep=1 / STEP_HZ,
        numSolverIterations=SOLVER_ITERATIONS,
        deterministicOverlappingPairs=1,
        **here,
    )
    bullet.changeDynamics(robot, -1, linearDamping=0, angularDamping=0, **here)
    for ground in (*world.grounds, *world.seats):
        bullet.changeDynamics(ground, -1, lateralFriction=1.0, **here)
    stiffness = mass_kg * GRAVITY_MPS2 / SINK_M
    damping = 2 * SOLE_DAMPING_RATIO * np.sqrt(stiffness * mass_kg)
    for link in (LINKS[0], *(LINKS[foot] for foot in FEET)):
        bullet.changeDynamics(
            robot,
            link,
            lateralFriction=FRICTION,
            contactStiffness=stiffness,
            contactDamping=damping,
            **here,
        )
    for joint in JOINTS:
        bullet.resetJointState(robot, joint, pose[joint], speed[joint], **here)
    # Every joint starts with a brake, which would carry the body.
    bullet.setJointMotorControlArray(robot, SLIDES, bullet.VELOCITY_CONTROL, forces=[0] * 3, **here)


def _step(
    world: World, mass_kg: float, targets: np.ndarray, speeds: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Link poses, coordinates, efforts, and vertical force on the left, right and seat."""
    robot, client = world.robot, world.client
    stiffness = (mass_kg * (2 * np.pi * SPRING_HZ) ** 2).tolist()
    damping = (mass_kg * 2 * 0.7 * 2 * np.pi * SPRING_HZ).tolist()
    limits = [TORQUE_LIMIT_NM_PER_KG * mass_kg] * len(HINGES)
    gains = [MOTOR_GAIN] * len(HINGES)
    column = {LINKS[FEET[0]]: 0, LINKS[FEET[1]]: 1, LINKS[0]: 2}
    links: list[float] = []
    pose: list[float] = []
    effort: list[float] = []
    support_n: list[float] = []
    positions, rates, _, torques = zip(*bullet.getJointStates(robot, JOINTS, client), strict=True)
    for row in np.stack([targets, speeds], axis=1):
        target, speed = row.tolist()
        pose += positions
        for state in bullet.getLinkStates(robot, LINKS, 0, 1, client):
            links += state[4]
            links += state[5]
        spring_n = [
            stiffness[axis] * (target[axis] - positions[axis])
            + damping[axis] * (speed[axis] - rates[axis])
            for axis in SLIDES
        ]
        bullet.setJointMotorControlArray(
            robot, SLIDES, bullet.TORQUE_CONTROL, forces=spring_n, physicsClientId=client
        )
        bullet.setJointMotorControlArray(
            robot, HINGES, bullet.POSITION_CONTROL, target[3:], speed[3:], limits, gains,
            physicsClientId=client,
        )  # fmt: skip
        bullet.stepSimulation(client)
        positions, rates, _, torques = zip(
            *bullet.getJointStates(robot, JOINTS, client), strict=True
        )
        effort += (*spring_n, *torques[3:])
        up_n = [0.0, 0.0, 0.0]
        for point in bullet.getContactPoints(robot, physicsClientId=client):
            up_n[column[point[3]]] += point[9] * point[7][2]
        support_n += up_n
    pose_array, effort_array = (as_array(values, len(JOINTS)) for values in (pose, effort))
    return link_poses(links, len(LINKS)), pose_array, effort_array, as_array(support_n, 3)
