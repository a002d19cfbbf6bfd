"""Runs independent calls in this process, on every core, or on a cluster."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.parallel.cluster import ClusterPool
    from engine.parallel.pool import InlinePool, Pool, Task
    from engine.parallel.processes import ProcessPool
    from engine.parallel.resident import Resident, Visit
    from engine.parallel.running import cores
else:
    __all__, __getattr__ = offered(__name__)
