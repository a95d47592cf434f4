"""A graph as plain statements, which the printers of other languages translate and Numba compiles.

They are a subset of Python: every variable is a double, `for k in upto(n)` counts from 1, and so do the indices of a
`list`. A string that stands alone is a comment on the statement after it.
"""

import ast
import keyword
import sys
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import cache
from importlib import resources

from ...errors import InputError
from ...notation.symbols import Meaning
from ...records import Grid
from .. import primitives
from ..graph import BINDERS, Node, Signed
from ..lower import Program
from ..schedule import Region, Schedule
from .naming import Namer, is_condition, worth_naming
from .printer import indent

_RENAMED = {"max": "greater", "min": "lesser"}
# What the plain statements themselves use. Each target adds its own words.
_OWN_WORDS = "abs acos asin atan atan2 cell cos cosh exp floor inf len log log10 nan pi pow sin sinh sqrt tan upto"
_NODES, _FAR_NODES = 449, 545  # of the quadrature rules in portable.txt, over a finite and an infinite range


@cache
def helpers() -> dict[str, ast.FunctionDef]:
    """The primitives that a language may lack, written in the same plain statements."""
    source = resources.files(primitives).joinpath("portable.txt").read_text("utf-8")
    return {node.name: node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef)}


def own_words() -> list[str]:
    """The names that no variable or function may have, in any target."""
    return [*_OWN_WORDS.split(), *keyword.kwlist, *helpers()]


def _called_by(function: ast.FunctionDef) -> set[str]:
    calls = (node for node in ast.walk(function) if isinstance(node, ast.Call))
    return {call.func.id for call in calls if isinstance(call.func, ast.Name)}


def with_helpers(functions: Sequence[ast.FunctionDef], native: Collection[str]) -> list[ast.FunctionDef]:
    """Those that these call, and the language lacks, each before its first use."""
    needed: set[str] = set()
    pending = list(functions)
    while pending:
        fresh = (_called_by(pending.pop()) & helpers().keys()) - needed - set(native)
        needed |= fresh
        pending += [helpers()[name] for name in fresh]
    return [helper for name, helper in helpers().items() if name in needed]


def number(value: Fraction) -> str:
    """Its decimals if they are few, and otherwise a ratio if that is short."""
    text = repr(float(value)).removesuffix(".0")
    is_ratio = Fraction(text) != value and value.denominator < 10**6 and abs(value.numerator) < 10**9
    return f"({value.numerator} / {value.denominator})" if is_ratio else f"({text})"


def _possible(name: str, meaning: Meaning) -> str:
    """The condition that a value is physically possible."""

    def within(end: float, sign: str, infinity: str) -> str:
        if abs(end) == sys.float_info.max:
            return f"{name} {sign} {infinity}"
        if round(end, 6) == end:
            return f"{name} {sign}= {end!r}"
        return f"{name} {sign} {round(end, 6)!r}"  # an open end is stored as the next float inside

    conditions = [within(meaning.interval.low, ">", "-inf"), within(meaning.interval.high, "<", "inf")]
    if meaning.whole or meaning.choices:
        conditions.append(f"{name} == floor({name})")
    return " and ".join(conditions)


def _unless(condition: str, refusal: str) -> list[str]:
    return [f"if not ({condition}):", f"    return {refusal}"]


def _is_short(value: Fraction) -> bool:
    return len(repr(float(value))) < 12


def _reading_order(signed: Signed) -> tuple[bool, bool]:
    """What is added comes before what is taken away, and in each group the constant comes last."""
    term, sign = signed
    return sign < 0, term.is_const()


class PlainPrinter:
    """Writes one function of a program's inputs. `grids` gets the maps that it reads, by their names."""

    def __init__(self, program: Program, outputs: Sequence[Node], reserved: Iterable[str] = ()) -> None:
        self.program, self.schedule = program, Schedule(outputs)
        self.namer = Namer([*own_words(), *reserved])
        self.names = {node: self.namer.fresh(symbol.name) for symbol, node in program.inputs.items()}
        self.wanted = worth_naming(program, outputs)
        self.tables: list[str] = []
        self.grids: dict[str, Grid] = {}

    def expression(self, node: Node) -> str:
        if node in self.names:
            return self.names[node]
        if node.op == "const":
            return number(node.data)
        if node.op == "name":
            return node.data
        if node.op in ("table", "grid"):
            name = self.names[node] = self.namer.fresh(node.op)
            if node.op == "grid":
                self.grids[name] = node.data
            else:
                self.tables.append(f"{name} = [{', '.join(map(number, node.data))}]")
            return name
        if node.op in ("add", "mul"):
            return self.arithmetic(node)
        args = [self.expression(argument) for argument in node.args]
        if node.op == "call":
            return self.call(node, args)
        if node.op == "cell":
            return f"cell({args[0]}, {args[1]} + {node.data})"
        if node.op == "select":
            return f"({args[1]} if {args[0]} else {args[2]})"
        operator = {"&": "and", "|": "or"}.get(node.data, node.data)
        return "(" + f" {operator} ".join(args) + ")"

    def product(self, node: Node) -> tuple[int, str]:
        """Its sign, and the rest. A constant comes first, or as a divisor if it was printed as one."""
        scale, above, below = Fraction(1), [], []
        for factor, exponent in node.signed:
            if factor.is_const() and factor.data:
                scale *= factor.data**exponent
            elif exponent > 0:
                above.append(self.expression(factor))
            else:
                below.append(self.expression(factor))
        size = abs(scale)
        if _is_short(1 / size) and len(repr(float(size))) > 12:
            below.insert(0, number(1 / size))
        elif size != 1:
            above.insert(0, number(size))
        return (1 if scale > 0 else -1), " / ".join([" * ".join(above) or "1", *below])

    def arithmetic(self, node: Node) -> str:
        """A sum, or a product as a sum of one term, so that a negative factor becomes a minus sign."""
        terms = [(node, 1)] if node.op == "mul" else sorted(node.signed, key=_reading_order)
        text = ""
        for term, sign in terms:
            if term.op == "mul" and term not in self.names:
                own_sign, written = self.product(term)
            else:
                own_sign, written = 1, self.expression(term)
            if sign * own_sign < 0:
                text += f" - {written}"
            else:
                text += f" + {written}" if text else written
        return f"({text})"

    def call(self, node: Node, args: list[str]) -> str:
        match node.data:
            case "count":
                return f"len({args[0]})"
            case "interp":
                x, xs, ys, *options = args
                return f"interp({', '.join([x, xs, ys, f'len({xs})', *options])})"
            case "index" | "decimals":
                return args[0]
            case "item":
                return f"{args[0]}[{args[1]}]"
            case "pow":
                return f"({args[0]} ** {args[1]})"
            case "uppergamma" | "impulses":
                raise InputError(f"This needs {node.data}, which is not written out for other languages.")
        return f"{_RENAMED.get(node.data, node.data)}({', '.join(args)})"

    def region(self, region: Region) -> list[str]:
        return [line for node in region.nodes for line in self.statement(node)]

    def statement(self, node: Node) -> list[str]:
        """Nothing for a node that is written where it is used."""
        branches = [self.region(self.schedule.inner[node][i]) for i in (1, 2)] if node.op == "select" else []
        if node not in self.wanted and not any(branches):
            return []
        wanted = self.wanted.get(node, "chosen")
        if wanted == "term" and node.op == "call" and node.args[0] in self.names:
            wanted = f"{node.data}_{self.names[node.args[0]]}"[:40]
        name = self.namer.fresh(wanted)
        if node.op in BINDERS:
            lines = getattr(self, node.op)(node, name)
        elif any(branches):
            condition, then, otherwise = map(self.expression, node.args)
            first = indent([*branches[0], f"{name} = {then}"])
            second = indent([*branches[1], f"{name} = {otherwise}"])
            lines = [f"if {condition}:", *first, "else:", *second]
        else:
            lines = [f"{name} = {self.expression(node)}"]
        self.names[node] = name
        source = self.program.labels.get(node)
        return [repr(f"{source.id}: {source.title}"), *lines] if source else lines

    def body(self, node: Node, variable: str) -> tuple[list[str], str]:
        """A loop's statements, and its value."""
        self.names[node.args[0]] = variable
        return self.region(self.schedule.inner[node][1]), self.expression(node.args[1])

    def sum(self, node: Node, name: str) -> list[str]:
        lines, term = self.body(node, index := self.namer.fresh("i"))
        return [
            f"{name} = 0",
            f"for {index} in upto({self.expression(node.args[2])}):",
            *indent([*lines, f"{name} = {name} + {term}"]),
        ]

    def integral(self, node: Node, name: str) -> list[str]:
        """A fixed rule, over the whole range or between the samples of a measured profile."""
        k, u = self.namer.fresh("k"), self.namer.fresh("u")
        lines, value = self.body(node, u)
        width, *pieces = map(self.expression, node.args[2:])
        rule, count = ("far_", _FAR_NODES) if node.data == "decaying" else ("", _NODES)

        def loop(start: str, length: str) -> list[str]:
            total = f"{name} = {name} + {length} * {rule}weight({k}) * {value}"
            return [f"for {k} in upto({count}):", *indent([f"{u} = {start}{length} * {rule}node({k})", *lines, total])]

        if not pieces:
            return [f"{name} = 0", *loop("", width)]
        origin, kinks = pieces
        j, a, b = map(self.namer.fresh, ("j", "start", "finish"))
        kink = f"{kinks}[lesser({j}, len({kinks}))] - {origin}"
        end = f"{b} = {width} if {j} > len({kinks}) else lesser(greater({kink}, 0), {width})"
        piece = [f"{a} = {b}", end, f"if {b} > {a}:", *indent(loop(f"{a} + ", f"({b} - {a})"))]
        return [
            f"{name} = 0",
            f"{b} = 0",
            repr("In pieces, from sample to sample"),
            f"for {j} in upto(len({kinks}) + 1):",
            *indent(piece),
        ]

    def root(self, node: Node, name: str) -> list[str]:
        k, low, high, gap, first = map(self.namer.fresh, ("k", "low", "high", "residual", "at_low"))
        lines, value = self.body(node, name)
        step = [
            f"{name} = {low} if {k} == 1 else {high} if {k} == 2 else ({low} + {high}) / 2",
            *lines,
            f"{gap} = {value}",
            f"if {k} == 1:",
            f"    {first} = {gap}",
            # There is no root if the residual is NaN, or has one sign at both ends.
            f"if {gap} != {gap} or ({k} == 2 and {gap} * {first} > 0):",
            f"    {name} = nan",
            "    break",
            # It is found when the residual is zero, or no double lies between the ends.
            f"if {gap} == 0 or ({k} > 2 and ({name} == {low} or {name} == {high})):",
            "    break",
            f"if {gap} * {first} > 0:",
            f"    {low} = {name}",
            "else:",
            f"    {high} = {name}",
        ]
        ends = [f"{low} = {self.expression(node.args[2])}", f"{high} = {self.expression(node.args[3])}", f"{first} = 0"]
        return [*ends, repr("By bisection, after trying both ends"), f"for {k} in upto(200):", *indent(step)]

    def guards(self, refusal: str) -> list[str]:
        """The statements that refuse impossible input."""
        lines = []
        for symbol, node in self.program.inputs.items():
            name, meaning = self.names[node], symbol.meaning
            if meaning.axis:
                lines += self.guard_samples(name, meaning, refusal)
            else:
                lines += _unless(_possible(name, meaning), refusal)
        return lines

    def guard_samples(self, name: str, meaning: Meaning, refusal: str) -> list[str]:
        """Abscissae must rise, and other samples must be as many as their abscissae."""
        inputs = self.program.inputs
        axis = next(self.names[inputs[symbol]] for symbol in inputs if symbol.meaning.argument == meaning.axis)
        i = self.namer.fresh("i")
        each = _possible(f"{name}[{i}]", meaning)
        if name == axis:
            wrong_size = f"len({name}) < {meaning.fewest}"
            each += f" and ({i} == 1 or {name}[{i}] > {name}[greater({i} - 1, 1)])"
        else:
            wrong_size = f"len({name}) != len({axis})"
        size_check = [f"if {wrong_size}:", f"    return {refusal}"]
        return [*size_check, f"for {i} in upto(len({name})):", *indent(_unless(each, refusal))]

    def function(self, name: str, result: Node | None, conditions: Sequence[Node]) -> ast.FunctionDef:
        """For possible input that meets the conditions, it gives `result` or 1; for any other, NaN or 0."""
        refusal = "nan" if result else "0"
        lines = [*self.guards(refusal), *self.region(self.schedule.top)]
        for condition in conditions:
            lines += _unless(self.expression(condition), refusal)
        if result is None:
            lines.append("return 1")
        elif is_condition(result):
            lines.append(f"return 1 if {self.expression(result)} else 0")
        else:
            lines.append(f"return {self.expression(result)}")
        parameters = [
            f"{self.names[node]}: list" if symbol.meaning.axis else self.names[node]
            for symbol, node in self.program.inputs.items()
        ]
        source = "\n".join([f"def {name}({', '.join(parameters)}):", *indent([*self.tables, *lines])])
        (function,) = ast.parse(source).body
        assert isinstance(function, ast.FunctionDef)
        return function


def result_function(program: Program, name: str, reserved: Iterable[str]) -> tuple[ast.FunctionDef, dict[str, Grid]]:
    """The method as a function, and the maps that it reads. No variable gets a `reserved` name."""
    required = [node for limit, node in program.limits if limit.hard]
    printer = PlainPrinter(program, [program.result, *required], [name, *reserved])
    return printer.function(name, program.result, required), printer.grids


def range_function(program: Program, name: str, reserved: Iterable[str]) -> ast.FunctionDef:
    """The function that tells whether input is inside the ranges."""
    conditions = [node for _, node in program.limits]
    return PlainPrinter(program, conditions, [name, *reserved]).function(name, None, conditions)
