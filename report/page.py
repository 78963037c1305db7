"""Put the sections on one self-contained page."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import yaml

from datasets.files import replacing
from datasets.table import CODE_VERSION, read_meta
from models.evaluation import read_results
from models.studies import STUDIES
from report.animation import clips
from report.blocks import Section
from report.scores import study_section
from report.simulator import all_trials, one_per_activity, signals_section, trials_section
from report.validation import validation_section

Files = Mapping[str, list[Path]]
Config = Mapping[str, Any]
Sources = Mapping[str, list[str]]


def paths_by_name(inputs: Any) -> dict[str, list[Path]]:
    """A job's named inputs, each as a list."""
    return {
        name: [Path(path) for path in ([value] if isinstance(value, str) else value)]
        for name, value in inputs.items()
    }


def write_report(files: Files, config: Config, sources: Sources, out: Path) -> str:
    real = {table.stem: table for table in files["real"]}
    metas = {name: read_meta(table) for name, table in real.items()}

    def caveat_of(dataset: str) -> str:
        caveat = metas.get(dataset, {}).get("caveat")
        return f" ({caveat})" if caveat else ""

    trials = all_trials([files[stage] for stage in ("gaits", "motions", "simulations", "tables")])
    examples = one_per_activity(trials)
    results = read_results(files["results"])
    sections = [
        signals_section(examples, real.get("wisdm"), f"WISDM{caveat_of('wisdm')}"),
        *(
            study_section(
                STUDIES[name],
                [result for result in results if result["job"]["study"] == name],
                config["training"][name],
                caveat_of,
            )
            for name in config["studies"]
        ),
        validation_section(files["trials"], files["paired"], config["validation"]["tuning_labs"]),
        trials_section(trials),
    ]
    remarks = [
        f"{name}{caveat_of(name)}: {'; '.join(meta['notes'])}." for name, meta in metas.items()
    ]
    return _write(out, sections, config, sources, remarks, clips(examples, trials))


def write_validation_report(files: Files, config: Config, sources: Sources, out: Path) -> str:
    section = validation_section(
        files["trials"], files["paired"], config["validation"]["tuning_labs"]
    )
    return _write(out, [section], config, sources, [], [])


def _write(
    out: Path,
    sections: Sequence[Section],
    config: Config,
    sources: Sources,
    remarks: Sequence[str],
    animation: Sequence[dict],
) -> str:
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(loader=loader, autoescape=True)
    page = environment.get_template("report.html.j2").render(
        sections=sections,
        config=config,
        settings=yaml.safe_dump(dict(config), sort_keys=False, default_flow_style=None),
        sources=sources,
        remarks=remarks,
        clips=animation,
        version=CODE_VERSION,
    )
    with replacing(out) as scratch:
        scratch.write_text(page, "utf-8")
    return f"Report: {out}"
