"""What a log shows with no model: failures, downtime, cost, availability, trends and bad actors."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.plant.labels import usual_split
    from engine.plant.overview import Measure, Overview, TrackRecord
else:
    __all__, __getattr__ = offered(__name__)
