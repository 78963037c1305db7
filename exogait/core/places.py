"""Where exogait's own files are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# The folder with the Snakefile, config.yaml and workflow/: a wheel carries them in the package.
ROOT = PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parent
