"""Find a track's times among its columns: as dates and clocks, as numbers with a unit, or as a count of days."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np

from ..core.errors import InputError, shorten
from ..core.notation.naming import Naming, letters
from ..core.notation.symbols import Meaning
from ..core.runtime.tables.columns import Unread, plain_numbers
from ..core.runtime.tables.headings import Headings
from ..core.runtime.tables.names import unit_label, words_of
from .reader import Chunk, TableReader
from .times import DAY, TimeError, Times, is_date, is_time, read_times

TIME = Meaning(
    "time",
    "s",
    "time",
    naming=Naming("time", "t, epoch, elapsed, elapsed time, time since epoch, time from start, timestamp"),
)
_TIME_WORDS = {"time", "t", "utc", "ut", "gmt", "date", "datetime", "timestamp", "epoch"}
_OTHER_ZONE = re.compile(r"(?i:local)|(UTC|GMT) ?[-+] ?0?[1-9]|\b(?!UT\b|GMT)[A-Z]{2,4}T\b")  # as in `time (CEST)`


@dataclass(frozen=True)
class _Count:
    """A way to give times as plain numbers, known by its heading."""

    heading: re.Pattern[str]
    seconds: float  # in one of its units
    unix_epoch: float  # its value at 1970-01-01


_COUNTS = (
    _Count(re.compile(r"(?i)(?<![a-z])mjd|modified.?julian"), DAY, 40_587),
    _Count(re.compile(r"(?i)(?<![a-z])jd(utc?)?(?![a-z])|julian"), DAY, 2_440_587.5),
    _Count(re.compile(r"(?i)(unix|posix)(?!.*ms)"), 1, 0),
)


def _clock_columns(headings: Headings) -> list[Unread]:
    """The column of dates and times, or one of each. Empty if the times are numbers."""
    timed = [other for other in headings.others() if any(map(is_time, other.cells[:2]))]
    named = [other for other in timed if _TIME_WORDS & {*words_of(other.heading), letters(unit_label(other.heading))}]
    timed = sorted(named or timed, key=lambda other: "local" in other.heading.lower())
    dates = [other for other in timed if all(map(is_date, other.cells))]
    clocks = [other for other in timed if other not in dates]
    changing = [other for other in clocks if len(set(other.cells)) > 1]  # and so not, say, the epoch of the elements
    if changing and dates and re.match(r"\d\d?:", changing[0].cells[0]):
        return [dates[0], changing[0]]
    if changing or headings.use({"time": TIME}):
        return changing[:1]
    return (clocks or dates)[:1]


def _counted(headings: Headings) -> tuple[Unread, _Count] | None:
    """A column of Julian dates or the like."""
    found = ((other, count) for other in headings.others() for count in _COUNTS if count.heading.search(other.heading))
    return next(((other, count) for other, count in found if plain_numbers(other.cells)), None)


class TimeColumn:
    """Finds the times among a table's columns, and then reads them."""

    def __init__(self, table: TableReader) -> None:
        self.table, headings = table, table.headings
        self.clocks, self.counted = _clock_columns(headings), None
        if self.clocks:
            self.index = self.clocks[-1].index
        elif "time" in table.columns:
            self.index = table.columns["time"].index
        elif counted := _counted(headings):
            column, self.counted = counted
            self.index = column.index
        else:
            raise InputError("a track needs a column `time [s]`, or a `time` such as 2026-03-01T10:06:14Z.")
        for index in (self.index, *(clock.index for clock in self.clocks)):
            headings.set_aside(index)

    def read(self, chunk: Chunk) -> Times:
        try:
            if self.clocks:
                return self._read_clocks(chunk)
            if self.counted:
                return self._read_counted(chunk, self.counted)
        except TimeError as error:
            raise self.fault(chunk, error.row, str(error)) from None
        self.table.refuse_gaps(chunk, ["time"])
        return Times(chunk.values["time"], None)

    def _read_clocks(self, chunk: Chunk) -> Times:
        *dates, clock = (chunk.cells[column.index] for column in self.clocks)
        if dates:
            days = (date.strip().removesuffix(" 00:00:00") for date in dates[0])
            clock = [f"{day} {time}" if time.strip() else "" for day, time in zip(days, clock, strict=True)]
        times = read_times(clock)
        heading = self.clocks[-1].heading
        if not dates and re.fullmatch(r"0?0:00", clock[0].strip()) and not re.search(r"(?i)hh?:mm", heading):
            self.table.source.warnings.append(
                f"{self.table.place(self.index)} is taken as hours and minutes. If it is minutes and seconds, "
                "write it as 00:12:30."
            )
        return times._replace(start=None) if _OTHER_ZONE.search(heading) else times

    def _read_counted(self, chunk: Chunk, count: _Count) -> Times:
        self.table.numbers.observe([chunk.cells[self.index]])
        values = self.table.numbers_in(chunk, self.index).values
        unix = (values - count.unix_epoch) * count.seconds
        if (bad := np.flatnonzero(~(abs(unix) < 1e10))).size:
            raise TimeError(int(bad[0]), "it is not a date of the kind that its heading says")
        return Times(unix - unix[0], datetime.fromtimestamp(0, UTC) + timedelta(seconds=unix[0]))

    def fault(self, chunk: Chunk, row: int, problem: str) -> InputError:
        cell = shorten(chunk.cells[self.index][row], 40)
        return InputError(
            f"{self.table.name}, row {chunk.numbers[row]}, {self.table.place(self.index)}: {cell}: {problem}."
        )
