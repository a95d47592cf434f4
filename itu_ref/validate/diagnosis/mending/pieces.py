"""Every value that correct code might hold on the way to the result: the *pieces* of our formulas.

They are our steps in their usual units, each part of each formula, and the terms of its sums and products in any
grouping. A variable or an operation of theirs that has a piece's values is right so far.
"""

import ast
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from ....core.records import EquationRecord
from ...arithmetic import parsed
from ...steps import Step
from ...units import Other, usual_units
from ...worksheet import Run
from ..edits import called, span
from ..evidence import EXACT, floor_of, is_close
from ..guesses import usual_values
from ..likeness import numbers_in
from ..slips import plain

_MOST_TERMS = 7  # of a sum or a product that is regrouped
_EXACT = 2e-9
_ROW_APART = 1000.0  # more than any key, so that all rows can be searched as one sorted list
_ANGLE_TAKERS, _ANGLE_GIVERS = ("sind", "cosd", "tand", "secd"), ("atand", "acosd")


@dataclass(eq=False)
class Piece:
    """With a `unit`, it is the whole `step`. Otherwise it is a part of that step's formula."""

    step: Step
    text: str
    values: Any
    unit: Other | None = None
    is_regrouped: bool = False
    back: Callable[[Any], Any] | None = None  # for a result that they return in another form, what undoes that

    @cached_property
    def is_constant(self) -> bool:
        return bool(np.all(self.values == self.values[0]))

    @cached_property
    def is_a_step(self) -> bool:
        """And not a part of one, one of its branches, or an argument."""
        return bool(self.unit and self.step.equation and not self.step.is_branch and not self.is_constant)

    def in_our_unit(self, values: Any) -> Any:
        values = (values - self.unit.offset) / self.unit.factor if self.unit else values
        return self.back(values) if self.back else values

    def differs(self, values: Any) -> Any:
        """In each case in which both are known."""
        allowed = EXACT * abs(values) + self._floor
        return ~is_close(self.values, values, allowed) & np.isfinite(self.values) & ~np.isnan(values)

    @cached_property
    def _floor(self) -> float:
        return floor_of(self.values)

    def turned_to(self, values: Any, rows: Any) -> "Piece":
        """Its negative, its reciprocal or both: whichever has these values in these rows."""
        return min(self._turned, key=lambda other: np.nanmedian(abs(other.values[rows] / values - 1)))

    @cached_property
    def _turned(self) -> list["Piece"]:
        forms = {"-({})": -self.values, "1/({})": 1 / self.values, "-1/({})": -1 / self.values}
        return [Piece(self.step, form.format(self.text), values, None, True) for form, values in forms.items()]

    @cached_property
    def arguments(self) -> set[Step]:
        """Those that it depends on."""
        steps = [self.step]
        if self.step.equation and not self.unit:
            names = set(re.findall(r"\w+", self.text))
            steps = [
                step for step in self.step.inputs if step.symbol.name in names or step.is_branch and "cases" in names
            ]
        return {other for step in steps for other in (step, *step.upstream) if not other.equation}

    def __repr__(self) -> str:
        return f"<{self.text} of {self.step.name}>"


def size_key(values: Any) -> Any:
    """The same for a value, its negative and its reciprocal. NaN for 0 and 1, which agree too easily."""
    key = abs(np.log(abs(values)))
    return np.where((key > 1e-7) & (key < _ROW_APART / 2), key, np.nan)


def _operands(node: ast.expr, signs: tuple[type, type], is_inverse: bool = False) -> list[tuple[ast.expr, bool]]:
    """The terms of a sum or a product, each with whether it is subtracted or divides."""
    if not (isinstance(node, ast.BinOp) and isinstance(node.op, signs)):
        return [(node, is_inverse)]
    is_right_inverse = is_inverse != isinstance(node.op, signs[1])
    return [*_operands(node.left, signs, is_inverse), *_operands(node.right, signs, is_right_inverse)]


def _regrouped(step: Step, text: str, node: ast.expr, parts: dict[str, Any]) -> Iterator[Piece]:
    for signs, is_sum in (((ast.Add, ast.Sub), True), ((ast.Mult, ast.Div), False)):
        operands = [(text[slice(*span(term))], is_inverse) for term, is_inverse in _operands(node, signs)]
        if len(operands) > _MOST_TERMS or not all(source in parts for source, _ in operands):
            continue
        for group in (group for size in range(2, len(operands)) for group in combinations(operands, size)):
            values, written = (0.0, "0") if is_sum else (1.0, "1")
            for source, is_inverse in group:
                part = parts[source]
                if is_sum:
                    values = values - part if is_inverse else values + part
                    written += f" {'-' if is_inverse else '+'} ({source})"
                else:
                    values = values / part if is_inverse else values * part
                    written += f"{'/' if is_inverse else '*'}({source})"
            yield Piece(
                step, ast.unparse(parsed(plain(written.removeprefix("0 + ").removeprefix("1*")))), values, None, True
            )


def _of_a_formula(run: Run, step: Step) -> Iterator[Piece]:
    text, parts = run.formula(step).text, run.parts(step)
    for source, values in parts.items():
        if not source.isidentifier() and source != text:
            yield Piece(step, plain(source), values)
    for node in (node for node in ast.walk(parsed(text)) if isinstance(node, ast.BinOp | ast.Call)):
        if called(node) in (*_ANGLE_TAKERS, *_ANGLE_GIVERS):
            angle = node.args[0] if called(node) in _ANGLE_TAKERS else node  # type: ignore[union-attr]
            if (source := text[slice(*span(angle))]) in parts and not source.isidentifier():
                yield Piece(step, f"({plain(source)})*pi/180", np.radians(parts[source]))
        yield from _regrouped(step, text, node, parts)


def _of_an_argument(step: Step, values: Any) -> Iterator[Piece]:
    """The other forms in which code holds it."""
    name = step.symbol.name
    if step.name == "elevation":
        yield Piece(step, f"90 - {name}", 90 - values)
        yield Piece(step, f"1/sind({name})", 1 / np.sin(np.radians(values)))
        yield Piece(step, f"(90 - {name})*pi/180", np.radians(90 - values))
    elif step.name == "p":
        yield Piece(step, f"100 - {name}", 100 - values)
        yield Piece(step, f"1 - {name}/100", 1 - values / 100)
    elif step.name == "rain_height":
        yield Piece(step, f"{name} - 0.36", values - 0.36, Other("km", 1.0, -0.36))
    elif step.name == "wavelength":
        yield Piece(step, f"2*pi/({name}*1e-6)", 2e6 * np.pi / values)


def _units_of(step: Step, run: Run) -> Sequence[Other]:
    """Those in which code is likely to hold it. No height is in centimetres, but a result may be in anything."""
    units = usual_units(step.meaning.unit_text)
    if step is run.sheet.result:
        return units
    return units[:2] if step.name.endswith("height") else units[:3]


def _all(run: Run) -> Iterator[Piece]:
    steps = [step for step in run.sheet.steps if not step.meaning.axis]
    for step in sorted(steps, key=lambda step: step.is_branch):
        for unit in _units_of(step, run):
            yield Piece(step, step.symbol.name, run.value(step) * unit.factor + unit.offset, unit)
    for step in steps:
        yield from _of_a_formula(run, step) if step.equation else _of_an_argument(step, run.value(step))


def _cells(equation: EquationRecord) -> Iterator[float]:
    """The numbers in the columns of the tables that it reads."""
    for name in set(re.findall(r"(?<![\w.])([A-Za-z]\w*)\[", equation.text)):
        yield from (abs(float(cell)) for cell in equation.names.symbol(name).meaning.values or ())


class Pieces:
    """`every` piece has values for all cases. They are compared in some `rows` only."""

    def __init__(self, run: Run, count: int, rows: Any, lacking: Collection[Step]) -> None:
        distinct: dict[object, Piece] = {}
        for piece in _all(run):
            if np.shape(piece.values) in ((), (count,)) and np.asarray(piece.values).dtype != bool:
                piece.values = np.broadcast_to(np.asarray(piece.values, dtype=float), count)
                key = piece.values.astype(np.float32).tobytes() + piece.values[rows[:1]].tobytes()
                # An argument that is held at one value is still not any other constant of that value.
                distinct.setdefault((key, piece.step if piece.unit and piece.step in lacking else None), piece)
        self.every, self.rows = list(distinct.values()), rows
        self._equal: dict[tuple[bytes, bool], Piece | None] = {}
        self.whole = [piece for piece in self.every if piece.unit]
        self.matrix = np.array([piece.values[rows] for piece in self.every])
        self.keys = size_key(self.matrix)
        self.is_constant = np.array([piece.is_constant for piece in self.every])
        self._floors = 1e-15 * (self.matrix == 0) * ~self.is_constant[:, None]  # for a difference that should be zero
        self.is_whole = np.array([bool(piece.unit) for piece in self.every])
        self.is_lacking = np.array([piece.step in lacking for piece in self.every])
        self.is_given = np.array([not piece.step.equation for piece in self.every]) & ~self.is_lacking
        # A step and its branch may be one and the same in these rows.
        _, firsts = np.unique(self.matrix.astype(np.float32), axis=0, return_index=True)
        self.is_a_repeat = ~np.isin(np.arange(len(self.every)), firsts) & ~self.is_constant
        self.is_short = np.array([len(piece.text) < 25 and not piece.is_regrouped for piece in self.every])
        self._steps = run.sheet.steps
        self._places = np.array([self._steps.index(piece.step) for piece in self.every])
        keys = self.keys[~self.is_constant] + _ROW_APART * np.arange(len(rows))
        self._index = np.append(np.sort(keys[np.isfinite(keys)]), np.inf)
        equations = {equation for step in run.sheet.steps for equation in step.equations}
        defaults = (value for step in run.sheet.arguments.values() for value in usual_values(step))
        cells = (cell for equation in equations for cell in _cells(equation))
        self.printed = {*defaults, *cells, *abs(self.matrix[self.is_constant, 0]).tolist()}
        self.printed.update(*(numbers_in(run.whole_formula(equation).text) for equation in equations))
        # Much code has a constant in the unrounded form from which the text's is derived.
        self.numbers = self.printed.union(*(numbers_in(run.whole_formula(e, "derived").text) for e in equations))

    def of(self, steps: Collection[Step]) -> Any:
        """For each piece, whether it belongs to one of these steps."""
        return np.array([step in steps for step in self._steps])[self._places]

    def held(self, keys: Any) -> Any:
        """For each of some `size_key`s, whether a piece has that one in the same row."""
        index, sought = self._index, keys + _ROW_APART * np.arange(len(self.rows))
        return index[np.minimum(np.searchsorted(index, sought - _EXACT), len(index) - 1)] <= sought + _EXACT

    def like(self, piece: Piece) -> list[Piece]:
        """Itself, and the others that are equal to it in the rows."""
        others = (self.every[at] for at in np.flatnonzero(self.agreement(piece.values[self.rows]).all(axis=1)))
        return list(dict.fromkeys([piece, *others]))

    def agreement(self, values: Any) -> Any:
        """For each piece and row, whether it has this very value."""
        return is_close(self.matrix, values, _EXACT * abs(values) + self._floors)

    def mostly_equal(self, values: Any) -> Any:
        """For each piece, whether it has most of these values, and not only such plain ones as 0."""
        return (self.agreement(values) & np.isfinite(size_key(values))).mean(axis=1) > 0.5

    def in_proportion(self, values: Any) -> Any:
        """For each piece, whether it varies and these values are a constant times it."""
        known = np.isfinite(values) & (values != 0)
        if known.sum() < 3 or np.ptp(values[known]) == 0:
            return np.zeros(len(self.every), dtype=bool)
        ratios = self.matrix[:, known] / values[known]
        return np.ptp(ratios, axis=1) < EXACT * abs(ratios[:, 0])

    def is_a_near_miss(self, number: float) -> bool:
        """Whether it is nearly one of our constants, as 273.15 is 273.75, and none of them exactly."""
        gaps = abs(self.matrix[self.is_constant, 0] / number - 1)
        return bool(len(gaps) and _EXACT < np.nanmin(gaps, initial=1) < 0.005)

    def equal_to(self, values: Any, up_to_sign: bool = False) -> Piece | None:
        """The first that has these values wherever both are known; or their negative or reciprocal, if that will do."""
        if (key := (values.tobytes(), up_to_sign)) not in self._equal:
            self._equal[key] = self._first_equal(values, up_to_sign)
        return self._equal[key]

    def _first_equal(self, values: Any, up_to_sign: bool) -> Piece | None:
        agrees = self.agreement(values)
        if up_to_sign:
            agrees |= abs(self.keys - size_key(values)) <= _EXACT
        is_whole = (agrees | np.isnan(values) | ~np.isfinite(self.matrix)).all(axis=1) & agrees.any(axis=1)
        return self.every[int(is_whole.argmax())] if is_whole.any() else None
