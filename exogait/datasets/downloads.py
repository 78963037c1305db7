"""Fetch the public data. Nothing else in the project touches the network.

A file is pinned by its SHA-256, and a git repository by its commit, which git checks.
"""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

import pandas as pd
import pooch
import requests

from exogait.core.errors import InputError
from exogait.core.files import replacing_folder, sha256, write_json, write_text
from exogait.core.limits import MB
from exogait.core.sheets import Row, read_sheet
from exogait.datasets.sources import FAILED_DOWNLOADS, SOURCES, failed_downloads, locate

LIST = Path(__file__).with_name("downloads.csv")
ATTEMPTS, FIRST_PAUSE_S, TIMEOUT_S, SIZE_TIMEOUT_S = 3, 1.0, 60, 10
MOST_FAILURES = 5  # in a row; then the network is taken to be down
COMMIT_DIGITS = 40
Say = Callable[[str], None]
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
    size_bytes: int | None = None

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
    size = row.positive("bytes")
    return Download(
        source, inside, row.text("url"), pin, row.text("licence"), round(size) if size else None
    )


def download(data: Path, wanted: Collection[str], listing: Path | None = None) -> None:
    """As `fetch_absent`, but for a caller who cannot go on without every file."""
    if failures := fetch_absent(data, wanted, listing):
        advice = "some downloads failed. Try again, fetch them by hand, or run without --download:"
        raise InputError(data, "\n  - ".join([advice, *failures]))


def fetch_absent(
    data: Path, wanted: Collection[str], listing: Path | None = None, say: Say | None = None
) -> list[str]:
    """Fetch those of the wanted sources that are absent. One failure does not stop the rest.

    Gives the failures in words, and notes them in the data folder for the report. Sizes and
    progress go to standard error, unless `say` takes the messages; then there are no bars.
    """
    rows = read_sheet(listing or LIST, ("source", "path", "url", "hash", "licence"))
    listed = list(dict.fromkeys(map(_download, rows)))
    has_bars, say = say is None, say or _say
    # The captures are many files, so their folder may be there and not yet whole.
    absent = [name for name in wanted if name == "mocap" or not locate(data, name)]
    if unlisted := [name for name in absent if all(item.source != name for item in listed)]:
        say(f"No pinned download for {', '.join(unlisted)}; docs/data.md says where to get it.")
    needed = [one for one in listed if one.source in absent and not _is_there(data / one.path, one)]
    if needed:
        say(_sizes(needed))
    failures, in_a_row = {}, 0
    for number, item in enumerate(needed, start=1):
        cause = "not tried"
        if in_a_row < MOST_FAILURES:
            say(f"Fetching {number} of {len(needed)}: {item.path} (terms: {item.licence})")
            cause = _fetch(item, data, say, has_bars)
        in_a_row = in_a_row + 1 if cause else 0
        if cause:
            pin = "commit" if item.is_repository else "SHA-256"
            advice = f"Put it ({pin} {item.pin}) at {data / item.path}"
            failures[item.path.as_posix()] = f"{item.url}: {cause}. {advice}"
    _note_licences([item for item in listed if (data / item.path).exists()], data)
    if "mocap" in absent:
        _list_trials(rows, needed, data)
    if still_failed := failed_downloads(data) | failures:
        write_json(data / FAILED_DOWNLOADS, still_failed, indent=1)
    else:
        (data / FAILED_DOWNLOADS).unlink(missing_ok=True)
    return list(failures.values())


def _sizes(items: Sequence[Download]) -> str:
    """By source. The server is asked where the list has no size; a repository's is never known."""
    lines = []
    for source in dict.fromkeys(item.source for item in items):
        own = [item for item in items if item.source == source]
        sizes = [*takewhile(bool, (one.size_bytes or _asked_size(one) for one in own))]
        size = f"{sum(sizes) / MB:,.1f} MB" if len(sizes) == len(own) else "size not known"
        kind = "a whole git repository" if own[0].is_repository else f"{len(own)} file(s)"
        lines.append(f"  {source}: {kind}, {size}")
    return "\n".join(["To fetch:", *lines])


def _asked_size(item: Download) -> int:
    if item.is_repository:
        return 0
    try:
        reply = requests.head(item.url, allow_redirects=True, timeout=SIZE_TIMEOUT_S)
        return int(reply.headers.get("Content-Length", 0)) if reply.ok else 0
    except (OSError, ValueError):  # the download itself will say what is wrong
        return 0


def _list_trials(rows: Sequence[Row], fetched: Sequence[Download], data: Path) -> None:
    """The sheet lists only what arrived, so that built-in gaits stand in for the rest."""
    sheet = data / "mocap/mocap.csv"
    known = read_sheet(sheet, ["path"]) if sheet.exists() else []
    paths = {row.cells["path"] for row in known}
    new = [
        row
        for row in rows
        if (item := _download(row)).source == "mocap"
        and (data / item.path).exists()
        and (item in fetched or not known)
        and row.cells["path"] not in paths
    ]
    if new:
        added = pd.DataFrame([row.cells for row in new], columns=TRIAL_COLUMNS)
        trials = pd.concat([pd.DataFrame([row.cells for row in known]), added])
        write_text(sheet, trials.to_csv(index=False))


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _is_there(path: Path, item: Download) -> bool:
    if path.is_file() and sha256(path) != item.pin:
        raise InputError(path, f"is not the pinned file of {item.url}; move it away to fetch that")
    return path.exists()


def _fetch(item: Download, data: Path, say: Say, has_bars: bool) -> str:
    """Gives why it failed, if it did."""
    for attempt in range(ATTEMPTS):
        time.sleep(attempt * FIRST_PAUSE_S)
        try:
            (_fetch_commit if item.is_repository else _fetch_file)(item, data / item.path, has_bars)
        except subprocess.CalledProcessError:
            cause = "git could not fetch the pinned commit"
        except OSError as error:  # requests' errors are among these
            response = getattr(error, "response", None)
            cause = type(error).__name__ if response is None else f"HTTP {response.status_code}"
        except ValueError:  # as pooch reports it
            cause = "what came is not the pinned file"
        else:
            return ""
        say(f"  attempt {attempt + 1} of {ATTEMPTS}: {cause}")
    return cause


def _fetch_file(item: Download, path: Path, has_bars: bool) -> None:
    pooch.get_logger().setLevel("WARNING")
    downloader = pooch.HTTPDownloader(progressbar=has_bars, timeout=TIMEOUT_S, chunk_size=1 << 16)
    pooch.retrieve(item.url, item.pin, path.name, path.parent, downloader=downloader)


def _fetch_commit(item: Download, path: Path, has_bars: bool) -> None:
    environment = os.environ | {"GIT_TERMINAL_PROMPT": "0"}
    with replacing_folder(path) as scratch:
        for arguments in (
            ["init", "--quiet"],
            ["fetch", "--progress", "--depth=1", "--", item.url, item.pin],
            ["-c", "core.symlinks=false", "-c", "core.autocrlf=false", "checkout", "-q", item.pin],
        ):
            subprocess.run(
                ["git", *arguments],
                cwd=scratch,
                env=environment,
                check=True,
                capture_output=not has_bars,
            )
        shutil.rmtree(scratch / ".git")


def _note_licences(items: Sequence[Download], data: Path) -> None:
    if items:
        lines = [f"{item.path}\n  from {item.url}\n  terms: {item.licence}\n" for item in items]
        write_text(data / "LICENCES.txt", "\n".join(lines))
