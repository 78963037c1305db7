"""Fit impact and soft tissue to the real sensors of the tuning people, and print them as config.

python -m benchmarks.effects PAIRED_MANY_FOLDER
"""

import sys
from pathlib import Path

import yaml

from exogait.sim.validation.effects_fit import fit_effects
from exogait.sim.validation.people import validate_worn
from exogait.workflow.settings import resolve

if __name__ == "__main__":
    config = resolve({})
    settings, effects = config["validation"], config["sensors"]["effects"]
    scores = validate_worn(Path(sys.argv[1]), {}, settings, effects, settings["tuning_people"])
    print(
        yaml.safe_dump(
            fit_effects(scores["spectra"], effects),
            default_flow_style=None,
            sort_keys=False,
            width=120,
        )
    )
