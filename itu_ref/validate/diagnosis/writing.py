"""Write our formula for a step in their names, units and language.

Each input of the formula needs a variable of theirs that holds it at that line, in whatever unit. An input that has
none is written out by its own formula. If that comes down to an argument that they lack, the formula is `Unwritable`.
"""

import ast
import math
from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ...core.records import EquationRecord
from ..arithmetic import parsed, scale_of
from ..code.columns import Column
from ..code.program import Language
from ..steps import Step, key_of
from ..units import usual_units
from .edits import Kind, called
from .evidence import Evidence, Match
from .findings import Finding
from .languages import ATOM, POWER, PRODUCT, SIGN, SUM, TEST, Branch, Cases, Python, Spreadsheet, Text, Unwritable

_OPERATORS = {
    ast.Add: (" + ", SUM), ast.Sub: (" - ", SUM), ast.Mult: ("*", PRODUCT), ast.Div: ("/", PRODUCT),
    ast.Lt: (" < ", TEST), ast.LtE: (" <= ", TEST), ast.Gt: (" > ", TEST), ast.GtE: (" >= ", TEST),
    ast.Eq: (" == ", TEST),
}  # fmt: skip


class Spot(NamedTuple):
    """Where a formula is to stand: the variable that it sets, its line, and the cases that come to that line."""

    column: Column
    line: int
    rows: Any


class Writer:
    """`used` gathers the variables of theirs that it writes, and `tested` those of them that are in conditions."""

    def __init__(self, evidence: Evidence, finding: Finding, spot: Spot, language: Python) -> None:
        self.evidence, self.finding, self.language = evidence, finding, language
        self.here, self.line, self.rows = spot
        self.used: list[Column] = []
        self.tested: list[Column] = []

    def _is_at_hand(self, column: Column) -> bool:
        """Whether the variable holds this column's value at the line, in every case that comes there."""
        here, first = self.here, column.sites[0]
        if first.source is not here.sites[0].source:
            return False
        if first.source.language is Language.TABLE:
            return column.sites != here.sites
        if first.is_global:
            return True
        if np.isnan(column.values[self.rows]).any():
            return False
        is_enclosing = column.call == here.call[:-1] and all(column.variable in site.reads for site in here.sites)
        is_own = column.call == here.call
        if not (is_own or is_enclosing or column.variable.startswith("self.")):
            return False
        namesakes = [c for c in self.evidence.every_column if c.variable == column.variable]
        if is_enclosing and any(other.call == here.call for other in namesakes):
            return False
        earlier = [site.line for site in column.sites if site.line < self.line or site.is_parameter or not is_own]
        if len(earlier) < len(column.sites) and column is not here or not earlier:
            return False
        later = (
            s.line for other in namesakes if other.call == column.call for s in other.sites if s not in column.sites
        )
        return not any(max(earlier) < line < self.line for line in later)

    def _variable(self, column: Column) -> str:
        name = self.language.variable(column)
        self.used.append(column)
        return name

    def _can_be_named(self, column: Column) -> bool:
        try:
            return bool(self.language.variable(column))
        except Unwritable:
            return False

    def _holders(self, step: Step) -> Iterator[Match]:
        walk, guess = self.finding.walk, self.finding.guess
        if guess and guess.kind is Kind.EDITION and step.equation and step in walk.pins:
            return  # another edition may have no such step, and what was taken for it is then something else
        known = [walk.pins[step]] if step in walk.pins else self.evidence.given.get(step, [])
        if not known and step in walk.matches and step not in self.finding.region and walk.matches[step].is_whole:
            known = [walk.matches[step]]
        for match in known:
            copies = (c for c in self.evidence.copies.get(match.column, ()) if c.sites and self._is_at_hand(c))
            yield from (match._replace(column=copy) for copy in copies)

    def _held(self, step: Step, unit: str = "") -> Text | None:
        """Their variable for a step, in our unit, or only if they have it in `unit`."""
        # In a loop over cases, the variable that is set in the loop has the one case, and the parameter has them all.
        holders = sorted(self._holders(step), key=lambda m: (not m.column.sites[-1].in_loop, m.unit.factor != 1))
        for match in (m for m in holders if unit in ("", m.unit.unit) and self._can_be_named(m.column)):
            name = self._variable(match.column)
            if unit:
                return Text(name)
            if match.unit.offset:
                return Text(f"{name} {'-' if match.unit.offset > 0 else '+'} {abs(match.unit.offset):g}", SUM)
            return self.scaled(Text(name), 1 / match.unit.factor)
        return None

    def scaled(self, value: Text, factor: float) -> Text:
        if math.isclose(factor, 1, rel_tol=1e-12):
            return value
        for known, text in ((180 / math.pi, "*180/{}"), (math.pi / 180, "*{}/180")):
            if math.isclose(factor, known, rel_tol=1e-12):
                return Text(value.within(PRODUCT) + text.format(self.language.constant("pi").text), PRODUCT)
        text = f"*{factor:.13g}" if abs(factor) >= 1 else f"/{1 / factor:.13g}"
        return Text(value.within(PRODUCT) + text, PRODUCT)

    def step(self, step: Step) -> Text:
        if step is not self.finding.step and (held := self._held(step)):
            return held
        if step.equation:
            return self.node(step, parsed(self._text(step)))
        if step.symbol in self.evidence.sheet.plan.given or step.meaning.choices:
            return self._from_their_form(step)
        return Text(str(step.meaning.default))

    def _from_their_form(self, step: Step) -> Text:
        """An availability, a zenith angle, a freezing level or a wavenumber gives our argument by a constant."""
        if step in self.evidence.lacking or step.meaning.choices or not self.rows.any():
            raise Unwritable
        values = self.evidence.spread(self.evidence.run.value(step))
        columns = (c for c in self.evidence.every_column if c.sites and not c.is_constant and self._is_at_hand(c))
        for column, unit in product(filter(self._can_be_named, columns), usual_units(step.meaning.unit_text)[:3]):
            theirs = column.values / unit.factor
            for form, constant in (("{} - {}", values + theirs), ("{1} + {0}", values - theirs)):
                if np.ptp(constant[self.rows]) < 1e-9:
                    variable = self.scaled(Text(self._variable(column)), 1 / unit.factor)
                    return Text(form.format(f"{constant[self.rows][0]:.9g}", variable.text), SUM)
            constant = (values * column.values)[self.rows]
            if np.ptp(constant) < 1e-12 * abs(constant[0]):
                return Text(f"{constant[0]:.13g}{self.language.elementwise}/{self._variable(column)}", PRODUCT)
        raise Unwritable

    def _text(self, step: Step) -> str:
        if step is self.finding.step and self.finding.part:
            return self.finding.part.text
        return self.evidence.run.formula(step).text

    def _input(self, step: Step, name: str) -> Step:
        assert step.equation
        if part := step.equation.parts.get(name):
            records = [key_of(record) for record in part.callee.candidates if isinstance(record, EquationRecord)]
            found = (other for other in step.inputs if other.equation and other.key in records)
        elif name in step.equation.head.partition("(")[2].replace(")", "").replace(" ", "").split(","):
            found = (other for other in step.inputs if other.symbol.name == name and len(self._calls_of(step)) == 1)
        else:
            found = (other for other in step.inputs if other.symbol.name == name and not other.is_branch)
        if (other := next(found, None)) is None:
            raise Unwritable
        return other

    def _calls_of(self, step: Step) -> list[Step]:
        return self.evidence.sheet.users(step.key)

    def node(self, step: Step, node: ast.expr) -> Text:
        match node:
            case ast.Constant() | ast.Subscript(value=ast.Constant()):
                return Text(self._text(step)[node.col_offset : node.end_col_offset].partition("[")[0])
            case ast.Name(id="pi" | "oo" | "nan"):
                return self.language.constant(node.id)
            case ast.Name():
                return self.step(self._input(step, node.id))
            case ast.UnaryOp():
                # A spreadsheet reads -x^2 as (-x)^2.
                return Text("-" + self.node(step, node.operand).within(ATOM), SIGN)
            case ast.BinOp(op=ast.Pow()):
                base, exponent = (self.node(step, side).within(ATOM) for side in (node.left, node.right))
                return Text(base + self.language.power + exponent, POWER)
            case ast.BinOp():
                sign, looseness = _OPERATORS[type(node.op)]
                left, right = self.node(step, node.left), self.node(step, node.right)
                if sign == "/" and right.text == "1":  # as in f/1[GHz]
                    return left
                sign = self.language.elementwise + sign if looseness == PRODUCT else sign
                return Text(left.within(looseness) + sign + right.within(looseness - 1), looseness)
            case ast.Compare():
                return self._comparison(step, node)
            case ast.BoolOp():
                return self.language.joined(isinstance(node.op, ast.And), [self.node(step, v) for v in node.values])
            case ast.Call():
                return self._call(step, node)
        raise Unwritable

    def _comparison(self, step: Step, node: ast.Compare) -> Text:
        known = len(self.used)
        sides = [self.node(step, side).within(SUM) for side in (node.left, *node.comparators)]
        self.tested += self.used[known:]
        signs = [_OPERATORS[type(sign)][0] for sign in node.ops]
        if isinstance(self.language, Spreadsheet):
            signs = [sign.replace("==", "=") for sign in signs]
        tests = [Text(sides[at] + sign + sides[at + 1], TEST) for at, sign in enumerate(signs)]
        return tests[0] if len(tests) == 1 else self.language.joined(True, tests)

    def _call(self, step: Step, node: ast.Call) -> Text:
        name, first = called(node), node.args[0]
        if name == "cases":
            return self.language.choice(self.cases(step, node))
        if name == "integral":
            return self._integral(step, node)
        if name == "scale":
            return Text(f"{scale_of(self._text(step)[first.col_offset : first.end_col_offset]):.15g}")
        if name == "secd":
            cosine = self.language.call("cosd", [self.node(step, first).text])
            return Text(f"1{self.language.elementwise}/{cosine.text}", PRODUCT)
        if name in ("sind", "cosd", "tand") and (in_radians := self._in_radians(step, first)):
            return self.language.call(name[:-1], [in_radians])
        assert step.equation
        helpers = [other for other in step.inputs if other.equation and other.equation.head.startswith(f"{name}(")]
        if len(helpers) == 1 and (held := self._held(helpers[0])):
            return held
        return self.language.call(name, [self.node(step, argument).text for argument in node.args])

    def _in_radians(self, step: Step, angle: ast.expr) -> str:
        """An angle, or a multiple of one, if they have it in radians."""
        match angle:
            case ast.Name(id=name) if held := self._held(self._input(step, name), "rad"):
                return held.text
            case ast.BinOp(left=ast.Constant(value=int(times)), op=ast.Mult()):
                single = self._in_radians(step, angle.right)
                return f"{times}*{single}" if single else ""
        return ""

    def _integral(self, step: Step, node: ast.Call) -> Text:
        """We write no quadrature, but they may have the integral in a variable."""
        position = self._text(step).count("integral(", 0, node.col_offset)
        own = (other for other in step.inputs if other.equation is step.equation and other.integral == position)
        if held := next(filter(None, map(self._held, own)), None):
            return held
        raise Unwritable

    def cases(self, step: Step, node: ast.expr | None = None) -> Cases:
        """A step's formula, or a part of it, with its outermost conditions kept apart."""
        node = node or parsed(self._text(step))
        if not (isinstance(node, ast.Call) and called(node) == "cases"):
            return Cases([], self.node(step, node))
        pairs = [branch.elts for branch in node.args if isinstance(branch, ast.Tuple)]
        last = node.args[-1] if len(pairs) < len(node.args) else ast.Name("nan")
        branches: list[Branch] = []
        for value, test in pairs:
            match test:
                case ast.Compare(left=ast.Name(id=name), comparators=[ast.Constant(value=str(word))]):
                    if self._word(self._input(step, name)) == word:
                        return Cases(branches, self.node(step, value))
                case _:
                    branches.append(Branch(self.node(step, test), self.node(step, value)))
        return Cases(branches, self.node(step, last))

    def _word(self, option: Step) -> str:
        """An option, such as a variant, that is the same in all cases needs no condition."""
        positions = np.unique(self.evidence.run.value(option))
        if len(positions) > 1:
            raise Unwritable
        return str(option.meaning.choices[int(positions[0])])
