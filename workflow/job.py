"""What every job shares: its log, and how it fails."""

import os
import resource
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from datasets.errors import InputError

MISTAKE_PREFIX = "error: "


def let_jobs_import(root: str) -> None:
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [root, os.environ.get("PYTHONPATH")]))


@contextmanager
def job(snakemake: Any) -> Iterator[Callable[[str], None]]:
    """Send all output, libraries' too, to the job's log. Yields a way to reach the console."""
    log = Path(snakemake.log[0])
    console = os.fdopen(os.dup(2), "w", buffering=1)
    with log.open("w") as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)

    def say(message: str) -> None:
        print(message, flush=True)
        print(message, file=console)

    try:
        yield say
    except InputError as error:
        say(f"{MISTAKE_PREFIX}{error}")
        sys.exit(2)
    except Exception as error:
        traceback.print_exc()
        say(f"{snakemake.rule} failed with {error!r}; its log is {log}")
        sys.exit(1)
    kilobytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"peak memory: {kilobytes / 1024 ** (2 if sys.platform == 'darwin' else 1):.0f} MB")
