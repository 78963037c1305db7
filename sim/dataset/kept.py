"""Each trial's outputs from the last run of a stage, so that an unchanged trial is not redone.

Snakemake empties a batch's folder before it runs the batch again. Hard links keep the files, at
no cost in space, and give the same files back: after a new trial, or after a kill.
"""

import hashlib
import json
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from exogait.core.files import read_json, write_json
from exogait.core.fingerprints import fingerprint

STAGES = ("builtin", "read", "fit", "augment", "simulate", "sense", "scenario")
NOTE = "kept.json"
Made = TypeVar("Made")


def code_sha256() -> str:
    """Of all the code that can make a table."""
    return fingerprint(*(f"exogait.sim.dataset.stages.{name}" for name in STAGES))["code_sha256"]


def _stamps(folder: Path) -> dict[str, int]:
    """A file that was edited through its other name is no longer ours."""
    return {path.name: path.stat().st_mtime_ns for path in folder.iterdir() if path.name != NOTE}


class Kept:
    """`code` stands for the code that makes the files: by default, the whole simulator's."""

    def __init__(self, folder: Path, code: object = None) -> None:
        self.folder, self.code, self.used = folder, code or code_sha256(), set[Path]()

    def outputs(self, cause: object, out: Path, make: Callable[[Path], Made]) -> Made:
        """`make` writes into a folder and gives a record; `cause` is what else they depend on."""
        key = hashlib.sha256(json.dumps([cause, self.code], sort_keys=True).encode()).hexdigest()
        self.used.add(own := self.folder / key[:24])
        if not (own / NOTE).exists() or read_json(own / NOTE)["stamps"] != _stamps(own):
            shutil.rmtree(own, ignore_errors=True)
            own.mkdir(parents=True)
            write_json(own / NOTE, {"record": make(own), "stamps": _stamps(own)})
        for name in _stamps(own):
            try:
                (out / name).hardlink_to(own / name)
            except OSError:  # some file systems have no hard links
                shutil.copy2(own / name, out / name)
        return read_json(own / NOTE)["record"]

    def drop_unused(self) -> None:
        for folder in set(self.folder.glob("*")) - self.used:
            shutil.rmtree(folder)
