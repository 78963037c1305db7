"""Make a manifest's tables again, and say whether they came out the same."""

from pathlib import Path

from exogait.sim.dataset.manifest import Manifest, differences, read_manifest
from exogait.workflow.settings import Settings, check

SHOWN_LINES = 12


def settings_in(path: Path, own: Settings, *, has_data: bool) -> tuple[Manifest, Settings]:
    """The manifest's settings overrule all others, but for --data: the captures may have moved."""
    manifest = read_manifest(path)
    recorded = check(manifest["settings"], path)
    if has_data or not manifest["trials"]:
        recorded.pop("data", None)
    return manifest, own | recorded


def compare(manifest: Manifest, results: Path) -> int:
    """Gives the exit status."""
    lines = differences(manifest, results)
    if not lines:
        print(f"All {len(manifest['tables'])} tables match the manifest.")
        return 0
    if len(lines) > SHOWN_LINES:
        lines[SHOWN_LINES - 3 : -3] = [f"({len(lines) - SHOWN_LINES} more)"]
    print("\n  ".join([f"{results} does not match the manifest:", *lines]))
    return 1
