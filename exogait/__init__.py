"""The command line. Importing it puts the workflow's folders first on the path."""

import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the folders inside the package; in a clone they lie beside it.
ROOT = _PACKAGE / "bundle" if (_PACKAGE / "bundle").is_dir() else _PACKAGE.parent
sys.path.insert(0, str(ROOT))
