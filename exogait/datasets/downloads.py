"""Fetch the public data. Nothing else in the project touches the network.

A file is pinned by its SHA-256, and a git repository by its commit, which git checks.
"""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import pooch

from exogait.core.errors import InputError
from exogait.core.files import replacing_folder, sha256, write_text
from exogait.core.sheets import Row, read_sheet
from exogait.datasets.sources import SOURCES, locate

LIST = Path(__file__).with_name("downloads.csv")
ATTEMPTS, FIRST_PAUSE_S, TIMEOUT_S = 3, 1.0, 60
MOST_FAILURES = 5  # in a row; then the network is taken to be down
COMMIT_DIGITS = 40
TRIAL_COLUMNS = [
    "path",
    "subject",
    "activity",
    "start_s",
    "end_s",
    "metres_per_unit",
    "licence",
    "url",
]


@dataclass(frozen=True)
class Download:
    """`path` is where it goes in the data folder."""

    source: str
    path: Path
    url: str
    pin: str
    licence: str

    @property
    def is_repository(self) -> bool:
        return len(self.pin) == COMMIT_DIGITS


def _download(row: Row) -> Download:
    source, path, pin = row.choice("source", SOURCES), row.file("path"), row.text("hash").lower()
    if path.anchor or ".." in path.parts:
        raise row.error("path must lie inside the data folder")
    if len(pin) not in (COMMIT_DIGITS, 64) or set(pin) - set("0123456789abcdef"):
        raise row.error("hash must be a SHA-256, or a git commit")
    inside = Path("mocap" if source == "mocap" else "", path.as_posix())
    return Download(source, inside, row.text("url"), pin, row.text("licence"))


def download(data: Path, wanted: Collection[str], listing: Path | None = None) -> None:
    """Fetch those of the wanted sources that are absent. One failure does not stop the rest."""
    rows = read_sheet(listing or LIST, ("source", "path", "url", "hash", "licence"))
    listed = list(dict.fromkeys(map(_download, rows)))
    # The captures are many files, so their folder may be there and not yet whole.
    absent = [name for name in wanted if name == "mocap" or not locate(data, name)]
    if unlisted := [name for name in absent if all(item.source != name for item in listed)]:
        _say(f"No pinned download for {', '.join(unlisted)}; docs/data.md says where to get it.")
    chosen = [item for item in listed if item.source in absent]
    failures, in_a_row = [], 0
    for item in (item for item in chosen if not _is_there(data / item.path, item)):
        cause = _fetch(item, data) if in_a_row < MOST_FAILURES else "not tried"
        in_a_row = in_a_row + 1 if cause else 0
        if cause:
            pin = "commit" if item.is_repository else "SHA-256"
            failures.append(f"{item.url}: {cause}. Put it ({pin} {item.pin}) at {data / item.path}")
    _note_licences([item for item in listed if item in chosen or (data / item.path).exists()], data)
    trials = [row.cells for row in rows if _download(row).source == "mocap"]
    if "mocap" in absent and trials and not (data / "mocap/mocap.csv").exists():
        sheet = pd.DataFrame(trials, columns=TRIAL_COLUMNS).to_csv(index=False)
        write_text(data / "mocap/mocap.csv", sheet)
    if failures:
        advice = "some downloads failed. Try again, fetch them by hand, or run without --download:"
        raise InputError(data, "\n  - ".join([advice, *failures]))


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _is_there(path: Path, item: Download) -> bool:
    if path.is_file() and sha256(path) != item.pin:
        raise InputError(path, f"is not the pinned file of {item.url}; move it away to fetch that")
    return path.exists()


def _fetch(item: Download, data: Path) -> str:
    """Gives why it failed, if it did."""
    _say(f"Fetching {item.path} (terms: {item.licence})")
    for attempt in range(ATTEMPTS):
        time.sleep(attempt * FIRST_PAUSE_S)
        try:
            (_fetch_commit if item.is_repository else _fetch_file)(item, data / item.path)
        except subprocess.CalledProcessError:
            cause = "git could not fetch the pinned commit"
        except OSError as error:  # requests' errors are among these
            response = getattr(error, "response", None)
            cause = type(error).__name__ if response is None else f"HTTP {response.status_code}"
        except ValueError:  # as pooch reports it
            cause = "what came is not the pinned file"
        else:
            return ""
        _say(f"  attempt {attempt + 1} of {ATTEMPTS}: {cause}")
    return cause


def _fetch_file(item: Download, path: Path) -> None:
    pooch.get_logger().setLevel("WARNING")
    downloader = pooch.HTTPDownloader(progressbar=True, timeout=TIMEOUT_S, chunk_size=1 << 16)
    pooch.retrieve(item.url, item.pin, path.name, path.parent, downloader=downloader)


def _fetch_commit(item: Download, path: Path) -> None:
    environment = os.environ | {"GIT_TERMINAL_PROMPT": "0"}
    with replacing_folder(path) as scratch:
        for arguments in (
            ["init", "--quiet"],
            ["fetch", "--progress", "--depth=1", "--", item.url, item.pin],
            ["-c", "core.symlinks=false", "-c", "core.autocrlf=false", "checkout", "-q", item.pin],
        ):
            subprocess.run(["git", *arguments], cwd=scratch, env=environment, check=True)
        shutil.rmtree(scratch / ".git")


def _note_licences(items: Sequence[Download], data: Path) -> None:
    if items:
        lines = [f"{item.path}\n  from {item.url}\n  terms: {item.licence}\n" for item in items]
        write_text(data / "LICENCES.txt", "\n".join(lines))
