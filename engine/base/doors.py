"""A package's door: the names that its `__init__.py` offers, each loaded on first use.

So the window can open before numerics load, and a worker process loads only what its calls need.
"""

import ast
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

# A frozen build has no sources. It keeps each door under a name that Python will not compile into files of its own.
SOURCE, FROZEN_SOURCE = "__init__.py", "__init__.pyi"


def offered(package: str) -> tuple[list[str], Callable[[str], Any]]:
    """The package's `__all__` and `__getattr__`, from the imports that it lists under `if TYPE_CHECKING`."""
    module = sys.modules[package]
    source = Path(module.__path__[0], SOURCE)
    if not source.exists():
        source = source.with_name(FROZEN_SOURCE)
    listing = next(node for node in ast.parse(source.read_bytes()).body if isinstance(node, ast.If))
    imports = [node for node in listing.body if isinstance(node, ast.ImportFrom)]
    homes = {alias.name: node.module or "" for node in imports for alias in node.names}

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module '{package}' has no attribute '{name}'")
        vars(module)[name] = value = getattr(import_module(homes[name]), name)
        return value

    return sorted(homes), load
