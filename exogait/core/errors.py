"""The one exception that means "the input is wrong", as opposed to "the program is"."""

from pathlib import Path


class InputError(Exception):
    """A file, setting or argument cannot be used.

    `source` names it, and `cause` says what is wrong and how to mend it. The commands show it as
    `source: cause`, without a traceback.
    """

    def __init__(self, source: str | Path, cause: str) -> None:
        super().__init__(source, cause)
        self.source = str(source)
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.source}: {self.cause}"
