"""What makes a real sensor differ from an ideal one. Each effect takes its config section."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import signal
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import Rotation

from sim.kinematics import OUTWARD
from sim.sensors.imu import Mount, Signals
from sim.series import derivative, smooth_noise

Settings = Mapping[str, Any]
Rng = np.random.Generator
# Flesh turns a sensor as it shifts it, about a centre this deep under the skin.
FLESH_DEPTH_M = 0.1
PHONE_HALF_LENGTH_M = 0.07
POCKET_SLIP_S = 3.0
ORIENTATION_WANDER_S = 1.5


def misplaced(mount: Mount, settings: Settings, rng: Rng) -> Mount:
    tilt = Rotation.from_rotvec(rng.normal(0, settings["tilt_deg"], 3), degrees=True)
    place_m = mount.place_m + rng.normal(0, settings["offset_m"], 3)
    return Mount(mount.segment, place_m, mount.axes @ tilt.as_matrix())


def pocketed(mount: Mount, settings: Settings, rng: Rng) -> Mount:
    """Somewhere between the front and the side of the thigh, facing in or out, any way up."""
    outward = OUTWARD[mount.segment.split("_")[0]]
    around = Rotation.from_euler("z", outward * rng.uniform(0, settings["around_deg"]), True)
    spin_deg = rng.uniform(-1, 1) * settings["spin_deg"]
    spin_deg += 180 * (rng.random() < settings["upside_down_share"])
    lying = Rotation.from_euler("XZ", [spin_deg, 180 * rng.integers(2)], degrees=True)
    place_m = around.apply(mount.place_m * [1, 1, rng.uniform(0.5, 1.2)])
    return replace(mount, place_m=place_m, axes=(around * lying).as_matrix())


def _sprung(signals: Signals, settings: Settings, rng: Rng) -> tuple[np.ndarray, np.ndarray]:
    """Acceleration and shift of a mass on a damped spring that the segment shakes."""
    frequency_hz = settings["frequency_hz"] * rng.uniform(0.8, 1.2)
    frequency_hz = min(frequency_hz, 0.4 * signals.rate_hz)
    omega = 2 * signals.rate_hz * np.tan(np.pi * frequency_hz / signals.rate_hz)
    spring = [1, 2 * settings["damping"] * omega, omega**2]
    rest_mps2 = signals.acc_mps2[0]

    def response(numerator: list[float]) -> np.ndarray:
        digital = signal.bilinear(numerator, spring, signals.rate_hz)
        return signal.lfilter(*digital, signals.acc_mps2 - rest_mps2, axis=0)

    shift_m = response([-1.0])
    return response(spring[1:]) + rest_mps2, shift_m - shift_m.mean(axis=0)


def _rocked(signals: Signals, acc_mps2: np.ndarray, tilt_rad: np.ndarray) -> Signals:
    tilt = Rotation.from_rotvec(tilt_rad)
    gyr_radps = tilt.apply(signals.gyr_radps, inverse=True) + derivative(
        tilt_rad, 1, signals.rate_hz
    )
    acc_mps2 = tilt.apply(acc_mps2, inverse=True)
    return Signals(acc_mps2, gyr_radps, signals.rate_hz, lambda: signals.orientation() * tilt)


def soft_tissue(signals: Signals, settings: Settings, rng: Rng) -> Signals:
    acc_mps2, shift_m = _sprung(signals, settings, rng)
    return _rocked(signals, acc_mps2, np.cross([1, 0, 0], shift_m) / FLESH_DEPTH_M)


def loose_in_pocket(signals: Signals, settings: Settings, rng: Rng) -> Signals:
    """The phone bounces on the cloth, rocks on its lower edge, and slowly slips as it is shaken."""
    acc_mps2, shift_m = _sprung(signals, settings, rng)
    shaking = min(1.0, float(signals.acc_mps2.std(axis=0).max()))
    slip_rad = smooth_noise(rng, shift_m.shape, POCKET_SLIP_S, signals.rate_hz)
    slip_rad *= shaking * np.radians(settings["slip_deg"])
    return _rocked(signals, acc_mps2, np.cross([0, 0, 1], shift_m) / PHONE_HALF_LENGTH_M + slip_rad)


def misjudged_orientation(signals: Signals, settings: Settings, rng: Rng) -> Signals:
    """A phone's fused orientation wanders, and far more in compass heading than in tilt."""
    size_rad = np.radians([settings["tilt_deg"], settings["tilt_deg"], settings["heading_deg"]])
    wander = smooth_noise(rng, signals.acc_mps2.shape, ORIENTATION_WANDER_S, signals.rate_hz)
    return replace(
        signals, orientation=lambda: Rotation.from_rotvec(size_rad * wander) * signals.orientation()
    )


def jitter(signals: Signals, settings: Settings, rng: Rng) -> Signals:
    """Samples are taken a little early or late, but stamped as if on time."""
    time_s = np.arange(len(signals.acc_mps2)) / signals.rate_hz
    taken_s = np.clip(time_s + rng.normal(0, settings["sd_s"], len(time_s)), 0, time_s[-1])
    both = CubicSpline(time_s, np.hstack([signals.acc_mps2, signals.gyr_radps]))(taken_s)
    return signals.changed(both[:, :3], both[:, 3:])


def _on_both(
    change: Callable[[np.ndarray, float, Rng], np.ndarray], acc_key: str, gyr_key: str
) -> Callable[[Signals, Settings, Rng], Signals]:
    return lambda signals, settings, rng: signals.changed(
        change(signals.acc_mps2, settings[acc_key], rng),
        change(signals.gyr_radps, settings[gyr_key], rng),
    )


_UNITS = ("acc_mps2", "gyr_radps")
# In the order in which a signal meets them.
ELECTRONICS = {
    "orientation": misjudged_orientation,
    "jitter": jitter,
    "scale": _on_both(lambda values, sd, rng: values * rng.normal(1, sd, 3), "sd", "sd"),
    "bias": _on_both(lambda values, sd, rng: values + rng.normal(0, sd, 3), *_UNITS),
    "noise": _on_both(lambda values, sd, rng: rng.normal(values, sd), *_UNITS),
    "range": _on_both(lambda values, limit, _: np.clip(values, -limit, limit), *_UNITS),
    "quantisation": _on_both(lambda values, step, _: np.round(values / step) * step, *_UNITS),
}
