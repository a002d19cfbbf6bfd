"""Why a cluster that answers cannot work with this machine."""

import asyncio
import pkgutil
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import engine

_NAMES = {"distributed": "Dask", "python": "Python", "numpy": "numpy"}
_PARTS = {"distributed": 3, "python": 2, "numpy": 1}  # of the version, that must agree


async def mismatch(scheduler: Any, patience: float) -> str:
    """In a sentence, or nothing. These two questions are understood by every version of Dask."""
    from distributed.versions import get_versions

    theirs = {}
    with suppress(Exception):  # whatever was learnt until then still counts
        theirs["the scheduler"] = await asyncio.wait_for(scheduler.versions(), patience)
        workers = await asyncio.wait_for(scheduler.broadcast(msg={"op": "versions"}, on_error="ignore"), patience)
        theirs |= {f"the worker at {address}": own for address, own in workers.items()}
    return _describe(get_versions()["packages"], {who: own["packages"] for who, own in theirs.items()})


async def other_bathtub(client: Any, patience: float) -> str:
    """Asked in the standard library's words: a worker that lacks Bathtub dies of anything that refers to it."""
    answers = {}
    with suppress(Exception):
        question = client.run(pkgutil.resolve_name, "engine:__version__", on_error="return")
        answers = await asyncio.wait_for(question, patience)
    for address, version in answers.items():
        if isinstance(version, str | ImportError | AttributeError) and version != engine.__version__:
            has = f"Bathtub {version}" if isinstance(version, str) else "no Bathtub"
            return f"the worker at {address} has {has}, and this machine has {engine.__version__}. Install the same."
    return ""


def _describe(ours: Mapping[str, str | None], theirs: Mapping[str, Mapping[str, str | None]]) -> str:
    def short(versions: Mapping[str, str | None], package: str) -> list[str]:
        return (versions.get(package) or "").split(".")[: _PARTS[package]]

    for who, versions in theirs.items():
        if unlike := [name for name in _NAMES if versions.get(name) and short(versions, name) != short(ours, name)]:
            there, here = (
                " and ".join(f"{_NAMES[name]} {'.'.join(str(own[name]).split('.')[:3])}" for name in unlike)
                for own in (versions, ours)
            )
            return f"{who} has {there}, and this machine has {here}. Install the same on both."
    return ""
