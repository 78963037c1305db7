"""WISDM 2019 (Weiss 2019): the watch's accelerometer, on the dominant wrist."""

from pathlib import Path

from exogait.core.table import Recording, acc_columns
from exogait.datasets.wisdm2019 import read_device


def read(folder: Path) -> Recording:
    forward, left, up = acc_columns("wrist")
    return read_device(folder, "watch", [up, forward, left])  # a watch's x runs along the forearm
