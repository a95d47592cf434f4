"""The ways in which each column of a table could be read as an argument or as the result."""

import math
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import sympy

from ..core.errors import InputError
from ..core.notation.naming import letters
from ..core.notation.symbols import Meaning
from ..core.runtime.inputs.conversion import Conversion, fits, read_label
from ..core.runtime.procedure import Procedure
from ..core.runtime.tables.headings import Headings, Vocabulary, bare_name, unit_label
from ..files.header import is_among
from ..files.reader import Chunk, TableReader, open_table
from ..files.sources import Dialect
from .code.program import Parameter
from .submission import half_units, numbers_in, result_meaning
from .units import usual_units
from .wiring.hints import options_for
from .wiring.words import words_of

AS_HEADED = 12.0  # the score of a column that any table's reader takes so, or that the user has mapped
_ROWS = 60
_FORM = re.compile(r"(?:(?P<whole>[\d.]+|pi/2)\s*-\s*)?(?P<term>\w+(?:\s*\[.*\])?)(?:\s*-\s*(?P<less>[\d.]+))?")


class Form(NamedTuple):
    """A column holds `sign` times a quantity, plus `shift`, as an availability or a freezing level does."""

    term: str  # the quantity's name, with its unit
    sign: int = 1
    shift: float = 0.0

    @classmethod
    def read(cls, text: str, meanings: Mapping[str, Meaning]) -> "Form":
        """`100 - p[%]`, `rain_height[km] - 0.36`, or any other text as the quantity itself."""
        for name in (name for name, meaning in meanings.items() if meaning.unit_text == "%"):
            text = re.sub(rf"\b{name}\s*\[1\]", f"{name}[100 %]", text)  # a heading has no unit for a fraction
        found = _FORM.fullmatch(text.strip())
        try:
            if found and found["whole"] and not found["less"]:
                return cls(found["term"], -1, math.pi / 2 if found["whole"] == "pi/2" else float(found["whole"]))
            if found and found["less"] and not found["whole"]:
                return cls(found["term"], 1, -float(found["less"]))
        except ValueError:  # such as 1.2.3
            pass
        return cls(text)

    def after(self, to_raw: Conversion) -> Conversion:
        """The conversion of the column, from that of the quantity."""
        if not self.shift:
            return to_raw
        factor = to_raw.factor * self.sign
        offset = to_raw.offset - factor * sympy.Rational(repr(self.shift))
        return replace(to_raw, factor=factor, offset=offset, scale=float(factor), shift=float(offset))


class Reading(NamedTuple):
    """`text` is for `--map`, and is empty if the heading needs none. `values` are in the raw unit."""

    index: int  # type: ignore[assignment]
    argument: str
    text: str
    values: Any
    score: float


class TheirColumn(NamedTuple):
    heading: str
    label: str  # of its unit
    values: Any  # as written; NaN where a cell is no number
    half_unit: Any
    is_read_by_name: bool
    is_mapped: bool


class Sample(NamedTuple):
    """The first rows of a table. The best `results` come first."""

    columns: list[TheirColumn]
    readings: list[Reading]
    results: list[Reading]


def _as_headed(
    table: TableReader, chunk: Chunk, index: int, mapped: str, known: Mapping[str, Meaning]
) -> Reading | None:
    """A column as any table's reader would take it, under its heading or under what the user has mapped it to."""
    form, heading, below = Form.read(mapped, known), table.header[index], table.headings.units[index]
    if mapped and unit_label(form.term):
        heading, below = form.term, ""
    elif mapped:
        heading = f"{form.term} [{unit_label(heading)}]" if unit_label(heading) else form.term
    headings, cells = Headings([heading], [below], [[cell] for cell in chunk.cells[index]]), chunk.cells[index]
    try:
        names = headings.use(known)
    except InputError:
        return None
    if not names:
        return None
    column = headings.columns[names[0]]
    if column.to_raw:
        column = column._replace(to_raw=form.after(column.to_raw))
    parsed = table.numbers.column(cells, column, lenient=True)
    if len(parsed.errors) > len(cells) / 2:
        return None
    values = 100 - parsed.values if column.is_complement else parsed.values
    return Reading(index, names[0], "", values, AS_HEADED + 1 - index / 1000)


def _plausibility(values: Any, meaning: Meaning) -> float:
    """Points for values that are usual for an argument; minus infinity for impossible ones."""
    known = values[np.isfinite(values)]
    if len(known) < len(values) / 2 or known.min() < meaning.interval.low or known.max() > meaning.interval.high:
        return -math.inf
    low, high = meaning.span or (-math.inf, math.inf)
    is_usual = (known >= min(low, low / 3)) & (known <= 3 * high)
    if is_usual.mean() < 0.7:
        return -3.0
    return -1.5 if low <= 0 and abs(known).max() < high / 40 else 0.0  # as radians or metres taken for larger units


def _by_hints(procedure: Procedure, index: int, column: TheirColumn) -> Iterator[Reading]:
    """As a function's parameter would be read, in each form that its unit and its values allow."""
    symbols = {name: v for name, v in procedure.inputs.items() if not (v.meaning.axis or v.meaning.choices)}
    name, seen = re.sub(r"\s+", "_", bare_name(column.heading)), set()
    for option in options_for(Parameter(name, True, None, column.label), symbols, (), ()):
        form = Form.read(option.text, procedure.record.meanings)
        if not option.argument or bare_name(form.term) != option.argument:
            continue
        meaning = symbols[option.argument].meaning
        label = column.label or unit_label(form.term) or meaning.unit_text
        if not fits(label, meaning) or (option.argument, form.sign, form.shift, label) in seen:
            continue
        if form.shift and read_label(label, meaning) != read_label(unit_label(form.term), meaning):
            continue
        seen.add((option.argument, form.sign, form.shift, label))
        to_raw = form.after(read_label(label, meaning))
        values = column.values * to_raw.scale + to_raw.shift
        score = min(option.score, AS_HEADED - 1) + _plausibility(values, meaning) - index / 50  # inputs come first
        if letters(option.argument)[:3] in (word[:3] for word in words_of(name)) and score < 3:  # as in A_scin
            score += 1.5
        text = option.argument if column.label and not form.shift else option.text
        if score > -4:
            yield Reading(index, option.argument, text, values, score)


def _as_results(output: Meaning, index: int, column: TheirColumn) -> Iterator[Reading]:
    if column.label and fits(column.label, output):
        to_raw = read_label(column.label, output)
        yield Reading(index, "result", "result", column.values * to_raw.scale + to_raw.shift, 0.0)
    for place, unit in enumerate(usual_units(output.unit_text)[:4] if not column.label else ()):
        values = (column.values - unit.offset) / unit.factor
        yield Reading(index, "result", f"result[{unit.unit}]", values, -0.3 if place else 0.0)


def sample_of(procedure: Procedure, path: str | os.PathLike[str], dialect: Dialect) -> Sample:
    known = {**procedure.record.meanings, **result_meaning(procedure)}
    vocabulary, columns, readings = Vocabulary(known), list[TheirColumn](), list[Reading]()
    with open_table(path, known, replace(dialect, names={}), by_shape=True) as table:
        chunk = next(table.chunks(size=_ROWS))
        table.numbers.observe(chunk.cells)
        for index, (heading, below) in enumerate(zip(table.header, table.headings.units, strict=True)):
            mapped = next((ours for theirs, ours in dialect.names.items() if is_among(heading, [theirs])), "")
            parsed = numbers_in(table, chunk, index)
            label = unit_label(heading) or below.strip("()[] ") or parsed.unit
            is_read, halves = bool(vocabulary.readings(heading, below)), half_units(parsed.values, parsed.digits)
            columns.append(column := TheirColumn(heading, label, parsed.values, halves, is_read, bool(mapped)))
            if reading := _as_headed(table, chunk, index, mapped, known):
                readings.append(reading._replace(score=reading.score + 1) if mapped else reading)
            if heading and not mapped and np.isfinite(column.values).any():
                readings += [*_by_hints(procedure, index, column), *_as_results(known["result"], index, column)]
    results = sorted((reading for reading in readings if reading.argument == "result"), key=lambda r: -r.score)
    return Sample(columns, [reading for reading in readings if reading.argument != "result"], results)
