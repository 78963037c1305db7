"""Write the built-in people's gaits as C3D files, to be read like any capture."""

from collections.abc import Sequence
from pathlib import Path

from exogait.core.files import write_json
from exogait.core.seeds import generator
from exogait.sim.dataset.ledger import made_by
from exogait.sim.gait.population import PopulationSettings, draw_gait, in_daily_life
from exogait.sim.gait.synthesis import Variant, synthesise
from exogait.sim.mocap.c3d_file import write_c3d
from exogait.sim.mocap.sheet import Entry
from exogait.sim.mocap.virtual import wearer_capture

BUILTIN_STRIDES = 4


def write_builtin(
    entries: Sequence[Entry], out: Path, population: PopulationSettings, seed: int
) -> None:
    for entry in entries:
        gait, rng = draw_gait(entry.activity, seed, entry.subject), generator(seed, entry.name)
        gait = in_daily_life(gait, population, generator(seed, entry.name, "daily life"))
        motion = synthesise(gait, Variant(), BUILTIN_STRIDES * gait.stride_s, rng)
        write_c3d(wearer_capture(motion, out / entry.path))
        write_json(out / f"{entry.path}.json", made_by(__name__))
