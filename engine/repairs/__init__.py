"""Processes of a repairable position: how its risk runs from repair to repair, and what the evidence says of it."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.repairs.finding import Finding
    from engine.repairs.process import Process
else:
    __all__, __getattr__ = offered(__name__)
