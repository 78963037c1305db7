"""The `fit-sensors` command: from a capture and its sensors' files to a config of their mounts."""

import re
from collections.abc import Sequence
from pathlib import Path

import yaml

from exogait.core.errors import InputError
from exogait.core.files import write_text
from exogait.core.sheets import plain
from exogait.recordings.hints import Hints
from exogait.sim.exoskeleton.engines import simulate
from exogait.sim.mocap.trial import Source, load_trial
from exogait.sim.sensors.sites import as_settings
from exogait.sim.validation.sensor_fit import SensorFit, fit_sensor
from exogait.sim.validation.worn import read_worn

UNITS = {"acc": "m/s²", "gyr": "rad/s"}


def fit_sensors(
    source: Source, static: Source | None, real: Sequence[str], hints: Hints, out: Path
) -> str:
    """`real` has SITE=FILE for each sensor. Gives each one's fit in words, as does the file."""
    if out.suffix.lower() not in (".yaml", ".yml"):
        raise InputError(out, "--out must end in .yaml")
    files = _files_by_site(real)
    trial = load_trial(source, static)
    simulation, given = simulate(trial.motion), None if hints == Hints() else hints
    fits = {
        site: fit_sensor(simulation, site, read_worn(path, trial.capture, given), str(path))
        for site, path in files.items()
    }
    mounts = {
        site: as_settings(fit.mount) | {"lag_s": round(float(fit.lag_s), 4)}
        for site, fit in fits.items()
    }
    lines = [line for site, fit in fits.items() for line in _in_words(site, fit)]
    config = yaml.safe_dump(
        {"sensors": {"mounts": mounts}}, default_flow_style=None, sort_keys=False
    )
    write_text(out, "".join(f"# {line}\n" for line in lines) + config)
    return "\n".join(
        [*lines, f"Wrote {out}; give it to `simulate` or `generate` as --config-file."]
    )


def _files_by_site(real: Sequence[str]) -> dict[str, Path]:
    files: dict[str, Path] = {}
    for pair in real:
        name, _, file = pair.partition("=")
        if not file or not re.fullmatch(r"[a-z][a-z0-9_]*", site := plain(name.strip())):
            raise InputError(f"--real {pair}", "must be SITE=FILE, such as left_thigh=thigh.csv")
        if site in files:
            raise InputError(f"--real {pair}", f"names {site} a second time; keep one")
        files[site] = Path(file).expanduser()
    return files


def _in_words(site: str, fit: SensorFit) -> list[str]:
    scores = (
        f"{name} r {r.mean():.2f}, RMSE {rmse:.2f} {UNITS[name]}"
        for name, (r, rmse) in fit.scores.items()
    )
    summary = f"{site} on {fit.mount.segment}: lag {fit.lag_s:.3f} s; {'; '.join(scores)}"
    return [summary, *(f"  warning: {doubt}" for doubt in fit.doubts)]
