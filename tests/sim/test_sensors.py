import numpy as np
import pytest

from exogait.sim.exoskeleton.engines import simulate
from exogait.sim.sensors.imu import Signals
from exogait.sim.sensors.recording import drawn_sensors, ideal_sensors
from exogait.sim.sensors.wearing import soft_tissue
from exogait.workflow.settings import resolve
from tests.conftest import motion_of, rms

EFFECTS = resolve({})["sensors"]["effects"]
WALK = simulate(motion_of("walking", 10.0), rate_hz=100)
STAND = simulate(motion_of("standing"), rate_hz=100)
IDEAL = ideal_sensors(WALK)["left_thigh"]


def only(effect, simulation=WALK, site="left_thigh", name="a", **settings):
    effects = {key: values | {"enabled": key == effect} for key, values in EFFECTS.items()}
    if effect:
        effects[effect] |= settings
    return drawn_sensors(simulation, [site], effects, 0, name)[site]


@pytest.mark.parametrize("site", ["left_thigh", "left_pocket"])
def test_with_every_effect_off_a_sensor_is_ideal(site):
    signals = only(None, site=site)
    np.testing.assert_equal(
        [signals.acc_mps2, signals.gyr_radps], [IDEAL.acc_mps2, IDEAL.gyr_radps]
    )


@pytest.mark.parametrize(
    "effect", [name for name in EFFECTS if name not in ("range", "orientation", "impact")]
)
def test_each_effect_changes_both_sensors(effect):
    signals = only(effect, site="left_pocket")
    assert rms(signals.acc_mps2 - IDEAL.acc_mps2).max() > 1e-4
    assert rms(signals.gyr_radps - IDEAL.gyr_radps).max() > 1e-4


def test_noise_bias_scale_range_and_quantisation_are_what_they_say():
    assert rms(only("noise", acc_mps2=0.3).acc_mps2 - IDEAL.acc_mps2) == pytest.approx(0.3, rel=0.1)
    assert (only("bias").acc_mps2 - IDEAL.acc_mps2).std(axis=0) == pytest.approx(0, abs=1e-9)
    assert (only("scale").acc_mps2 / IDEAL.acc_mps2).std(axis=0) == pytest.approx(0, abs=1e-9)
    assert only("range", acc_mps2=10).acc_mps2.max() == 10
    assert not (only("quantisation", acc_mps2=0.5).acc_mps2 % 0.5).any()


def test_soft_tissue_passes_slow_movement_and_rings_near_its_frequency():
    def gain(frequency_hz):
        acc = np.sin(2 * np.pi * frequency_hz * np.arange(4000) / 400)[:, None] * [1, 0, 0]
        settings, rng = {"frequency_hz": 15, "damping": 0.2}, np.random.default_rng(0)
        return (
            soft_tissue(Signals(acc, 0 * acc, 400), settings, rng).acc_mps2[:, 0].std()
            / acc[:, 0].std()
        )

    assert gain(1) == pytest.approx(1, abs=0.02)
    assert gain(14) > 1.5
    assert gain(80) < 0.3


def test_a_phone_lies_any_way_up_and_still_reads_gravity():
    settings = {"spin_deg": 180, "fidget_mps2": 0}
    draws = [only("pocket", STAND, "left_pocket", str(draw), **settings) for draw in range(25)]
    gravity = np.array([signals.acc_mps2.mean(axis=0) for signals in draws])
    assert np.linalg.norm(gravity, axis=1) == pytest.approx(9.81, abs=0.02)
    assert (gravity[:, 1:].min(axis=0) < -8).all()
    assert (gravity[:, 1:].max(axis=0) > 8).all()


def test_a_draw_depends_on_the_seed_and_its_name_alone():
    first, same, renamed, reseeded = (
        drawn_sensors(STAND, ["waist"], EFFECTS, *key)["waist"].acc_mps2
        for key in ((0, "a"), (0, "a"), (0, "b"), (1, "a"))
    )
    assert np.array_equal(first, same)
    assert not np.array_equal(first, renamed)
    assert not np.array_equal(first, reseeded)


def test_impact_rings_just_after_strikes_and_leaves_standing_alone():
    jolt_mps2 = np.linalg.norm(only("impact").acc_mps2 - IDEAL.acc_mps2, axis=1)
    strikes = np.flatnonzero(np.diff(WALK.contact[:, 0].astype(int)) == 1)[1:-1]
    assert jolt_mps2[strikes + 3].mean() > 10 * jolt_mps2[strikes - 3].mean()
    np.testing.assert_equal(only("impact", STAND).acc_mps2, only(None, STAND).acc_mps2)
    np.testing.assert_equal(only("impact", site="bag").acc_mps2, only(None, site="bag").acc_mps2)


def test_a_phone_has_a_range_of_its_own():
    assert only("range", site="left_pocket", pocket_acc_mps2=10).acc_mps2.max() == 10
    assert only("range", pocket_acc_mps2=10).acc_mps2.max() > 10


@pytest.mark.parametrize("activity", ["upstairs", "downstairs"])
def test_landings_break_a_flight_and_the_feet_find_them(activity):
    plain, broken = (
        simulate(motion_of(activity, 20.0, has_landings=flag), rate_hz=100)
        for flag in (False, True)
    )
    climbs_m = [np.abs(one.pose[100:, 2] - one.pose[:-100, 2]) for one in (plain, broken)]
    assert climbs_m[1].min() < 0.2 * climbs_m[0].min()
    assert 0.55 < climbs_m[1].mean() / climbs_m[0].mean() < 0.9
    assert broken.contact.any(axis=1).mean() > 0.98
    assert broken.ground_force_n.max() < 1.5 * plain.ground_force_n.max()


def test_impact_fades_from_the_foot_to_the_trunk_and_the_config_s_gain_scales_them_all():
    def jolt_mps2(site, **settings):
        draws = [only("impact", site=site, name=str(draw), **settings) for draw in range(8)]
        return rms(np.ravel([one.acc_mps2 - only(None, site=site).acc_mps2 for one in draws]))

    sizes = [jolt_mps2(site) for site in ("left_foot", "left_thigh", "waist", "trunk")]
    assert sizes == sorted(sizes, reverse=True)
    assert jolt_mps2("left_thigh", gain_per_s=30) == pytest.approx(2 * sizes[1])
