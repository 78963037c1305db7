"""MotionSense (Malekzadeh, Clegg, Cavallaro and Haddadi): an iPhone in a front pocket, 50 Hz."""

import io
from pathlib import Path

import pandas as pd

from exogait.core.errors import InputError
from exogait.core.files import read_text
from exogait.core.table import Recording, acc_columns, gyr_columns
from exogait.datasets.reading import (
    STANDARD_GRAVITY_MPS2,
    UPRIGHT_PHONE,
    files_under,
    gathered,
    named,
)

RATE_HZ = 50.0
PEOPLE = 24
ACTIVITIES = {
    **{"wlk": "walking", "jog": "jogging", "ups": "upstairs"},
    **{"dws": "downstairs", "sit": "sitting", "std": "standing"},
}


def read(folder: Path) -> Recording:
    files, stretches = files_under(folder, "A_DeviceMotion_data/???_*/sub_*.csv"), []
    for path in files:
        try:
            table = pd.read_csv(io.StringIO(read_text(path)))
            gravity_g, own_g, gyr_radps = (
                table[[f"{name}.{axis}" for axis in "xyz"]].to_numpy(float)[:, UPRIGHT_PHONE]
                for name in ("gravity", "userAcceleration", "rotationRate")
            )
            activity = ACTIVITIES[path.parent.name[:3]]
        except (KeyError, ValueError) as error:
            raise InputError(path, f"is not one of MotionSense's trials ({error})") from None
        acc_mps2 = -STANDARD_GRAVITY_MPS2 * (gravity_g + own_g)  # iOS has the opposite sign
        stretches.append(
            {"subject": path.stem.removeprefix("sub_"), "activity": activity}
            | named(acc_columns("pocket"), acc_mps2)
            | named(gyr_columns("pocket"), gyr_radps)
        )
    return gathered(stretches, RATE_HZ, files, PEOPLE)
