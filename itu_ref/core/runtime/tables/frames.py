"""`.table`: a pandas DataFrame in and out, with its headings read as a file's are."""

import sys
from collections.abc import Mapping

import numpy as np

from ...errors import DoubtWarning, InputError, InputWarning, RangeWarning, UnusedArgumentWarning, shorten, warn
from ...notation.types import Array, Given
from ...notation.units import ONE
from ...records import Record
from ..inputs import convert
from ..inputs.conversion import conversion
from ..inputs.pairing import paired, values_of
from .cells import read_choice, read_number, read_special, with_side, with_unit
from .columns import Column, HeadingError
from .headings import Headings, result_heading
from .rows import Cases, Problem, Rows, plan_table, refusal_of
from .summaries import Summaries, find_summaries

SAMPLE = 100  # rows that show what a column holds
MAX_SUMMED = 10_000  # rows; a longer frame was not made by hand, and is not searched for totals


def _texts(series: Given) -> list[str]:
    """A column as a file would have it."""
    return ["" if is_missing else str(cell) for cell, is_missing in zip(series, series.isna(), strict=True)]


def _is_numeric(series: Given) -> bool:
    return hasattr(series.array, "quantity") or series.dtype.kind in "fiu"


def _headings_of(frame: Given) -> Headings:
    header, units = [], []
    for label in frame.columns:
        # Two rows of headings are a name and its unit, as pint-pandas writes them.
        name, unit, *_ = map(str, (*label, "") if isinstance(label, tuple) else (label, ""))
        header.append(name)
        units.append("" if unit.startswith(("No Unit", "Unnamed")) else unit)
    columns = [_texts(series) for _, series in frame.head(SAMPLE).items()]
    return Headings(header, units, list(zip(*columns, strict=True)))


def _read_cell(cell: Given, column: Column) -> Given:
    meaning = column.meaning

    def number(text: str) -> float:
        return (read_special(text, meaning, column.to_raw) or read_number(text, meaning, column.to_raw)).raw

    if meaning.choices:
        return read_choice(str(cell), meaning)
    if convert.is_quantity(cell):
        raw = convert.as_array(meaning, convert.from_quantity(meaning, cell)).tolist()
        return tuple(raw) if meaning.axis and np.ndim(raw) else float(raw)
    if not meaning.axis:
        return number(str(cell))
    samples = cell.split() if isinstance(cell, str) else np.ravel(cell)
    return tuple(number(str(sample)) for sample in samples)


def _read_whole(column: Column, series: Given) -> Array | None:
    """The quick way, for a column of numbers in one unit. None if its cells must be read one by one."""
    meaning = column.meaning
    if column.companions:
        return None
    if hasattr(series.array, "quantity"):  # pint-pandas
        return np.array(convert.from_quantity(meaning, values_of(meaning, series, True)), dtype=float)
    to_raw = column.to_raw or conversion(ONE, meaning)
    if meaning.choices or meaning.axis or not to_raw or to_raw.side or not _is_numeric(series):
        return None
    return np.asarray(to_raw(series.to_numpy(dtype=float, na_value=np.nan)))


def _read_column(cases: Cases, name: str, column: Column, frame: Given) -> str:
    """Put a column into the cases. Return a warning if it has an absurd value."""
    series, meaning = frame.iloc[:, column.index], column.meaning
    place, gap = f"column {shorten(series.name, 40)}", series.isna().to_numpy(copy=True)
    is_number = not (meaning.choices or meaning.axis)
    values: Given = _read_whole(column, series)
    if values is None:
        values = [np.nan if is_number else "" for _ in gap]
        beside = {index: _texts(frame.iloc[:, index]) for index in column.companions}
        for row, cell in enumerate(series.tolist()):
            gap[row] |= isinstance(cell, str) and not cell.strip()
            if gap[row]:
                continue
            try:
                if column.unit_index is not None:
                    cell = with_unit(str(cell), beside[column.unit_index][row], column)
                if column.side_index is not None:
                    cell = with_side(str(cell), beside[column.side_index][row], column)
                values[row] = _read_cell(cell, column)
            except (InputError, TypeError) as error:
                cases.problems.setdefault(row, Problem(str(error), place, shorten(cell, 40)))
    cases.values[name] = values if meaning.axis else np.asarray(values)
    if gap.any():
        cases.gaps[name] = gap
    return cases.finish(name, column, place) if is_number else ""


def _summaries(frame: Given, headings: Headings) -> Summaries:
    if len(frame) > MAX_SUMMED:
        return Summaries()
    # The label of a total may be in the index, as `frame.loc["Total"] = frame.sum()` leaves it.
    cells = [*(_texts(series) for _, series in frame.items()), [str(label) for label in frame.index]]
    return find_summaries(cells, headings.columns.values(), frame.index)


def evaluate_frame(
    record: Record, frame: Given, fixed: Mapping[str, Given], edition: int | None, reading: str, policy: str,
    keep_going: bool,
) -> Given:  # fmt: skip
    """The frame with a column of results. `fixed` arguments have units, and hold for every row."""
    pandas = sys.modules.get("pandas")
    if pandas is None or not isinstance(frame, pandas.DataFrame):
        raise InputError(f"{record.id}.table takes a pandas DataFrame, not {type(frame).__name__}.")
    given = {name: value for name, value in fixed.items() if value is not None}
    held = convert.in_raw_units(record, paired(record.meaning_of, given, with_units=True))
    headings = _headings_of(frame)
    try:
        rows = Rows(plan_table(record, headings, held, edition, reading), held, policy)
        headings.refuse_late_sides({index: _texts(frame.iloc[:, index]) for index in headings.sides_in_doubt()})
    except HeadingError as error:
        raise InputError(f"The frame's column {shorten(headings.header[error.index])}: {error}.") from None

    # A total keeps its row, so that the result lines up with the frame, but it gets no result.
    summaries = _summaries(frame, headings)
    totals = dict.fromkeys(summaries.rows, Problem("it sums up other rows"))
    cases = Cases(frame.index, problems=dict(totals))
    doubts = [_read_column(cases, name, column, frame) for name, column in headings.columns.items()]
    result = rows.evaluate(cases)[-1]
    bad = [(frame.index[row], problem) for row, problem in sorted(cases.problems.items()) if row not in totals]
    if bad and not keep_going:
        raise refusal_of("The frame", bad, "keep_going=True")

    for category, notes in (
        (InputWarning, headings.notes + rows.gap_notes()),
        (UnusedArgumentWarning, headings.unread_note() + rows.unused_warnings()),
        (DoubtWarning, [*headings.warnings, *summaries.warnings, *filter(None, doubts), *rows.doubts()]),
        (RangeWarning, rows.range_warnings()),
    ):
        if notes:
            warn(" ".join(notes), category)
    is_flag = record.output.meaning.flag and not np.isnan(result).any()
    added: dict[str, Given] = {result_heading(record.output.meaning): result.astype(bool) if is_flag else result}
    if cases.gaps:
        added["note"] = cases.left_out()
    if keep_going:
        added["problem"] = [str(cases.problems.get(row, "")) for row in range(len(frame))]
    return frame.rename(columns={name: f"given {name}" for name in added}).assign(**added)
