"""What a config and a data folder ask for: the answers that the rules need."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from datasets.errors import InputError
from datasets.sources import SOURCES, locate
from models.studies import STUDIES, runs
from models.study import SIMULATED
from sim.catalogue import batches, find_sheet
from sim.mocap.sheet import places_of

WINDOW_SETTINGS = ("most_windows", "simulated_share")
FIT_SETTINGS = ("epochs", "batch_size", "learning_rate", "anneal")


class Plan:
    def __init__(self, config: Mapping[str, Any]) -> None:
        self.config = config
        self.out, data = Path(config["out"]).expanduser(), Path(config["data"]).expanduser()
        if config["data"] != "data" and not data.is_dir():
            raise InputError(data, "no such data folder; check the path")
        if self.out.is_file() or set("{}") & set(str(self.out)):
            raise InputError(self.out, "`out` must be a folder, with no braces in its path")
        self.work = self.out / "work"
        self.found = {name: path for name in SOURCES if (path := locate(data, name))}
        self.sheet = find_sheet(data, config["mocap"]["sheet"])
        self.batches = batches(self.sheet, config["builtin"], config["batches"])
        self.real_batches = [batch for batch in self.batches if batch.startswith("trials")]
        self.runs = [
            run
            for name in config["studies"]
            for run in runs(name, config["training"][name], self.found)
        ]
        self.datasets = sorted({run.dataset for run in self.runs} - {SIMULATED})

    def folder(self, name: str) -> list[str]:
        """Where a dataset's files are, once unpacked; empty if it is absent."""
        if name not in self.found:
            return []
        return [str(self.found[name] if self.found[name].is_dir() else self.work / "data" / name)]

    def entries(self, batch: str) -> list[dict]:
        return [asdict(entry) for entry in self.batches[batch]]

    def trial_folders(self, batch: str) -> list[str]:
        if batch not in self.real_batches or not self.sheet:
            return [str(self.work / "builtin" / batch)]
        return [str(self.sheet.parent), *self.folder("mocap")]

    def captures(self, batch: str) -> list[str]:
        """What to watch for changes: each loose file, and the folders that the workflow makes."""
        folders = [Path(folder) for folder in self.trial_folders(batch)]
        made = [folder for folder in folders if folder.is_relative_to(self.work)]
        given = [folder for folder in folders if folder not in made]
        files = {place for entry in self.batches[batch] for place in places_of(entry, given)}
        return sorted(map(str, [*made, *filter(Path.is_file, files)]))

    def real_table(self, dataset: str) -> list[str]:
        return [] if dataset == SIMULATED else [str(self.work / "real" / f"{dataset}.parquet")]

    def window_settings(self, study: str) -> dict:
        return {key: self.config["training"][study][key] for key in WINDOW_SETTINGS}

    def fit_settings(self, study: str, model: str) -> dict:
        """Only what bears on this model, so that changing the rest does not train it again."""
        settings = self.config["training"][study]
        keys = FIT_SETTINGS if STUDIES[study].models[model].is_network else ()
        return {key: settings[key] for key in keys} | {
            "options": settings["options"].get(model, {})
        }

    def results(self, pattern: str) -> list[str]:
        return [pattern.format(**asdict(run)) for run in self.runs]

    def sources(self) -> dict[str, list[str]]:
        """Which sources the run uses and which it lacks, in words."""
        entries = [entry for batch in self.batches.values() for entry in batch]
        builtin = {entry.subject for entry in entries if entry.is_builtin}
        wanted = ["paired", *(d for name in self.config["studies"] for d in STUDIES[name].datasets)]
        used = [SOURCES[name].title for name in wanted if name in self.found]
        absent = [SOURCES[name].title for name in wanted if name not in self.found]
        if builtin:
            used.insert(0, f"Built-in gaits of {len(builtin)} simulated people")
        if self.sheet:
            count = sum(not entry.is_builtin for entry in entries)
            used.insert(0, f"{count} motion-capture trials listed in {self.sheet.name}")
        else:
            absent.insert(0, "Motion captures (no trial sheet)")
        return {"used": used, "absent": absent}
