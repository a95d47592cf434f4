"""Write our formula for a step in their names, units and language, ready to paste.

Each input of the formula needs a variable of theirs that holds it at that line, in whatever unit. An input that has
none is written out by its own formula. If that comes down to an argument that they lack, there is no fix.
"""

import ast
import math
from collections.abc import Iterator
from dataclasses import dataclass

from ...core.records import EquationRecord
from ..arithmetic import parsed, scale_of
from ..code.columns import Column
from ..code.program import RETURN, Language, Site
from ..steps import Step, key_of
from .edits import called
from .evidence import Evidence, Match
from .findings import Finding
from .languages import ATOM, POWER, PRODUCT, SIGN, SUM, TEST, Matlab, Python, Spreadsheet, Text, Unwritable
from .locating import Place, is_shared

_LONGEST = 700  # characters
_OPERATORS = {
    ast.Add: (" + ", SUM), ast.Sub: (" - ", SUM), ast.Mult: ("*", PRODUCT), ast.Div: ("/", PRODUCT),
    ast.Lt: (" < ", TEST), ast.LtE: (" <= ", TEST), ast.Gt: (" > ", TEST), ast.GtE: (" >= ", TEST),
    ast.Eq: (" == ", TEST),
}  # fmt: skip


@dataclass(frozen=True)
class Fix:
    """`text` replaces the lines from `line` to `last_line`. If the last is before the first, it goes in between."""

    text: str
    line: int
    last_line: int


class _Writer:
    def __init__(self, evidence: Evidence, finding: Finding, place: Place, line: int, language: Python) -> None:
        self.evidence, self.finding, self.place, self.line, self.language = evidence, finding, place, line, language
        self.is_matlab = isinstance(language, Matlab)

    def _is_at_hand(self, column: Column) -> bool:
        """Whether the variable holds this column's value at the line."""
        here = self.place.column
        if isinstance(self.language, Spreadsheet):
            return bool(column.sites)
        if column.sites[0].is_global:
            return column.sites[0].source is self.place.site.source
        is_attribute = column.variable.startswith("self.") and column.sites[0].source is self.place.site.source
        if column.call != here.call and not is_attribute:
            return False
        earlier = [site.line for site in column.sites if site.line < self.line or column.call != here.call]
        if len(earlier) < len(column.sites) and column is not here or not earlier:
            return False
        namesakes = (c for c in self.evidence.every_column if (c.variable, c.call) == (column.variable, column.call))
        later = (site.line for other in namesakes for site in other.sites if site not in column.sites)
        return not any(max(earlier) < line < self.line for line in later)

    def _holders(self, step: Step) -> Iterator[Match]:
        walk = self.finding.walk
        known = [walk.pins[step]] if step in walk.pins else self.evidence.given.get(step, [])
        if not known and step in walk.matches and step not in self.finding.region:
            known = [walk.matches[step]]
        for match in known:
            copies = (copy for copy in self.evidence.copies.get(match.column, ()) if self._is_at_hand(copy))
            yield from (match._replace(column=copy) for copy in copies)

    def _held(self, step: Step, unit: str = "") -> Text | None:
        """Their variable for a step, in our unit, or only if they have it in `unit`."""
        for match in sorted(self._holders(step), key=lambda match: match.unit.factor != 1):
            try:
                name = self.language.variable(match.column)
            except Unwritable:
                continue
            if unit and match.unit.unit != unit:
                continue
            if unit:
                return Text(name)
            if match.unit.offset:
                return Text(f"{name} {'-' if match.unit.offset > 0 else '+'} {abs(match.unit.offset):g}", SUM)
            return self.scaled(Text(name), 1 / match.unit.factor)
        return None

    def scaled(self, value: Text, factor: float) -> Text:
        pi = self.language.constant("pi").text
        for known, text in ((1, ""), (180 / math.pi, f"*180/{pi}"), (math.pi / 180, f"*{pi}/180")):
            if math.isclose(factor, known, rel_tol=1e-14):
                return Text(value.within(PRODUCT) + text, PRODUCT) if text else value
        text = f"*{factor:.15g}" if abs(factor) >= 1 else f"/{1 / factor:.15g}"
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
        """An availability, a zenith angle or a freezing level gives our argument by a constant."""
        values = self.evidence.spread(self.evidence.run.value(step))
        for column in (c for c in self.evidence.every_column if c.sites and self._is_at_hand(c)):
            for sign, text in ((1, "{} - {}"), (-1, "{1} + {0}")):
                total = values + sign * column.values
                if abs(total - total[0]).max() < 1e-9 and not column.is_constant and step not in self.evidence.lacking:
                    return Text(text.format(f"{total[0]:.9g}", self.language.variable(column)), SUM)
        raise Unwritable

    def _text(self, step: Step) -> str:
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
                sign = f".{sign}" if self.is_matlab and looseness == PRODUCT else sign
                return Text(left.within(looseness) + sign + right.within(looseness - 1), looseness)
            case ast.Compare():
                return self._comparison(step, node)
            case ast.BoolOp():
                return self.language.joined(isinstance(node.op, ast.And), [self.node(step, v) for v in node.values])
            case ast.Call():
                return self._call(step, node)
        raise Unwritable

    def _comparison(self, step: Step, node: ast.Compare) -> Text:
        sides = [self.node(step, side).within(SUM) for side in (node.left, *node.comparators)]
        signs = [_OPERATORS[type(sign)][0] for sign in node.ops]
        if isinstance(self.language, Spreadsheet):
            signs = [sign.replace("==", "=") for sign in signs]
        tests = [Text(sides[at] + sign + sides[at + 1], TEST) for at, sign in enumerate(signs)]
        return tests[0] if len(tests) == 1 else self.language.joined(True, tests)

    def _call(self, step: Step, node: ast.Call) -> Text:
        name, first = called(node), node.args[0]
        if name == "cases":
            *branches, found = self.branches(step, node)
            for test, value in reversed(branches):
                found = None, self.language.choice(test, value, found[1])  # type: ignore[arg-type]
            return found[1]
        if name == "scale":
            return Text(f"{scale_of(self._text(step)[first.col_offset : first.end_col_offset]):.15g}")
        if name == "secd":
            return Text("1/" + self.language.call("cosd", [self.node(step, first).text]).text, PRODUCT)
        angle = first.id if name in ("sind", "cosd", "tand") and isinstance(first, ast.Name) else ""
        if angle and (in_radians := self._held(self._input(step, angle), "rad")):
            return self.language.call(name[:-1], [in_radians.text])
        assert step.equation
        helpers = [other for other in step.inputs if other.equation and other.equation.head.startswith(f"{name}(")]
        if len(helpers) == 1 and (held := self._held(helpers[0])):
            return held
        return self.language.call(name, [self.node(step, argument).text for argument in node.args])

    def branches(self, step: Step, node: ast.expr) -> list[tuple[Text | None, Text]]:
        """Each condition with its value. The last has none."""
        if not (isinstance(node, ast.Call) and called(node) == "cases"):
            return [(None, self.node(step, node))]
        pairs = [branch.elts for branch in node.args if isinstance(branch, ast.Tuple)]
        last = node.args[-1] if len(pairs) < len(node.args) else ast.Name("nan")
        return [
            *((self.node(step, test), self.node(step, value)) for value, test in pairs),
            (None, self.node(step, last)),
        ]

    def _matlab_statement(self, variable: str, branches: list[tuple[Text | None, Text]], factor: float) -> str:
        settings = [f"{variable} = {self.scaled(value, factor).text};" for _, value in branches]
        tested = [f"if {test.text}, {setting}" for (test, _), setting in zip(branches, settings, strict=True) if test]
        return f"{' else'.join(tested)} else, {settings[-1]} end" if tested else settings[0]

    def statement(self, step: Step) -> str:
        unit = self.finding.match.unit
        if unit.offset:
            raise Unwritable
        tree, variable = parsed(self._text(step)), self.place.column.variable
        if self.is_matlab:
            return self._matlab_statement(variable, self.branches(step, tree), unit.factor)
        value = self.scaled(self.node(step, tree), unit.factor)
        if isinstance(self.language, Spreadsheet):
            return f"={value.text}"
        return (
            f"return {value.text}"
            if variable == RETURN
            else f"{self.language.variable(self.place.column)} = {value.text}"
        )


def _extent(place: Place) -> tuple[list[Site], int, int]:
    """The statements that set the variable, and the first and last lines of the smallest block that has them all."""
    sites = [site for site in place.column.sites if not site.is_parameter]
    if place.column.variable == RETURN or len(sites) < 2:
        return [place.site], place.site.line, place.site.last_line
    depth = 0  # of the `if` blocks that have them all in one branch
    while all(len(site.within) > depth for site in sites):
        if len({(site.within[depth], site.within[depth].branch_of(site.line)) for site in sites}) > 1:
            break
        depth += 1
    spans = [site.within[depth] if len(site.within) > depth else site for site in sites]
    return sites, min(span.line for span in spans), max(span.last_line for span in spans)


def _can_be_replaced(evidence: Evidence, sites: list[Site], first: int, last: int) -> bool:
    """Whether those lines do nothing but set the variable."""
    others = (site for column in evidence.every_column for site in column.sites if site.source is sites[0].source)
    is_alone = all(site in sites or not first <= site.line <= last for site in others)
    return is_alone and all(len(site.targets) == 1 for site in sites)


def fix_for(evidence: Evidence, finding: Finding, place: Place, first_row: int) -> Fix | None:
    """`place` is where the step gets its value. A sheet's formula is written for its `first_row`."""
    site, step, source = place.site, finding.step, place.site.source
    if (
        not step.equation
        or site.in_loop
        or site.is_parameter
        or site.sets_a_part
        or site.is_global
        or site not in place.column.sites
    ):
        return None
    if source.language is Language.PROGRAM or (len(site.within) and site.line in site.within[-1].starts):
        return None  # we do not know the language, or the statement shares its line with a condition
    if is_shared(evidence, place) or finding.is_a_bypass:
        return None
    sites, first, last = _extent(place)
    is_replaced = source.language is Language.TABLE or _can_be_replaced(evidence, sites, first, last)
    line = first if is_replaced else last + 1
    has_branches = any(other.within for column in evidence.every_column for other in column.sites)
    has_branches = has_branches and not any("where(" in other.text for other in sites)
    languages = {Language.PYTHON: Python(site, has_branches), Language.MATLAB: Matlab(site)}
    language = languages.get(source.language) or Spreadsheet(site, first_row)
    try:
        text = _Writer(evidence, finding, place, line, language).statement(step)
    except Unwritable:
        return None
    if len(text) > _LONGEST or (place.column.variable == RETURN and not is_replaced):
        return None
    if source.language is Language.TABLE:
        return Fix(text, line, last)
    model = source.lines[first - 1]
    indent = model[: len(model) - len(model.lstrip())]
    if source.language is Language.PYTHON and not source.maths and "math." in text:
        text = f"import math\n{indent}{text}"
    return Fix(indent + text, line, last)
