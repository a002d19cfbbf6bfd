"""Files that ship with the program: examples, icons, report templates."""

from pathlib import Path


def path(*parts: str) -> Path:
    """For example `path("icons", "bathtub.svg")`."""
    return Path(__file__).parent.joinpath(*parts)
