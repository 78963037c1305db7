"""Which code and libraries a result depends on, so that it is redone when they change.

That is read from the source: a module depends on every module that it imports, and on the files
beside it that it names, such as a template.
"""

import ast
import hashlib
import platform
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

from exogait.core.places import PACKAGE

# Where a library is not installed under the name that it is imported by, or computes with another.
DISTRIBUTIONS = {
    "keras": ("keras", "tensorflow"),
    "PyEMD": ("emd-signal", "scipy"),
    "pywt": ("pywavelets",),
    "sklearn": ("scikit-learn", "scipy"),
    "yaml": ("pyyaml",),
}
Versions = dict[str, str]


@cache
def fingerprint(*roots: str | Path, without: tuple[str, ...] = ()) -> Versions:
    """A hash of all our code that the roots reach, and the version of each library that it uses.

    A root is a module's name or a script's path. Modules and packages in `without` are not
    followed.
    """
    files, libraries = set[Path](), set[str]()
    waiting = list(roots)
    while waiting:
        item = waiting.pop()
        if isinstance(item, Path):
            if item not in files:
                files.add(item)
                waiting += _needs(item)
        elif (library := item.partition(".")[0]) != "exogait":
            libraries.update(DISTRIBUTIONS.get(library, [library]))
        elif not any(f"{item}.".startswith(f"{other}.") for other in (*without, "exogait.moved")):
            waiting += _files_of(item)
    digests = sorted(_digest(path) for path in files)
    return {
        "code_sha256": hashlib.sha256("".join(digests).encode()).hexdigest(),
        "python": "{}.{}".format(*sys.version_info),
        **{name: _version(name) for name in sorted(libraries - sys.stdlib_module_names)},
    }


def maker(module: str) -> Versions:
    """For the record of what made a file: a fingerprint, with the exact Python and processor."""
    return fingerprint(module) | {
        "python": platform.python_version(),
        "machine": platform.machine(),
    }


def _files_of(module: str) -> Iterator[Path]:
    """Its own file, and those of its packages, which run first."""
    place = PACKAGE
    for part in module.split(".")[1:]:
        place /= part
        yield from filter(Path.is_file, (place / "__init__.py", place.with_suffix(".py")))


@cache
def _needs(path: Path) -> list[str | Path]:
    text = path.read_text("utf-8")
    named = [
        other
        for other in path.parent.iterdir()
        if other.suffix != ".py" and other.name in text and other.is_file()
    ]
    return [*named, *(_imports(ast.parse(text)) if path.suffix == ".py" else ())]


def _imports(node: ast.AST) -> Iterator[str]:
    """Those inside functions too, but not those that only a type checker follows."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for inner in ast.iter_child_nodes(node):
            if not isinstance(inner, ast.expr):
                yield from _imports(inner)


@cache
def _digest(path: Path) -> str:
    return hashlib.sha256(path.name.encode() + path.read_bytes()).hexdigest()


@cache
def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:  # it may go by another name, as tensorflow-cpu does
        others = metadata.packages_distributions().get(name, [])
        return " ".join(map(metadata.version, others)) or "unknown"
