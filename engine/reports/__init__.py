"""Tables and reports as plain data, and the formats that they are written in."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.reports.decision_tables import ANSWER_MEANINGS, answer_table, detail_tables
    from engine.reports.document import Cell, Number, Table
    from engine.reports.export import FORMATS, export_report
    from engine.reports.factor_parts import SUBJECTS, Page, planned
    from engine.reports.factor_tables import FACTOR_MEANINGS
    from engine.reports.fit_tables import (
        COLUMNS,
        ESTIMATE_MEANINGS,
        OVERVIEW_MEANINGS,
        PRINTED_MEANINGS,
        Column,
        covariance_table,
        estimates_table,
        overview_table,
        printed_table,
        ranking_table,
        statistics_columns,
        status_meaning,
        summary_columns,
    )
    from engine.reports.process_tables import (
        PROCESS_MEANINGS,
        allowances_made,
        process_estimates,
        process_status_meaning,
        process_table,
        ranked_processes,
    )
    from engine.reports.site.orders import orders_table
    from engine.reports.site.summary import Summary, summarise
    from engine.reports.site.tables import (
        BAD_ACTOR_MEANINGS,
        SiteColumn,
        bad_actors_table,
        costs_text,
        site_columns,
    )
    from engine.reports.studies import (
        FILE_KINDS,
        MEANINGS,
        outcomes_table,
        save_study,
        study_estimates_table,
        study_facts,
        study_in_brief,
        study_notes,
        study_title,
    )
else:
    __all__, __getattr__ = offered(__name__)
