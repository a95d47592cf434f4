"""Dates and times as programs write them, as seconds from the first.

A column is read in one format throughout. `03/04/26` is read in each order, and is refused only if the order
matters, for a track needs the steps between its times and not their date.
"""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from enum import Enum
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.notation.types import Array

DAY = 86_400
YEAR = 364 * DAY  # the least step from one date to the same in the next year
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"""(?:^|[T\s,_]+)(?P<hour>\d\d?):(?P<minute>[0-5]\d)(?::(?P<second>[0-6]\d(?:[.,]\d{1,12})?))?
    \s*(?P<half>[AP]M)?\s*(?:Z|UTC?|GMT)?\s*(?:(?P<sign>[-+])(?P<zone_hour>\d\d?):?(?P<zone_minute>\d\d)?)?$""",
    re.I | re.X,
)
_YEAR, _DAY, _MONTH = r"(?P<year>\d{4})", r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<month>\d\d?)"
_ANY_YEAR, _NAME, _GAP = r"(?P<year>\d{4}|\d\d)", r"(?P<month>[a-z]{3,9})", r"[-/., ]+"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_DATES = [
    re.compile(_WEEKDAY + _GAP.join(parts), re.I)
    for parts in (
        (_YEAR, _MONTH, _DAY), (_YEAR, _NAME, _DAY), (_DAY, _NAME, _ANY_YEAR), (_NAME, _DAY, _YEAR),
        (_YEAR, r"(?P<ordinal>\d{3})"), (r"(?P<ordinal>\d{1,3})", _YEAR), (r"(?P<ordinal>\d{3})", _ANY_YEAR),
        (r"(?P<first>\d\d?)", r"(?P<second>\d\d?)", _ANY_YEAR),
    )
]  # fmt: skip


class _Order(Enum):
    """How a date of three numbers, such as 03/04/26, may be meant."""

    DAY_FIRST = ("day", "month", "year")
    MONTH_FIRST = ("month", "day", "year")
    YEAR_FIRST = ("year", "month", "day")


class Times(NamedTuple):
    seconds: Array  # from the first
    start: datetime | None  # the first, if the column says when that is


class TimeError(InputError):
    """One cell is at fault. The caller adds where it is."""

    def __init__(self, row: int, message: str) -> None:
        super().__init__(message)
        self.row = row


class _Stamp(NamedTuple):
    date: str
    seconds: float  # from that date's midnight, in UTC


def is_date(cell: str) -> bool:
    """Whether it is a date with no time of day, or at midnight, as a spreadsheet gives one."""
    return any(pattern.fullmatch(cell.strip().removesuffix(" 00:00:00")) for pattern in _DATES)


def is_time(cell: str) -> bool:
    """Whether it is a date, a time of day or both, and so no number."""
    return ":" in cell or is_date(cell) or bool(re.fullmatch(r"\d{8}T\d{4,6}([.,]\d+)?Z?", cell.strip()))


def _split(cell: str) -> _Stamp:
    text = " ".join(cell.split()).lstrip("'")
    if re.fullmatch(r"\d{8}T[\d.,]+Z?", text):  # ISO 8601 with no separators
        text = datetime.fromisoformat(text).isoformat()
    text = re.sub(r"^(\d{4}):(\d\d):(\d\d):", r"\1-\2-\3 ", text)  # one of STK's formats has colons throughout
    text = re.sub(r"^(.*[a-z] \d\d?) (\d\d:\d\d:\d\d) (\d{4})$", r"\1 \3 \2", text)  # C's has the year last
    clock = _CLOCK.search(text[-60:])
    if not clock:
        return _Stamp(text, 0)
    hour = int(clock["hour"])
    if hour > 24:
        raise ValueError
    if clock["half"]:
        hour = hour % 12 + {"AM": 0, "PM": 12}[clock["half"].upper()]
    seconds = 3600 * hour + 60 * int(clock["minute"]) + float((clock["second"] or "0").replace(",", "."))
    if clock["sign"]:
        ahead = 3600 * int(clock["zone_hour"]) + 60 * int(clock["zone_minute"] or 0)
        seconds -= ahead if clock["sign"] == "+" else -ahead
    return _Stamp(text.removesuffix(clock[0]), seconds)


def _midnight(date: str, order: _Order) -> datetime:
    parts = next((found.groupdict() for pattern in _DATES if (found := pattern.fullmatch(date))), None)
    if parts is None:
        raise ValueError
    if "first" in parts:
        if order is _Order.YEAR_FIRST and (len(parts["year"]) > 2 or "." in date):
            raise ValueError
        parts = dict(zip(order.value, (parts["first"], parts["second"], parts["year"]), strict=True))
    year = int(parts["year"])
    if year < 100:
        year += 2000
    if "ordinal" in parts:
        return datetime(year, 1, 1, tzinfo=UTC) + timedelta(int(parts["ordinal"]) - 1)
    day, month = parts["day"], parts["month"]
    number = int(month) if month.isdigit() else _MONTHS.index(month[:3].lower()) + 1
    return datetime(year, number, int(day), tzinfo=UTC)


def _dated(stamps: Sequence[_Stamp], order: _Order) -> Times:
    midnights: dict[str, datetime] = {}
    for row, stamp in enumerate(stamps):
        if stamp.date not in midnights:
            try:
                midnights[stamp.date] = _midnight(stamp.date, order)
            except (ValueError, OverflowError):
                raise TimeError(row, "it is not a date and a time; write it as 2026-03-01T10:06:14Z") from None
    first = midnights[stamps[0].date]
    seconds = np.array([(midnights[stamp.date] - first).total_seconds() + stamp.seconds for stamp in stamps])
    return Times(seconds - seconds[0], first + timedelta(seconds=seconds[0]))


def _of_day(stamps: Sequence[_Stamp]) -> Times:
    """With no dates, a time that falls back by over twelve hours has passed midnight."""
    clock = [stamp.seconds for stamp in stamps]
    days = accumulate((DAY if later < earlier - DAY / 2 else 0 for earlier, later in pairwise(clock)), initial=0)
    return Times(np.array(clock) + list(days) - clock[0], None)


def read_times(cells: Sequence[str]) -> Times:
    """Times with no zone are taken as UTC."""
    stamps = []
    for row, cell in enumerate(cells):
        if not cell.strip():
            raise TimeError(row, "the cell is empty")
        try:
            stamps.append(_split(cell))
        except ValueError:
            raise TimeError(row, "it is not a time; write it as 2026-03-01T10:06:14Z") from None
    if not any(stamp.date for stamp in stamps):
        return _of_day(stamps)
    readings, errors = [], []
    for order in _Order:
        try:
            readings.append(_dated(stamps, order))
        except TimeError as error:
            errors.append(error)
    if not readings:
        raise max(errors, key=lambda error: error.row)  # that of the way round which held the longer
    rising = [times for times in readings if (np.diff(times.seconds) >= 0).all()] or readings
    # A day taken for a year makes the track leap by one at midnight.
    one, *others = [times for times in rising if abs(np.diff(times.seconds)).max(initial=0) < YEAR] or rising
    for other in others:
        if (differ := np.flatnonzero(one.seconds != other.seconds)).size:
            raise TimeError(int(differ[0]), "its day and its month may be either way round; write it as 2026-03-01")
    return one if all(one.start == other.start for other in others) else Times(one.seconds, None)
