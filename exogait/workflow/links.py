"""Paths that Snakemake would misread are reached through links."""

import os
import re
import shlex
import sys
import zlib
from contextlib import suppress
from pathlib import Path

from exogait.core.errors import InputError

LINKS = Path(".snakemake", "links")


def reachable(path: Path) -> Path:
    """Snakemake reads braces as wildcards."""
    return _link_to(path) if set("{}") & set(str(path)) else path


def escaped(path: Path) -> str:
    """For the few places where Snakemake takes a doubled brace as a plain one."""
    return str(path).replace("{", "{{").replace("}", "}}")


def unquoted_python() -> str:
    """Snakemake puts this interpreter's path into shell commands as it is."""
    python = Path(sys.executable)
    if shlex.quote(str(python)) == str(python):
        return str(python)
    return str(_link_to(python.parents[1]) / python.relative_to(python.parents[1]))


def _link_to(path: Path) -> Path:
    """The link keeps a file's ending, by which readers tell its format."""
    target = path.absolute()
    ending = re.search(r"(\.\w+)*$", target.name, re.ASCII)
    link = LINKS / f"{zlib.crc32(os.fsencode(target)):08x}{ending[0] if ending else ''}"
    LINKS.mkdir(parents=True, exist_ok=True)
    with suppress(FileExistsError):
        link.symlink_to(target)
    if not link.is_symlink():
        raise InputError(link, f"should be a link to {path}, but is a copy; move it away")
    return link


def as_the_user_wrote(text: str) -> str:
    for link in filter(Path.is_symlink, LINKS.glob("*")):
        text = text.replace(str(link), str(link.readlink()))
    return text
