"""What is said of a plant before any table: in the window, in the terminal and on page one of the report."""

from dataclasses import dataclass

from engine.analysis.site.actions import Action, ranked_actions
from engine.analysis.site.site import Site
from engine.analysis.site.wording import (
    bad_actors_sentence,
    capitalised,
    outlook_in_brief,
    site_headline,
    site_notes,
    site_totals,
)
from engine.base.notes import Note
from engine.reports.document import Step, Steps

MOST_ACTIONS = 5
_MOST_CHANGES = 3


@dataclass(frozen=True)
class Summary:
    headline: str
    basis: str
    actions: tuple[Action, ...]
    changes: tuple[str, ...]  # steps in the rate, of the plant and of its costliest groups
    notes: tuple[Note, ...]

    @property
    def cautions(self) -> list[Note]:
        return [note for note in self.notes if note.warning]

    @property
    def steps(self) -> Steps:
        return Steps(tuple(Step(each.title, each.why, each.worth, each.sureness) for each in self.actions))


def summarise(site: Site) -> Summary:
    development, reading = site.development_of(None), site.analysis.reading
    ahead = (
        [outlook_in_brief(site, development.outlook)] if development.outlook and development.outlook.positions else []
    )
    changed = [(entry.name, change) for entry in site.entries if (change := site.development_of(entry).change)]
    changed = [*([("The whole plant", development.change)] if development.change else []), *changed][:_MOST_CHANGES]
    notes = [
        *site_notes(site),
        *(reading.notes if reading else ()),
        *(development.outlook.notes if development.outlook else ()),
    ]
    is_even = site.label == "asset" and site.measure == "failures" and not site.overview.bad_actors
    return Summary(
        site_headline(site),
        " ".join([site_totals(site), *[bad_actors_sentence(site)] * is_even, *ahead]),
        tuple(ranked_actions(site, MOST_ACTIONS)),
        tuple(
            " ".join([f"{capitalised(name)}: {change.sentence}", *(n.text for n in change.notes if n.warning)])
            for name, change in changed
        ),
        tuple(dict.fromkeys(notes)),
    )
