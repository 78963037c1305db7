"""The prescribed engine: the joints follow the curves exactly, and PyBullet says what that takes.

PyBullet poses the links and solves inverse dynamics at about KNOT_HZ, and quintic splines fill in
between. Motions hold little above 12 Hz, so little is lost (docs/simulator.md) and most calls are
saved.
"""

import numpy as np
from scipy.interpolate import make_interp_spline

from exogait.sim.body.footing import RESTING_MPS, SHORTEST_PHASE_S, still_pads
from exogait.sim.body.motion import Motion
from exogait.sim.body.series import derivative, length, rate_of, without_flicker
from exogait.sim.exoskeleton.loads import share_loads
from exogait.sim.exoskeleton.simulation import (
    Simulation,
    as_array,
    frames_from,
    link_poses,
    sample_times_s,
)
from exogait.sim.exoskeleton.world import JOINTS, LINKS, World, bullet, world_for

KNOT_HZ = 33.0
# Markers place a rigid sole no better than this, so a still pad this close is on the ground.
REACH_M = 0.04
SEAT_REACH_M = 0.02
RAY_START_M = 0.08
RAY_INTERVAL_S = 0.08
GROUND_GROUP = 2  # Bullet's collision group for static bodies


def run(motion: Motion, rate_hz: float, device_kg: float) -> Simulation:
    time_s, pose = sample_times_s(motion.duration_s, rate_hz), motion.pose
    if rate_hz != motion.rate_hz:
        pose = make_interp_spline(motion.time_s - motion.start_s, pose, k=5)(time_s)
    pose = np.asfortranarray(pose)  # time runs fastest in memory, so NumPy's loops are long
    spacing = max(1, int(rate_hz / KNOT_HZ))
    knots = np.append(np.arange(0, len(pose) - 1 - spacing // 2, spacing), len(pose) - 1)
    rates = [derivative(pose, order, rate_hz)[knots] for order in (1, 2)]
    with world_for(motion, device_kg, stepped=False) as world:
        links, unsupported = _pose_and_solve(world, pose[knots], *rates)
        both = np.hstack([links.reshape(len(knots), -1, order="F"), unsupported])
        both = np.asfortranarray(make_interp_spline(time_s[knots], both, k=5)(time_s))
        links, unsupported = both[:, : -len(JOINTS)], both[:, -len(JOINTS) :]
        links = links.reshape(len(pose), len(LINKS), 7, order="F")
        frames = frames_from(links[:, :, :3], links[:, :, 3:])
        pads_m = frames.pads_m(motion.body)
        still = still_pads(pads_m, pose[:, :3], rate_hz)
        touching = still & (_gaps_m(world, pads_m, still, rate_hz) < REACH_M)
        seat_m = frames.place(0, motion.body.seat_m)
        seated = np.zeros(len(pose), bool)
        if world.seats:
            resting = length(rate_of(seat_m, rate_hz)) < RESTING_MPS
            seated = _gaps_m(world, seat_m, resting, rate_hz) < SEAT_REACH_M
    contact = without_flicker(touching.max(axis=2), SHORTEST_PHASE_S * rate_hz / 2)
    ground_n, seat_n, effort = share_loads(
        frames, pose, unsupported, pads_m, contact, seat_m, seated, rate_hz
    )
    return Simulation(
        motion.body,
        device_kg,
        rate_hz,
        motion.start_s,
        pose,
        frames.origin_m,
        links[:, :, 3:],
        contact,
        ground_n,
        seat_n,
        effort,
    )


def _pose_and_solve(
    world: World, pose: np.ndarray, speed: np.ndarray, acceleration: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Link poses, and the effort on each coordinate if nothing bore the body."""
    robot, client = world.robot, world.client
    links: list[float] = []
    efforts: list[float] = []
    # Rows become lists one at a time: thousands of live lists would keep the collector busy.
    for row in np.ascontiguousarray(np.stack([pose, speed, acceleration], axis=1)):
        positions, speeds, accelerations = row.tolist()
        targets = [(position,) for position in positions]
        bullet.resetJointStatesMultiDof(robot, JOINTS, targets, physicsClientId=client)
        for state in bullet.getLinkStates(robot, LINKS, 0, 0, client):
            links += state[4]
            links += state[5]
        efforts += bullet.calculateInverseDynamics(
            robot, positions, speeds, accelerations, 0, client
        )
    return link_poses(links, len(LINKS)), as_array(efforts, len(JOINTS))


def _gaps_m(world: World, points_m: np.ndarray, wanted: np.ndarray, rate_hz: float) -> np.ndarray:
    """How far the wanted points are above what lies under them, by casting rays; else infinity."""
    # The wanted points are still, so one ray serves the samples that follow it.
    asks = wanted.copy(order="K")
    asks[1:] &= ~wanted[:-1]
    every = max(1, round(RAY_INTERVAL_S * rate_hz))
    asks[::every] = wanted[::every]
    starts_m = points_m[asks] + [0, 0, RAY_START_M]
    under_m = np.full(wanted.shape, -np.inf)
    heights_m = []
    for first in range(0, len(starts_m), bullet.MAX_RAY_INTERSECTION_BATCH_SIZE - 1):
        batch_m = starts_m[first : first + bullet.MAX_RAY_INTERSECTION_BATCH_SIZE - 1]
        hits = bullet.rayTestBatch(
            batch_m,
            batch_m - [0, 0, 2 * RAY_START_M],
            collisionFilterMask=GROUND_GROUP,
            physicsClientId=world.client,
        )
        heights_m += [hit[3][2] if hit[0] >= 0 else -np.inf for hit in hits]
    under_m[asks] = heights_m
    sample = np.indices(wanted.shape)[0]
    under_m = np.take_along_axis(under_m, np.maximum.accumulate(sample * asks, axis=0), axis=0)
    return np.where(wanted, points_m[..., 2] - under_m, np.inf)
