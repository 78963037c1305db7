"""Randomness that depends on the seed and an item's name, never on the order of jobs."""

import hashlib

import numpy as np


def generator(seed: int, *name: object) -> np.random.Generator:
    digest = hashlib.sha256("\0".join(map(str, (seed, *name))).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest))
