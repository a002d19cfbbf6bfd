"""An analysis as text for a terminal."""

from collections.abc import Iterable, Iterator

from engine.analysis.analysis import Analysis
from engine.analysis.answers.group_answers import part_answers
from engine.analysis.factor_surveys import IN_USE
from engine.analysis.findings import Findings
from engine.analysis.site.site import Site
from engine.base.notes import Note
from engine.commands.answer_text import answer_paragraphs
from engine.commands.terminal import block_lines, note_text, table_lines, wrapped
from engine.reports.document import Heading
from engine.reports.factor_parts import factor_sections, is_only_regression
from engine.reports.fit_tables import COLUMNS, estimates_table, overview_table, ranking_table, summary_columns
from engine.reports.process_tables import process_table
from engine.reports.site.report import terminal_blocks, without_comparison
from engine.reports.wording import lives_in_words

_MOST_PROCESSES = 8


def analysis_text(analysis: Analysis, with_advice: bool) -> str:
    return "\n\n".join(filter(None, _paragraphs(analysis, with_advice)))


def _paragraphs(analysis: Analysis, with_advice: bool) -> Iterator[str]:
    if site := Site.of(analysis):
        yield "\n".join(block_lines(terminal_blocks(site))).replace("\n\n\n", "\n\n").strip("\n")
    if analysis.by and not (site and site.is_split):
        yield "\n".join(table_lines(overview_table(analysis.worst_first, analysis.by)))
    for section in (sections := factor_sections(without_comparison(site) if site else analysis, for_terminal=True)):
        yield "\n".join(block_lines((Heading(section.title), *section.blocks))).replace("\n\n\n", "\n\n").strip("\n")
    if with_advice and (use := analysis.surveyed(IN_USE)):
        yield from answer_paragraphs(use.answers)
    if is_only_regression(analysis):
        return
    if (sections or site) and not analysis.by:
        yield "== The lives" + ", fitted without the factors" * bool(analysis.settings.factors.factors)
    if modes := analysis.modes:
        yield wrapped(modes.sentence)
        yield _notes(modes.notes)
    yield from answer_paragraphs(part_answers(analysis))
    for group in analysis.worst_first:
        yield wrapped(f"== {group.name}: {lives_in_words(group.data)}" if analysis.by else lives_in_words(group.data))
        yield from _group(group, with_advice)


def _group(group: Findings, with_advice: bool) -> Iterator[str]:
    yield wrapped(f"{group.verdict} {group.verdict.action}")
    yield _notes(group.notes)
    if processes := process_table(group, _MOST_PROCESSES):
        yield "\n".join(block_lines([processes])).strip()
    extra = ("mean", "loglik", "ks", *(("p_ks", "p_ad", "p_cvm") if group.settings.test_runs else ()))
    yield "\n".join(table_lines(ranking_table(group, [*summary_columns(group), *(COLUMNS[key] for key in extra)])))
    if (chosen := group.chosen) and (chosen.life or group.bounds(chosen)):
        table = estimates_table(group, chosen).without_empty_columns()
        yield "\n".join(
            [f"{table.title}, with {table.note}" if group.bounds(chosen) else table.title, *table_lines(table)]
        )
    if chosen:
        yield _notes(note for note in chosen.notes if note not in group.notes)
    yield from answer_paragraphs(answer for answer in group.answers if with_advice or answer.inquiry is None)


def _notes(notes: Iterable[Note]) -> str:
    return "\n".join(wrapped(note_text(note), indent="  ") for note in notes)
