"""The `History` of a log. A spell is a run of stretches in which a position was watched without a break."""

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.data.history import Events, Failures, Happening, History
from engine.data.lives import Links, Origins
from engine.data.text_column import TextColumn
from engine.reading.cells.units import SECONDS
from engine.reading.events.merging import Merged
from engine.reading.events.outlay import event_costs, event_downtimes
from engine.reading.events.positions import Positions
from engine.reading.events.stretches import Clock, Stretches
from engine.reading.rows.draft import calendar_times
from engine.reading.rows.meanings import Meaning
from engine.reading.rows.rows import Rows


class Spells:
    """Every event lies in a spell, so one that nothing precedes or follows has a spell of no length."""

    def __init__(self, positions: Positions, events: Merged, stretches: Stretches, clock: Clock) -> None:
        self._positions, self._events, self._stretches, self._clock = positions, events, stretches, clock
        self._start, self._end = clock.span(stretches)
        self._is_known, opener = ~np.isnan(self._start), stretches.opener
        is_first = np.where(opener < 0, self._is_known, ~np.append(False, self._is_known[:-1]))
        self._first = np.flatnonzero(is_first)  # of each spell's stretches
        self._of_stretch = np.cumsum(is_first, dtype=np.int32) - 1
        self._after = np.flatnonzero(opener >= 0)  # the stretch that follows each event
        self._origin = self._opening(self._start, clock.of_events)
        kinds = [Happening.FAILURE, Happening.RENEWAL, Happening.INSTALL]
        self._kinds = np.select([events.failed, events.renews, events.installs], kinds, Happening.END).astype(np.int8)

    def links(self, kept: Ints) -> Links:
        """Of the stretches that became lives."""
        stretches, spell = self._stretches, self._of_stretch[kept]
        opener, numbers = stretches.opener[kept].astype(np.int32), np.arange(len(kept), dtype=np.int32)
        order = numbers - np.maximum.accumulate(np.where(np.diff(spell, prepend=-1) > 0, numbers, 0))
        ends = np.append(self._kinds, np.int8(Happening.WATCHED))
        begins = np.where(np.append(self._events.installs, False), np.int8(Happening.INSTALL), ends)
        began = np.where((opener < 0) & stretches.is_installed[kept], np.int8(Happening.INSTALL), begins[opener])
        position, age = stretches.position[kept].astype(np.int32), self._ages(self._start[kept], spell)
        return Links(spell, position, order, began, ends[stretches.closer[kept]], age, opener)

    def history(self, rows: Rows, meanings: Ints, last_record: Floats, is_silent: Mask, missed: Floats) -> History:
        """The last three are of each asset."""
        events, stretches, clock, timing = self._events, self._stretches, self._clock, self._clock.timing
        labels = rows.labels
        mode, sizes = labels.get("mode", TextColumn.filled(len(rows))), np.diff(events.first)
        is_failure, ends_life = meanings[events.order] == Meaning.FAILURE, self._is_known[self._after - 1]
        is_bare = not (clock.unit or timing.is_dated or rows.has("downtime"))  # ages in no unit, and downtimes likewise
        downtime_unit = clock.unit if clock.unit in SECONDS or is_bare else "hours"
        spell, first = self._of_stretch[self._after], events.first.astype(np.int32)
        told = Events(
            position=spell,
            age=self._ages(clock.of_events, spell),
            mode=mode.take(events.lead),
            kind=self._kinds,
            row=events.lead.astype(np.int32),
            orders=np.diff(np.append(0, np.cumsum(is_failure, dtype=np.int32))[first]).astype(np.int32),
            origins=Origins(rows.places, events.order.astype(np.int32), first[:-1], first[1:]),
            time=calendar_times(events.time) if timing.is_dated else None,
            downtime=event_downtimes(rows, events, self._positions.asset, timing, downtime_unit),
            cost=event_costs(rows, events),
        )
        counted = is_failure & np.repeat(ends_life, sizes)
        of_row, orders = np.repeat(spell, sizes)[counted], events.order[counted]
        failure_rows = Failures(of_row, self._ages(clock.of_rows[orders], of_row), mode.take(orders))
        length = np.maximum(self._ages(self._closing(self._end, clock.of_events), slice(None)), 0)
        np.maximum.at(length, failure_rows.position, failure_rows.age)

        position, known = stretches.position[self._first], np.flatnonzero(self._is_known)
        asset, spans = self._positions.asset[position], np.maximum(self._end - self._start, 0)[known] / clock.per_unit
        in_service = np.zeros(len(position), dtype=bool)
        in_service[self._of_stretch[known]] = stretches.runs_on[known]
        start, end = self._opening(stretches.start, events.time), self._closing(stretches.end, events.time)
        return History(
            length=length,
            known_start=np.append(events.installs, True)[stretches.opener[self._first]],
            failure_rows=failure_rows,
            failures=Failures(told.position, told.age, told.mode).take(events.failed & ends_life),
            labels={name: column.take(position) for name, column in self._positions.labels.items()},
            events=told,
            number=np.arange(len(position)),
            position=position,
            entry=stretches.earlier[self._first] / clock.per_unit,
            uptime=np.bincount(self._of_stretch[known], spans, len(position)),
            in_service=in_service,
            silent=in_service & is_silent[asset],
            missed=missed[asset],
            last_record=self._ages((clock.meter.last if clock.meter else last_record)[asset], slice(None)),
            start=calendar_times(start) if timing.is_dated else None,
            end=calendar_times(np.maximum(start, end)) if timing.is_dated else None,
            until=np.datetime64(round(timing.until), "s") if timing.is_dated else None,
            unit=clock.unit,
            seconds=timing.per_unit if timing.is_dated and not clock.meter else 0.0,
            merge=0.0 if clock.meter else timing.merge / timing.per_unit,
            downtime_unit=downtime_unit,
            columns=labels,
        )

    def _ages(self, readings: Floats, spells: Ints | slice) -> Floats:
        return np.asarray((readings - self._origin[spells]) / self._clock.per_unit)

    def _opening(self, starts: Floats, of_events: Floats) -> Floats:
        opener = self._stretches.opener[self._first]
        return np.where(opener < 0, starts[self._first], np.append(of_events, 0)[opener])

    def _closing(self, ends: Floats, of_events: Floats) -> Floats:
        closing = self._opening(ends, of_events)
        closing[self._of_stretch[self._is_known]] = ends[self._is_known]  # the last of each spell stays
        return closing
