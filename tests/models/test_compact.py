"""The compact model's inputs: what they ignore, and what they keep."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from exogait.models.training import fitting
from exogait.models.training.compact import frames
from exogait.models.training.compact.augmenting import augmented
from exogait.models.training.compact.causal import causal_features
from exogait.models.training.compact.networks import causal
from exogait.models.training.compact.reading import Reading
from exogait.sim.exoskeleton.engines import simulate
from exogait.sim.sensors.recording import ideal_sensors
from tests.conftest import motion_of

TURNS = Rotation.random(5, rng=0).as_matrix()
FLIPS = np.array([[1, -1, -1], [-1, 1, -1], [-1, -1, 1]])


def thigh(activity):
    return ideal_sensors(simulate(motion_of(activity, 8.0), rate_hz=100))["left_thigh"].acc_mps2


@pytest.mark.parametrize("view", [frames.with_posture, frames.about_gravity, frames.about_motion])
def test_in_motion_no_rotation_changes_the_inputs(view):
    x = thigh("walking")[None, ::5]
    np.testing.assert_allclose(view(x @ TURNS), view(x).repeat(len(TURNS), axis=0), atol=1e-4)
    assert np.abs(view(x) - view(thigh("jogging")[None, ::5])).mean() > 0.2


def test_at_rest_the_sensor_may_be_flipped_and_sitting_still_differs_from_standing():
    sitting, standing = (thigh(name)[None, ::5] for name in ("sitting", "standing"))
    flipped = frames.with_posture(sitting * FLIPS[:, None])
    np.testing.assert_allclose(flipped, frames.with_posture(sitting).repeat(3, axis=0), atol=1e-4)
    assert np.abs(flipped - frames.with_posture(standing))[:, :, -1].min() > 2


def test_a_heading_turns_with_its_window():
    reading, turn = (
        Reading("on_the_level", "heading"),
        Rotation.from_euler("z", 2.0).as_matrix()[:2, :2],
    )
    x, y = thigh("walking")[None, :, :2], np.array([[0.6, 0.8]])
    target = reading.targets(x, y)
    np.testing.assert_allclose(reading.inputs(x @ turn), reading.inputs(x), atol=1e-4)
    np.testing.assert_allclose(reading.predictions(x @ turn, target), y @ turn, atol=1e-5)


def test_augmentation_varies_pace_and_size_and_keeps_the_last_moment():
    wave = np.cos(2 * np.pi * np.arange(-127, 1) / 16)
    x = augmented(np.tile(wave[:, None], (200, 1, 2)), 0.15, np.random.default_rng(0))[:, :, 0]
    assert (x.max(axis=1) == x[:, -1]).all()
    assert 0.1 < np.log(x.std(axis=1)).std() < 0.3
    assert len(set(np.abs(np.fft.rfft(x)).argmax(axis=1))) >= 3


def test_phase_never_looks_ahead_and_ignores_the_mounting():
    acc_mps2 = thigh("walking")
    features = causal_features(acc_mps2, 100)
    np.testing.assert_allclose(causal_features(acc_mps2 @ TURNS[0], 100), features, atol=1e-3)
    acc_mps2[401:] += 5
    fitting.start_afresh(0)
    network = causal(features.shape[1], 2)
    before, after = np.asarray(network(np.stack([features, causal_features(acc_mps2, 100)])))
    np.testing.assert_allclose(before[:201], after[:201], atol=1e-6)
    assert np.abs(before[201:] - after[201:]).max() > 0.01
