"""Snakemake reads braces in a path as wildcards, so such a path is reached through a link."""

import os
import re
import zlib
from contextlib import suppress
from pathlib import Path

LINKS = Path(".snakemake", "links")


def reachable(path: Path) -> Path:
    """The link keeps a file's ending, by which readers tell its format."""
    if not set("{}") & set(str(path)):
        return path
    target = path.absolute()
    ending = re.search(r"(\.\w+)*$", target.name)
    link = LINKS / f"{zlib.crc32(os.fsencode(target)):08x}{ending[0] if ending else ''}"
    LINKS.mkdir(parents=True, exist_ok=True)
    with suppress(FileExistsError):
        link.symlink_to(target)
    return link


def as_the_user_wrote(text: str) -> str:
    for link in LINKS.glob("*"):
        text = text.replace(str(link), str(link.readlink()))
    return text
