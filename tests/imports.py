"""Which of our modules imports which, read from the source."""

import ast
from functools import cache

from tests.conftest import ROOT


@cache
def sources():
    """Each module's file, by the name that it is imported under."""
    paths = [*(ROOT / "exogait").rglob("*.py")]
    paths += [path for name in ("sim", "models") for path in (ROOT / name).rglob("*.py")]
    names = (".".join(path.relative_to(ROOT).with_suffix("").parts) for path in paths)
    return {
        "exogait." * (not name.startswith("exogait.")) + name: path
        for name, path in zip(names, paths, strict=True)
    }


@cache
def imports():
    """Every import counts: those inside functions and those for types too."""
    files = {name.removesuffix(".__init__"): path for name, path in sources().items()}
    graph = {}
    for module, path in files.items():
        graph[module] = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                graph[module] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                inner = (f"{node.module}.{alias.name}" for alias in node.names)
                graph[module] |= {name if name in files else node.module for name in inner}
    return graph
