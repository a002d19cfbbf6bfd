"""The JSON key `plant`."""

from typing import Any

from engine.analysis.analysis import Analysis
from engine.analysis.site.site import Site
from engine.analysis.site.surveys import OVERVIEW
from engine.reports.site.summary import summarise


def plant_json(analysis: Analysis) -> dict[str, Any]:
    """Nothing, unless the data are a log."""
    overview, site = analysis.surveyed(OVERVIEW), Site.of(analysis)
    return {"plant": overview.to_json() | (_advice(site) if site else {})} if overview else {}


def _advice(site: Site) -> dict[str, Any]:
    summary, development = summarise(site), site.development_of(None)
    return {
        "headline": summary.headline,
        "actions": [action.to_json() for action in summary.actions],
        "outlook": development.outlook and development.outlook.to_json(),
        "change": development.change and development.change.to_json(),
    }
