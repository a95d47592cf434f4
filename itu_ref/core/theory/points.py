"""The points at which a line is compared with a record.

Every symbol that either side reads gets a value at each point, so none can be left out of a comparison. It comes from
the first of these that has one: what the derivation gives for it, a constant of the text, the range that the derivation
states, and the span of the symbol's own declaration. The points are the same in every run.
"""

import zlib
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple, Protocol

import numpy as np
from sympy.core.function import AppliedUndef

from ..errors import RecordError
from ..notation import nodes
from ..notation.names import Names
from ..notation.symbols import Constant, Meaning, Var
from ..notation.types import Array, Expr, Values
from ..records import EquationRecord
from ..records.method import in_edition
from ..records.revision import IN_FORCE
from ..runtime.procedure import Equation, equation_of
from ..runtime.sampling import along
from . import formulas
from .chain import Derivation, Given, Line, Ranges
from .formulas import Equality
from .numeric import Definition, Scope

POINTS = 48
_ANY_SIZE = (0.5, 2.0)  # the range of a symbol that no record knows


class Extent(NamedTuple):
    """The least and the greatest value that a symbol took."""

    low: float
    high: float


@cache
def _fractions(name: str) -> Array:
    """A symbol's places in its range, a third of them at its ends. They depend on its name alone, and so repeat."""
    even = np.clip(np.linspace(-0.25, 1.25, POINTS), 0, 1)
    return np.random.default_rng(zlib.crc32(name.encode())).permutation(even)


def _spread(name: str, values: tuple[float, float] | list[float] | float) -> Values:
    if isinstance(values, tuple):
        return along(*values, _fractions(name))
    if isinstance(values, list):
        return np.array(values, dtype=float)[np.rint(_fractions(name) * (len(values) - 1)).astype(int)]
    return np.float64(values)


def angles_in(derivation: Derivation) -> frozenset[str]:
    """The symbols that are degrees in the records, and radians in the lines."""
    if derivation.in_degrees:
        return frozenset()
    names = derivation.home.names
    known = {name for scope in names.chain() for name in scope.symbols}
    return frozenset(name for name in known if names.symbol(name).meaning.unit_text == "deg")


class Head(NamedTuple):
    """The name that a line or a record defines, and its parameters if it is a function."""

    name: str
    parameters: tuple[str, ...] = ()


def head_of(left: Expr) -> Head:
    if left.is_Symbol:
        return Head(left.name)
    if isinstance(left, AppliedUndef | nodes.Call):
        return Head(left.func.__name__, tuple(map(str, left.args)))
    raise RecordError("its line has not been solved for anything")


class Formulas(Protocol):
    """Where the lines and the records come from."""

    def line(self, line: Line) -> Equality: ...

    def tree(self, equation: Equation) -> Expr: ...


class Points:
    """The values of the symbols in one comparison. They are kept in the records' units."""

    def __init__(self, working: Formulas, derivation: Derivation, given: Sequence[Given], ranges: Ranges) -> None:
        self.working, self.names, self.angles = working, derivation.home.names, angles_in(derivation)
        self.ranges = {**derivation.ranges, **ranges}
        self.home: EquationRecord | None = None  # the record that is compared, whose edition its callees follow
        self.tried: dict[str, Extent] = {}
        self.symbols: dict[str, Definition] = {}
        self.functions: dict[str, Definition] = {}
        for item in (*derivation.given, *given):
            self._define(item)

    def _define(self, item: Given) -> None:
        if isinstance(item, Equation):
            left, right = formulas.tree(item.record.head), self.working.tree(item)
        else:
            left, right = self.working.line(item) if isinstance(item, Line) else formulas.trees(item)
            if left.is_Symbol and left.name in self.angles:
                right = formulas.plain(right) / nodes.DEGREE
        name, parameters = head_of(left)
        if parameters:
            self.functions[name] = Definition(right, parameters)
        else:
            self.symbols[name] = Definition(right)

    def _scopes(self) -> Iterator[Names[EquationRecord]]:
        if self.home:
            yield from self.home.section.names.chain()
        yield from self.names.chain()

    def _meaning(self, symbol: Expr) -> Meaning | None:
        if isinstance(symbol, Var):
            return symbol.meaning
        return next((s.symbols[symbol.name].meaning for s in self._scopes() if symbol.name in s.symbols), None)

    def _defining_record(self, name: str) -> EquationRecord | None:
        """A named constant, or an equation that a draft has added."""
        if added := [record for record in IN_FORCE.get().added if record.output.name == name]:
            return added[0]
        for names in self._scopes():
            if name in names.symbols:
                return names.definitions.get(names.symbols[name])
        return None

    def _sampled(self, symbol: Expr) -> Values:
        name, meaning = symbol.name, self._meaning(symbol)
        if name in self.ranges:
            return _spread(name, self.ranges[name])
        if not meaning:
            return _spread(name, _ANY_SIZE)
        if meaning.choices:
            return _spread(name, list(range(len(meaning.choices))))
        # A draft's new symbol is judged at its default, for that is what the draft computes with.
        is_drafted = not any(name in names.symbols for names in self._scopes())
        if meaning.default and (is_drafted or not meaning.span):
            return _spread(name, float(meaning.default))
        return _spread(name, meaning.span or _ANY_SIZE)

    def _in_its_unit(self, symbol: Expr, scope: Scope) -> Values:
        name = symbol.name
        if name in self.symbols:
            return scope.value(self.symbols[name].body)
        if isinstance(symbol, Var) and symbol.meaning.values:
            return np.array(IN_FORCE.get().columns.get(symbol, symbol.meaning.values), dtype=float)
        if name not in self.ranges and (record := self._defining_record(name)):
            return scope.value(self.working.tree(equation_of(record)))
        values = self._sampled(symbol)
        self.tried[name] = Extent(float(np.min(values)), float(np.max(values)))
        return values

    def symbol(self, symbol: Expr, scope: Scope) -> Values:
        values = self._in_its_unit(symbol, scope)
        return np.radians(values) if symbol.name in self.angles and not isinstance(symbol, Var) else values

    def function(self, call: Expr) -> Definition:
        """What is given for it, or else the text's model, which is the last of its candidates."""
        name = call.func.__name__
        if name in self.functions:
            return self.functions[name]
        callee = call.callee if isinstance(call, nodes.Call) else self.names.function(name).callee
        records = [record for record in callee.candidates if isinstance(record, EquationRecord)]
        if self.home:
            records = [record for record in records if in_edition(record, self.home, self.home.edition)] or records
        return Definition(self.working.tree(equation_of(records[-1])), tuple(v.name for v in callee.parameters))

    def value(self, expr: Expr, nudged: Constant | None = None) -> Array:
        with np.errstate(all="ignore"):
            return np.broadcast_to(np.asarray(Scope(self, nudged=nudged).value(expr), dtype=float), POINTS)
