"""The threads, memory and time to ask of a cluster, from measured rates and each job's work."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from exogait.core.places import ROOT
from exogait.models.studies.jobs import STUDIES, Job, runs_in
from exogait.models.transfer.plan import MOST_FOLDS
from exogait.sim.dataset.catalogue import variants_per_trial
from exogait.workflow.job import size_mb
from exogait.workflow.plan import Plan
from exogait.workflow.settings import read_yaml
from exogait.workflow.transfer_plan import WITH_CURVES

COSTS = read_yaml(ROOT / "workflow" / "costs.yaml")
TIME_MARGIN, MEMORY_MARGIN = 3.0, 1.3  # a cluster's cores may be slower, and its disks shared
SPARE_MINUTES = 5
COPIES_OF_WINDOWS = 4  # that a training job holds while it splits and scales them
Names = Mapping[str, str]


def needs(plan: Plan, rule: str) -> dict[str, Callable]:
    """A rule's `resources`. Each retry gets as much again as the first attempt had."""

    def resource(key: str) -> Callable:
        def amount(wildcards: Any, input: Any, attempt: int) -> int:
            return attempt * request(plan, rule, dict(wildcards.items()), size_mb(input))[key]

        return amount

    return {key: resource(key) for key in ("mem_mb", "runtime")}


def request(plan: Plan, rule: str, names: Names, input_mb: float) -> dict[str, int]:
    """For the first attempt. Snakemake's `runtime` is in minutes."""
    seconds, megabytes = cost(plan, rule, names, input_mb)
    minutes = SPARE_MINUTES + math.ceil(TIME_MARGIN * seconds / 60)
    return {"mem_mb": round(MEMORY_MARGIN * megabytes), "runtime": minutes}


def cost(plan: Plan, rule: str, names: Names, input_mb: float) -> tuple[float, float]:
    """Seconds and megabytes."""
    rates = COSTS["rules"][rule]
    work = units(plan, rule, names, input_mb)
    held_mb = COPIES_OF_WINDOWS * input_mb if rule in ("train", "curves", "export") else 0
    if rule == "train":
        batch_size = plan.config["training"][names["study"]]["batch_size"]
        held_mb += batch_size * COSTS["mb_per_batch_window"].get(names["study"], 0)
    return (
        rates["s"] + rates.get("s_per_unit", 0) * work,
        rates["mb"] + rates.get("mb_per_unit", 0) * work + held_mb,
    )


def units(plan: Plan, rule: str, names: Names, input_mb: float) -> float:
    unit, config = COSTS["rules"][rule].get("unit"), plan.config
    if unit == "trials":
        return len(plan.batches[names["batch"]])
    if unit == "training_s":
        return _training_s(plan, names, input_mb)
    if unit == "steps":
        settings = plan.transfer.settings(names.get("study", "phase"))
        if names.get("model") in WITH_CURVES:
            return (
                settings["steps"]
                * min(settings["folds"], MOST_FOLDS)
                * (3 + len(settings["people"] or ()))
            )
        return settings["steps"] * (2 if rule == "export" else settings["seeds"])
    if unit in ("simulated_s", "sensed_s"):
        is_dynamic = config["simulation"]["engine"] == "dynamic" and rule in (
            "simulate",
            "scenario",
        )
        is_dynamic |= names.get("variant") == "dynamic_engine"
        draws = config["sensors"]["draws"] if unit == "sensed_s" else 1
        return _simulated_s(plan, names) * draws * (COSTS["dynamic_slowdown"] if is_dynamic else 1)
    return input_mb if unit else 0


def _simulated_s(plan: Plan, names: Names) -> float:
    scenario = names.get("scenario") or ("study" in names and STUDIES[names["study"]].scenario)
    if scenario:
        from exogait.sim.gait.scenarios import SCENARIOS  # slow to load, and most runs have none

        settings = plan.config["scenarios"][scenario]
        people = plan.scenario_people(scenario)
        count = len(people[int(names["part"])]) if "scenario" in names else settings["people"]
        return count * SCENARIOS[scenario].duration_s(settings)
    batches = [names["batch"]] if "batch" in names else plan.batches
    augment = plan.config["augment"]
    trials = sum(len(plan.batches[batch]) for batch in batches)
    return trials * variants_per_trial(augment) * augment["duration_s"]


def _training_s(plan: Plan, names: Names, input_mb: float) -> float:
    job = Job(names["study"], names["case"], names["protocol"], names["model"], int(names["part"]))
    study, settings = STUDIES[job.study], plan.run_settings(**names)
    window = study.protocols[job.protocol].window * study.cases[job.case].window_scale
    windows = min(
        0.8 * input_mb * 1e6 / (4 * window * study.channels), settings["most_windows"] or math.inf
    )
    rates = COSTS["windows_per_s"][job.study]
    slowest = COSTS["search_windows_per_s"].get(job.study, min(rates.values()))
    rate = rates.get(job.model, slowest)
    runs = runs_in(study, job.protocol, settings["folds"], settings["repeats"]) / settings["parts"]
    return math.ceil(runs) * settings.get("epochs", 1) * windows / rate
