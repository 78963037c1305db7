"""What a config and a data folder ask for: the answers that the rules need."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from datasets.errors import InputError
from datasets.sources import SOURCES, locate
from models.studies import STUDIES, Job, jobs, run_settings
from sim.catalogue import batches, builtin_people, find_sheet
from sim.mocap.sheet import places_of


def _source(study: str, case: str) -> str | None:
    return STUDIES[study].cases[case].source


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
        self.jobs = [
            job
            for name in config["studies"]
            for job in jobs(name, config["training"][name], self.found)
        ]
        self.datasets = sorted(
            {source for job in self.jobs if (source := _source(job.study, job.case))}
        )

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

    def real_tables(self, study: str, case: str) -> list[str]:
        source = _source(study, case)
        return [str(self.work / "real" / f"{source}.parquet")] if source else []

    def scenario_people(self, scenario: str) -> list[list[str]]:
        """The people of each of its jobs."""
        people, count = (
            builtin_people(self.config["scenarios"][scenario]["people"]),
            self.config["batches"],
        )
        return [people[part::count] for part in range(min(count, len(people)))]

    def scenario_settings(self, scenario: str) -> dict:
        sensors = {key: self.config["sensors"][key] for key in ("draws", "effects")}
        return {
            "scenario": {
                k: v for k, v in self.config["scenarios"][scenario].items() if k != "people"
            },
            "noise_deg": self.config["augment"]["noise_deg"],
            "simulation": self.config["simulation"],
            "sensors": sensors,
        }

    def simulated_folders(self, study: str) -> list[str]:
        names = list(self.batches)
        if scenario := STUDIES[study].scenario:
            names = [f"{scenario}-{part}" for part in range(len(self.scenario_people(scenario)))]
        return [str(self.out / "sim" / name) for name in names]

    def run_settings(self, part: str, **names: str) -> dict:
        return run_settings(Job(part=int(part), **names), self.config["training"][names["study"]])

    def results(self, pattern: str) -> list[str]:
        return [pattern.format(**asdict(job)) for job in self.jobs]

    def sources(self) -> dict[str, list[str]]:
        """Which sources the run uses and which it lacks, in words."""
        entries = [entry for batch in self.batches.values() for entry in batch]
        builtin = {entry.subject for entry in entries if entry.is_builtin}
        cases = [case for name in self.config["studies"] for case in STUDIES[name].cases.values()]
        wanted = ["paired", *dict.fromkeys(case.source for case in cases if case.source)]
        used = [
            SOURCES[name].title
            for name in wanted
            if name in self.found and name in ("paired", *self.datasets)
        ]
        absent = [SOURCES[name].title for name in wanted if name not in self.found]
        if builtin:
            used.insert(0, f"Built-in gaits of {len(builtin)} simulated people")
        if self.sheet:
            count = sum(not entry.is_builtin for entry in entries)
            used.insert(0, f"{count} motion-capture trials listed in {self.sheet.name}")
        else:
            absent.insert(0, "Motion captures (no trial sheet)")
        return {"used": used, "absent": absent}
