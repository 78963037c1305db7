"""What fitting a gait and making it again costs a sensor, against the replay of the same walk."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from exogait.core.errors import InputError
from exogait.sim.body.motion import Motion
from exogait.sim.body.series import low_pass
from exogait.sim.exoskeleton.engines import simulate
from exogait.sim.exoskeleton.simulation import Simulation
from exogait.sim.gait.curves import basis, regress
from exogait.sim.gait.fit import Fit, fit_gait
from exogait.sim.gait.synthesis import OutOfReachError, Variant, synthesise
from exogait.sim.sensors.imu import Mount, ideal_imu
from exogait.sim.validation.mounting import ACC, CUTOFF_HZ, Overlap, correlation

FEWEST_STRIDES, MADE_STRIDES, POINTS = 2, 6, 200


def regenerated(motion: Motion) -> tuple[Fit, Simulation] | None:
    """A walk's gait, and that gait made again with no variation. None if it has no whole stride."""
    try:
        fit = fit_gait(motion, "walking", "")
        gait = replace(fit.gait, variability=0.0)
        made = synthesise(gait, Variant(), MADE_STRIDES * gait.stride_s, np.random.default_rng(0))
    except (InputError, OutOfReachError):
        return None
    return fit, simulate(made, rate_hz=made.rate_hz)


def mean_stride_scores(
    motion: Motion, fit: Fit, simulation: Simulation, sensors: Mapping[str, tuple[Overlap, Mount]]
) -> dict[str, tuple[float, float]]:
    """For each site, how the real accelerometer's mean stride correlates with the replay's, and
    with the regenerated gait's. Empty unless the walk has two steady strides."""
    gait, stride = fit.gait, np.arange(POINTS) / POINTS
    strides = {}
    for site, (one, mount) in sensors.items():
        phase, weight = (np.interp(one.time_s, motion.time_s, v) for v in (fit.phase, fit.weight))
        if (weight > 0).mean() * np.ptp(one.time_s) >= FEWEST_STRIDES * gait.stride_s:
            both = np.stack([one.real_in_segment(mount.axes), one.simulated(mount.place_m)], axis=1)
            real, replay = regress(phase, both[:, :, ACC], weight) @ basis(stride).T
            acc_mps2 = ideal_imu(simulation, Mount(mount.segment, mount.place_m)).acc_mps2
            acc_mps2 = low_pass(acc_mps2, CUTOFF_HZ, simulation.rate_hz)
            own = simulation.time_s / gait.stride_s
            again = regress(own, acc_mps2, (own > 1) * (own < MADE_STRIDES - 1)) @ basis(stride).T
            strides[site] = (real.T, replay.T, again.T)
    # The regenerated walk starts anywhere in its stride. One shift lines up all its sensors.
    shift = max(
        range(POINTS),
        key=lambda by: sum(
            correlation(replay, np.roll(again, by, axis=0)).sum()
            for _, replay, again in strides.values()
        ),
    )
    return {
        site: (
            float(correlation(real, replay).mean()),
            float(correlation(real, np.roll(again, shift, axis=0)).mean()),
        )
        for site, (real, replay, again) in strides.items()
    }
