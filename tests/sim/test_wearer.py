"""The wearer inside the device: from markers, through a gait, to the table."""

from dataclasses import replace

import numpy as np
import pytest

import exogait
from exogait.sim.body.wearer import BUILTIN, MARKERS, MODEL, PARTLY, PARTS
from exogait.sim.exoskeleton.engines import simulate
from exogait.sim.gait.fit import fit_gait
from exogait.sim.gait.population import draw_gait
from exogait.sim.mocap.c3d_file import write_c3d
from exogait.sim.mocap.trial import Source, load_trial
from exogait.sim.mocap.virtual import wearer_capture
from exogait.sim.sensors.recording import ideal_sensors, samples
from exogait.sim.sensors.sites import known_mounts
from exogait.sim.validation.mounting import correlation, overlap, segment_signals
from exogait.sim.validation.regenerated import mean_stride_scores, regenerated
from exogait.sim.validation.worn import Worn
from tests.conftest import motion_of, rms

SITES = ("left_thigh", "left_shank", "left_foot", "waist", "trunk", "left_wrist")
WALK = motion_of("walking", 5.0)
STRIDE_S = fit_gait(replace(WALK, play=np.zeros(0)), "walking", "").gait.stride_s


def with_wave(motion, part, axis, size_rad):
    """Once a stride, so that a gait can hold it."""
    play = motion.play.copy()
    play[:, PARTS.index(part), axis] += size_rad * np.sin(2 * np.pi * motion.time_s / STRIDE_S)
    return replace(motion, play=play)


LOOSE = with_wave(with_wave(WALK, "left_foot", 0, 0.2), "left_forearm", 2, 0.5)


@pytest.fixture
def capture(tmp_path):
    return wearer_capture(LOOSE, tmp_path / "walk.c3d")


def load(capture):
    write_c3d(capture)
    return load_trial(Source(capture.path))


def keeping(capture, is_kept):
    columns = [index for index, label in enumerate(capture.labels) if is_kept(label)]
    labels = [capture.labels[index] for index in columns]
    return replace(capture, labels=labels, points=capture.points[:, columns])


def test_each_part_follows_its_own_markers(capture):
    found = load(capture).motion
    ours, true = (ideal_sensors(simulate(motion), SITES) for motion in (found, LOOSE))
    for site in SITES:
        first, second = (signals[site].gyr_radps[40:-40] for signals in (ours, true))
        assert rms(first - second).max() < 0.12 * rms(second).max(), site
    assert correlation(ours["left_foot"].gyr_radps, true["left_foot"].gyr_radps).min() > 0.97
    assert {part for part in PARTS if found.sources[part] != MARKERS} == {"left_toes", "right_toes"}


def test_the_table_says_which_parts_follow_the_model(capture):
    write_c3d(
        keeping(capture, lambda label: label not in ("RELB", "RMELB", "RWRA", "RWRB", "LMELB"))
    )
    wearer = exogait.simulate(capture.path).attrs["wearer"]
    assert [wearer[part] for part in ("left_forearm", "left_upper_arm", "right_forearm")] == [
        MARKERS,
        PARTLY,
        MODEL,
    ]
    settings = {"builtin": {"activities": ["walking"]}, "augment": {"duration_s": 2}}
    wearer = next(exogait.generate(settings=settings)).attrs["wearer"]
    assert set(wearer.values()) == {BUILTIN, MODEL}
    assert wearer["left_forearm"] == BUILTIN


def test_a_toe_marker_bends_the_toes_and_the_model_does_without_one(capture):
    bent = with_wave(LOOSE, "left_toes", 1, 0.3)
    tip_m = bent.wearer()["left_toes"].place(np.array([0.055, -0.01, 0]))
    points = np.hstack([capture.points, 1000 * tip_m[:, None]])
    found = load(replace(capture, labels=[*capture.labels, "LHLX"], points=points)).motion
    ours, true = (samples(simulate(motion), {}) for motion in (found, bent))
    assert ours["left_toe_extension_rad"].corr(true["left_toe_extension_rad"]) > 0.97
    is_off = ours["right_contact"].astype(int).diff() == -1
    assert ours.loc[is_off, "right_toe_extension_rad"].min() > 0.2


def test_lost_arm_markers_cause_no_jolt(capture):
    whole = ideal_sensors(simulate(load(capture).motion), ["left_wrist"])["left_wrist"]
    capture.points[100:160, capture.labels.index("LWRA")] = np.nan
    for label in ("LELB", "LMELB", "LWRA", "LWRB"):
        capture.points[300:380, capture.labels.index(label)] = np.nan
    gappy = ideal_sensors(simulate(load(capture).motion), ["left_wrist"])["left_wrist"]
    miss_mps2 = np.abs(gappy.acc_mps2 - whole.acc_mps2).max(axis=1)
    assert miss_mps2[40:560].max() < 1
    assert miss_mps2[40:-40].max() < 12


def swap(capture, rows, *pairs):
    for pair in pairs:
        columns = [capture.labels.index(label) for label in pair]
        capture.points[rows, columns] = capture.points[rows, columns[::-1]]


def test_markers_that_jump_or_swap_cost_only_those_frames(capture):
    clean = load(capture).motion
    swap(capture, slice(0, 45), ("LKNE", "LHEE"), ("RTHAP", "LTOE"))
    capture.points[200:230, capture.labels.index("RTIB")] += [0, 300, 200]
    legs = [label[1:] for label in capture.labels if label.startswith("L")][2:15]
    swap(capture, slice(460, None), *((f"L{stem}", f"R{stem}") for stem in legs))
    trial = load(capture)
    first, last = np.rint(trial.motion.time_s[[0, -1]] * clean.rate_hz).astype(int)
    assert first <= 50
    assert 440 < last < 465
    miss_rad = (trial.motion.pose - clean.pose[first : last + 1])[5:-5, 6:]
    assert np.degrees(miss_rad.std(axis=0)).max() < 1.5


def test_a_regenerated_gait_keeps_every_sensor_s_mean_stride(capture):
    motion = load(capture).motion
    replay, mounts, sensors = simulate(motion), known_mounts(motion.body), {}
    for site, signals in ideal_sensors(replay, SITES).items():
        worn = Worn(replay.time_s, np.hstack([signals.acc_mps2, signals.gyr_radps]))
        own = segment_signals(replay, mounts[site].segment)
        sensors[site] = (overlap(replay.time_s, own, worn), mounts[site])
    scores = mean_stride_scores(motion, *regenerated(motion), sensors)
    assert scores.keys() == set(SITES)
    assert min(again for _, again in scores.values()) > 0.97


@pytest.mark.parametrize("engine", ["prescribed", "dynamic"])
def test_both_engines_carry_the_play(engine):
    plain, loose = (samples(simulate(motion, engine, 100), {}) for motion in (WALK, LOOSE))
    wave = np.sin(2 * np.pi * plain["time_s"] / STRIDE_S)
    for name, size_rad in (("left_ankle_inversion_rad", -0.2), ("left_forearm_rotation_rad", -0.5)):
        np.testing.assert_allclose(loose[name] - plain[name], size_rad * wave, atol=0.06)
    assert loose["left_grf_z_n"].equals(plain["left_grf_z_n"])


def test_a_mirrored_gait_swaps_the_wearer_s_sides_too():
    gait = draw_gait("walking", 0, "p")
    mirror = gait.mirror()
    assert mirror.upper[3:6, 1:].std() == pytest.approx(gait.upper[6:9, 1:].std(), rel=0.02)
    np.testing.assert_allclose(mirror.mirror().play, gait.play, atol=1e-9)
