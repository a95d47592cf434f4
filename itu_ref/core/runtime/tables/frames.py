"""`.table`: a pandas DataFrame in and out."""

import sys
from collections.abc import Mapping

import numpy as np

from ...errors import InputError, InputWarning, RangeWarning, UnusedArgumentWarning, shorten, warn
from ...notation.types import Given
from ...notation.units import ONE
from ...records import Record
from ..inputs import convert
from ..inputs.conversion import conversion
from ..inputs.pairing import paired, values_of
from .cells import read_choice, read_number, read_special
from .headings import Column, HeadingError, Headings, result_heading
from .rows import Cases, Problem, Rows, plan_table, refusal_of


def _read_cell(cell: Given, column: Column) -> Given:
    meaning = column.meaning
    if meaning.choices:
        return read_choice(str(cell), meaning)
    if convert.is_quantity(cell):
        raw = convert.as_array(meaning, convert.from_quantity(meaning, cell)).tolist()
        return tuple(raw) if meaning.axis and np.ndim(raw) else float(raw)
    texts = (cell.split() if isinstance(cell, str) else np.ravel(cell)) if meaning.axis else [cell]
    typed = [
        read_special(text, meaning, column.to_raw) or read_number(text, meaning, column.to_raw)
        for text in map(str, texts)
    ]
    values = tuple(to_raw(float(digits)) for digits, to_raw in typed)
    return values if meaning.axis else values[0]


def _read_column(cases: Cases, name: str, column: Column, series: Given) -> None:
    meaning, where = column.meaning, f"column {shorten(series.name, 40)}"
    to_raw, gap = column.to_raw or conversion(ONE, meaning), series.isna().to_numpy(copy=True)
    is_plain = not (meaning.choices or meaning.axis)
    if hasattr(series.array, "quantity"):  # pint-pandas
        cases.values[name] = np.array(convert.from_quantity(meaning, values_of(meaning, series, True)), dtype=float)
    elif is_plain and to_raw and not to_raw.side and series.dtype.kind in "fiu":
        cases.values[name] = to_raw(series.to_numpy(dtype=float, na_value=np.nan))
    else:
        values: list[Given] = [np.nan if is_plain else "" for _ in gap]
        for row, cell in enumerate(series.tolist()):
            gap[row] |= isinstance(cell, str) and not cell.strip()
            try:
                values[row] = values[row] if gap[row] else _read_cell(cell, column)
            except (InputError, TypeError) as error:
                cases.problems.setdefault(row, Problem(str(error), where, shorten(cell, 40)))
        cases.values[name] = values if meaning.axis else np.array(values)
    if is_plain:
        cases.refuse_impossible(name, meaning, where)
    if gap.any():
        cases.gaps[name] = gap


def evaluate_frame(
    record: Record, frame: Given, fixed: Mapping[str, Given], edition: int | None, reading: str, policy: str,
    keep_going: bool,
) -> Given:  # fmt: skip
    if "pandas" not in sys.modules or not isinstance(frame, sys.modules["pandas"].DataFrame):
        raise InputError(f"{record.id}.table takes a pandas DataFrame, not {type(frame).__name__}.")
    given = {name: value for name, value in fixed.items() if value is not None}
    held = convert.in_raw_units(record, paired(record.meaning_of, given, with_units=True))
    # Two rows of headings are a name and its unit, as pint-pandas writes them.
    labels = [label if isinstance(label, tuple) else (label, "") for label in frame.columns]
    units = ["" if str(label[1]).startswith(("No Unit", "Unnamed")) else str(label[1]) for label in labels]
    headings = Headings([str(label[0]) for label in labels], units)
    try:
        rows = Rows(plan_table(record, headings, held, edition, reading), held, policy)
    except HeadingError as error:
        raise InputError(f"The frame's column {shorten(headings.header[error.index])}: {error}.") from None
    cases = Cases(frame.index)
    for name, column in headings.columns.items():
        _read_column(cases, name, column, frame.iloc[:, column.index])
    result = rows.evaluate(cases)[-1]
    if cases.problems and not keep_going:
        bad = [(frame.index[row], problem) for row, problem in sorted(cases.problems.items())]
        raise refusal_of("The frame", bad, "keep_going=True")
    for category, notes in (
        (InputWarning, headings.notes + rows.gap_notes()),
        (UnusedArgumentWarning, headings.unread_note() + rows.unused_warnings()),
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
