"""A package's door: the names that its `__init__.py` offers, each loaded on first use.

So the window can open before numerics load, and a worker process loads only what its calls need.
"""

import ast
import inspect
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any


def offered(package: str) -> tuple[list[str], Callable[[str], Any]]:
    """The package's `__all__` and `__getattr__`, from the imports that it lists under `if TYPE_CHECKING`."""
    module = sys.modules[package]
    listing = next(node for node in ast.parse(inspect.getsource(module)).body if isinstance(node, ast.If))
    imports = [node for node in listing.body if isinstance(node, ast.ImportFrom)]
    homes = {alias.name: node.module or "" for node in imports for alias in node.names}

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module '{package}' has no attribute '{name}'")
        vars(module)[name] = value = getattr(import_module(homes[name]), name)
        return value

    return sorted(homes), load
