"""`init`: a folder to work in, with a config and sheets that explain themselves."""

from pathlib import Path

from exogait.core.errors import InputError
from exogait.core.files import write_text
from exogait.core.places import ROOT

TEMPLATES = Path(__file__).with_name("templates")


def start_project(folder: Path) -> str:
    """Every default is shown as a comment: written out, it would overrule the presets."""
    defaults = (ROOT / "config.yaml").read_text("utf-8").partition("\n\n")[2]
    comments = "".join(f"# {line}".rstrip() + "\n" for line in defaults.splitlines())
    files = {
        "config.yaml": (TEMPLATES / "config.yaml").read_text("utf-8") + comments,
        "data/mocap.csv": (TEMPLATES / "mocap.csv").read_text("utf-8"),
        "data/recordings.csv": (TEMPLATES / "recordings.csv").read_text("utf-8"),
        "profiles/slurm/config.yaml": (ROOT / "workflow/profiles/slurm/config.yaml").read_text(
            "utf-8"
        ),
    }
    if taken := [name for name in files if (folder / name).exists()]:
        raise InputError(
            folder / taken[0], "is already there, so nothing was written; choose another folder"
        )
    for name, text in files.items():
        write_text(folder / name, text)
    listing = "".join(f"  {name}\n" for name in files)
    return (
        f"Wrote in {folder}:\n{listing}List your files in the sheets, then use `exogait run` there."
    )
