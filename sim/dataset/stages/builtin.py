"""Write the built-in people's gaits as C3D files, to be read like any capture."""

from collections.abc import Sequence
from pathlib import Path

from exogait.core.files import write_json
from exogait.core.seeds import generator
from exogait.sim.dataset.ledger import made_by
from exogait.sim.gait.curves import Gait
from exogait.sim.gait.population import (
    MOST_DRAWS,
    PopulationSettings,
    draw_gait,
    in_daily_life,
    too_long_a_stride,
)
from exogait.sim.gait.synthesis import Variant, can_reach, synthesise
from exogait.sim.mocap.c3d_file import write_c3d
from exogait.sim.mocap.sheet import Entry
from exogait.sim.mocap.virtual import wearer_capture

BUILTIN_STRIDES = 4
LONGEST_STRIDE = 1.15  # a drawn person must be able to lengthen theirs so far


def write_builtin(
    entries: Sequence[Entry], out: Path, population: PopulationSettings, seed: int
) -> None:
    for entry in entries:
        gait, rng = _within_reach(entry, population, seed), generator(seed, entry.name)
        motion = synthesise(gait, Variant(), BUILTIN_STRIDES * gait.stride_s, rng)
        write_c3d(wearer_capture(motion, out / entry.path))
        write_json(out / f"{entry.path}.json", made_by(__name__))


def _within_reach(entry: Entry, population: PopulationSettings, seed: int) -> Gait:
    """A few in a hundred draw a style that their legs cannot walk, and draw again."""
    own, rng = (
        draw_gait(entry.activity, seed, entry.subject),
        generator(seed, entry.name, "daily life"),
    )
    for _ in range(MOST_DRAWS):
        if can_reach(gait := in_daily_life(own, population, rng), Variant(stride=LONGEST_STRIDE)):
            return gait
    raise too_long_a_stride(entry.activity)
