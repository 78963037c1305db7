"""BVH files, turned into points so that they take the same road as markers.

Each joint gives its centre under its own name, and three points that turn with it (`NAME.x`,
`NAME.y`, `NAME.z`). An end site is `NAME.end`.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from exogait.core.errors import InputError
from exogait.core.files import read_text
from exogait.sim.mocap.capture import Capture


@dataclass
class _Joint:
    name: str
    parent: int | None
    offset: np.ndarray = field(default_factory=lambda: np.zeros(3))
    channels: list[str] = field(default_factory=list)


def read_bvh(path: Path) -> Capture:
    words = iter(read_text(path, any_code_page=True).split())
    if next(words, "").upper() != "HIERARCHY":
        raise InputError(path, "not a BVH file (it does not start with HIERARCHY)")
    try:
        joints = _hierarchy(words)
        _, frames, _, _, frame_s = (next(words) for _ in range(5))
        count, rate_hz = int(frames), round(1 / float(frame_s), 2)
        values = np.array(list(words), dtype=float)
    except (StopIteration, ValueError, IndexError, ZeroDivisionError):
        raise InputError(path, "its BVH hierarchy or motion is cut off or malformed") from None
    width = sum(len(joint.channels) for joint in joints)
    if not 0 < count * width <= len(values):
        raise InputError(path, f"truncated: {len(values) // max(width, 1)} of {count} frames")
    labels, points = _points(joints, values[: count * width].reshape(count, width))
    step = np.linalg.norm(np.diff(points, axis=0), axis=2).mean(axis=1)
    if count > 10 and step[0] > 10 * step[1:10].max():
        note = "frame 0 is an added pose and was left out"
        return Capture(path, labels, points[1:], rate_hz, 1 / rate_hz, notes=(note,))
    return Capture(path, labels, points, rate_hz)


def _hierarchy(words: Iterator[str]) -> list[_Joint]:
    joints: list[_Joint] = []
    open_joints: list[int] = []
    while (word := next(words).upper()) != "MOTION":
        if word in ("ROOT", "JOINT", "END"):
            name = " ".join(iter(words.__next__, "{"))
            if word == "END":
                name = f"{joints[open_joints[-1]].name}.end"
            joints.append(_Joint(name, open_joints[-1] if open_joints else None))
            open_joints.append(len(joints) - 1)
        elif word == "OFFSET":
            joints[-1].offset = np.array([float(next(words)) for _ in range(3)])
        elif word == "CHANNELS":
            joints[-1].channels = [next(words).upper() for _ in range(int(next(words)))]
            if any(channel[0] not in "XYZ" for channel in joints[-1].channels):
                raise ValueError(joints[-1].channels)
        elif word == "}":
            open_joints.pop()
    return joints


def _points(joints: list[_Joint], values: np.ndarray) -> tuple[list[str], np.ndarray]:
    columns = iter(values.T)
    arm = 0.25 * max(np.linalg.norm(joint.offset) for joint in joints if joint.parent is not None)
    placed: list[tuple[np.ndarray, Rotation]] = []
    labels, points = [], []
    for joint in joints:
        centre, rotation = np.tile(joint.offset, (len(values), 1)), Rotation.identity(len(values))
        for channel in joint.channels:
            if channel.endswith("POSITION"):
                centre[:, "XYZ".index(channel[0])] = next(columns)
            else:
                rotation *= Rotation.from_euler(channel[0], next(columns)[:, None], degrees=True)
        if joint.parent is not None:
            parent_centre, parent_rotation = placed[joint.parent]
            centre = parent_centre + parent_rotation.apply(centre)
            rotation = parent_rotation * rotation
        placed.append((centre, rotation))
        labels.append(joint.name)
        points.append(centre)
        if joint.channels:
            labels += [f"{joint.name}.{axis}" for axis in "xyz"]
            points += [centre + rotation.apply(arm * axis) for axis in np.eye(3)]
    return labels, np.stack(points, axis=1)
