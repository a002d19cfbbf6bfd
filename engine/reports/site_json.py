"""The JSON key `plant`."""

from typing import Any

from engine.analysis.analysis import Analysis
from engine.analysis.site_surveys import OVERVIEW


def plant_json(analysis: Analysis) -> dict[str, Any]:
    """Nothing, unless the data are a log."""
    overview = analysis.surveyed(OVERVIEW)
    return {"plant": overview.to_json()} if overview else {}
