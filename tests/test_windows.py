"""`exogait.windows`."""

from itertools import islice

import numpy as np
import pytest

import exogait


def test_the_stream_is_seeded_fresh_and_labelled():
    def first(count, seed):
        batches = islice(exogait.windows("thigh", seconds=3, rate_hz=25, seed=seed), count)
        return [np.concatenate(part) for part in zip(*batches, strict=True)]

    x, y = first(6, seed=1)
    assert (x.shape, x.dtype, set(y)) == ((384, 75, 6), np.float32, set(range(6)))
    assert len(np.unique(x.reshape(len(x), -1), axis=0)) == len(x)
    np.testing.assert_array_equal(first(1, seed=1)[0], x[:64])
    assert not np.array_equal(first(1, seed=2)[0], x[:64])
    movement_mps2 = np.linalg.norm(x[:, :, :3].std(axis=1), axis=1)
    walking, jogging, sitting, standing = (np.median(movement_mps2[y == n]) for n in (0, 1, 4, 5))
    assert jogging > walking > 4 * max(sitting, standing)
    gravity_mps2 = x[:, :, :3].mean(axis=1)
    assert np.median(gravity_mps2[y == 5, 2]) > 9
    assert np.median(np.abs(gravity_mps2[y == 4, 2])) < 4


@pytest.mark.parametrize(
    "wrong", [{"worn": "ear"}, {"seconds": 0}, {"rate_hz": 500}, {"batch": 0.5}]
)
def test_a_wrong_argument_is_named_before_the_first_batch(wrong):
    with pytest.raises(exogait.InputError, match=next(iter(wrong))):
        exogait.windows(**wrong)
