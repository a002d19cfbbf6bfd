"""From a file to lives: bytes, a table of cells, a role for each column, and a ledger of the rows."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.reading.ambiguities import Code, Question
    from engine.reading.cells.date_order import ORDER_NAMES
    from engine.reading.cells.units import SECONDS, UNITS, unit_named
    from engine.reading.cells.vocabulary import is_known_header
    from engine.reading.files.choices import FileChoices
    from engine.reading.files.code_pages import PAGES
    from engine.reading.files.source import SUFFIXES, Source
    from engine.reading.labelling.clusters import Cluster, clusters, place_of
    from engine.reading.labelling.editing import merged, with_words, without_groups, without_words
    from engine.reading.labelling.free_text import FreeText
    from engine.reading.labelling.labelled import Labelled
    from engine.reading.labelling.rules import COMPONENT, LABELLED, Rules
    from engine.reading.layouts.layout import Layout
    from engine.reading.ledger import Entry, Fate, Ledger
    from engine.reading.previewing.asset_list import AssetName
    from engine.reading.previewing.choices import with_meaning, within
    from engine.reading.previewing.open_files import OpenFiles, Outline, ShownRow
    from engine.reading.previewing.preview import RETURNS, Answer, Preview, Summary
    from engine.reading.reading import Reading
    from engine.reading.recipes.options import OPTIONS, parsed_values, typed_values
    from engine.reading.recipes.recipe import LAST, Filter, Recipe
    from engine.reading.recipes.roles import ROLE_WORDS, TEXT
    from engine.reading.tables import LEDGER_HEADERS, LedgerRows
else:
    __all__, __getattr__ = offered(__name__)
