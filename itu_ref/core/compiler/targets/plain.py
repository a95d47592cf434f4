"""A graph as plain statements, which the printers of other languages translate and Numba compiles.

They are a subset of Python: every variable is a double, `for k in upto(n)` counts from 1, and so do the indices of a
`list`. A string that stands alone is a comment on the statement after it.
"""

import ast
import sys
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import cache
from importlib import resources

from ...errors import InputError
from ...notation.symbols import Meaning
from ...records import Grid
from ..graph import BINDERS, Node
from ..lower import Program
from ..schedule import Region, Schedule
from .naming import Namer, is_condition, worth_naming
from .printer import indent

_RENAMED = {"max": "greater", "min": "lesser"}
_RESERVED = """
    abs acos asin atan atan2 cos cosh exp floor gamma log log10 pi inf nan sin sinh sqrt tan upto len pow fabs int
    if in is as do or and not end for case lambda var let new real size merge result choose power main
    evaluate drive in_range only_real numel nint otherwise erfc expm1 function return while switch default y0 y1 j0 j1
"""


@cache
def helpers() -> dict[str, ast.FunctionDef]:
    source = resources.files(f"{__package__.rpartition('.')[0]}.primitives").joinpath("portable.txt").read_text("utf-8")
    return {node.name: node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef)}


def with_helpers(functions: Sequence[ast.FunctionDef], native: Collection[str]) -> list[ast.FunctionDef]:
    """Those that these call, and the language lacks, each before its first use."""
    needed: set[str] = set()
    pending = list(functions)
    while pending:
        called = {
            n.func.id for n in ast.walk(pending.pop()) if isinstance(n, ast.Call) and isinstance(n.func, ast.Name)
        }
        fresh = called & helpers().keys() - needed - set(native)
        needed |= fresh
        pending += [helpers()[name] for name in fresh]
    return [helper for name, helper in helpers().items() if name in needed]


def number(value: Fraction) -> str:
    """Its decimals if they are few, and otherwise a ratio if that is short."""
    text = repr(float(value)).removesuffix(".0")
    is_ratio = Fraction(text) != value and value.denominator < 10**6 and abs(value.numerator) < 10**9
    return f"({value.numerator} / {value.denominator})" if is_ratio else f"({text})"


def _possible(name: str, meaning: Meaning) -> str:
    low, high = meaning.interval.low, meaning.interval.high

    def side(end: float, outward: int, strict: str, lax: str) -> str:
        if abs(end) == sys.float_info.max:
            return f"{name} {strict} {'-' * (outward < 0)}inf"
        return f"{name} {lax} {end!r}" if round(end, 6) == end else f"{name} {strict} {round(end, 6)!r}"

    whole = [f"{name} == floor({name})"] * bool(meaning.whole or meaning.choices)
    return " and ".join([side(low, -1, ">", ">="), side(high, 1, "<", "<="), *whole])


class PlainPrinter:
    """Writes one function of a program's inputs. `grids` gets the maps that it reads, by their names."""

    def __init__(self, program: Program, outputs: Sequence[Node], reserved: Iterable[str] = ()) -> None:
        self.program, self.schedule = program, Schedule(outputs)
        self.namer = Namer([*_RESERVED.split(), *helpers(), *reserved])
        self.names = {node: self.namer.fresh(symbol.name) for symbol, node in program.inputs.items()}
        self.wanted = worth_naming(program, outputs)
        self.tables: list[str] = []
        self.grids: dict[str, Grid] = {}

    def expression(self, node: Node) -> str:
        if node in self.names:
            return self.names[node]
        if node.op in ("const", "name"):
            return number(node.data) if node.op == "const" else node.data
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
        return "(" + {"&": " and ", "|": " or "}.get(node.data, f" {node.data} ").join(args) + ")"

    def product(self, node: Node) -> tuple[int, str]:
        """Its sign, and the rest. A constant comes first, or as a divisor if it was printed as one."""
        scale = next(
            (factor.data**sign for factor, sign in node.signed if factor.is_const() and factor.data), Fraction(1)
        )
        factors = [(self.expression(n), sign) for n, sign in node.signed if not (n.is_const() and n.data)]
        size = abs(scale)
        is_divisor = len(repr(float(1 / size))) < 12 < len(repr(float(size)))
        factors = [(number(1 / size), -1), *factors] if is_divisor else [(number(size), 1)] * (size != 1) + factors
        above = " * ".join(text for text, sign in factors if sign > 0) or "1"
        return 1 if scale > 0 else -1, above + "".join(f" / {text}" for text, sign in factors if sign < 0)

    def arithmetic(self, node: Node) -> str:
        text = ""
        terms = (
            [(node, 1)] if node.op == "mul" else sorted(node.signed, key=lambda term: (-term[1], term[0].is_const()))
        )
        for term, sign in terms:
            own, rest = (
                self.product(term) if term.op == "mul" and term not in self.names else (1, self.expression(term))
            )
            text += ({1: " + ", -1: " - "} if text else {1: "", -1: "-"})[sign * own] + rest
        return f"({text})"

    def call(self, node: Node, args: list[str]) -> str:
        if node.data in ("count", "interp"):
            count = f"len({args[node.data == 'interp']})"
            return count if node.data == "count" else f"interp({', '.join([*args[:3], count, *args[3:]])})"
        if node.data in ("index", "decimals"):
            return args[0]
        if node.data in ("uppergamma", "impulses"):
            raise InputError(f"This needs {node.data}, which is not written out for other languages.")
        forms = {"item": "{}[{}]", "pow": "({} ** {})"}
        return (
            forms[node.data].format(*args)
            if node.data in forms
            else f"{_RENAMED.get(node.data, node.data)}({', '.join(args)})"
        )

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
            condition, *values = map(self.expression, node.args)
            first, second = (
                indent([*lines, f"{name} = {value}"]) for lines, value in zip(branches, values, strict=True)
            )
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
        k, u = self.namer.fresh("k"), self.namer.fresh("u")
        lines, value = self.body(node, u)
        width, *pieces = map(self.expression, node.args[2:])
        rule, count = ("far_", 545) if node.data == "decaying" else ("", 449)

        def loop(start: str, length: str) -> list[str]:
            total = f"{name} = {name} + {length} * {rule}weight({k}) * {value}"
            return [f"for {k} in upto({count}):", *indent([f"{u} = {start}{length} * {rule}node({k})", *lines, total])]

        if not pieces:
            return [f"{name} = 0", *loop("", width)]
        (origin, kinks), (j, a, b) = pieces, map(self.namer.fresh, ("j", "start", "finish"))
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
            f"{name} = {low} if {k} == 1 else {high} if {k} == 2 else ({low} + {high}) / 2", *lines, f"{gap} = {value}",
            f"if {k} == 1:", f"    {first} = {gap}",
            f"if {gap} != {gap} or ({k} == 2 and {gap} * {first} > 0):", f"    {name} = nan", "    break",
            f"if {gap} == 0 or ({k} > 2 and ({name} == {low} or {name} == {high})):", "    break",
            f"if {gap} * {first} > 0:", f"    {low} = {name}", "else:", f"    {high} = {name}",
        ]  # fmt: skip
        ends = [f"{low} = {self.expression(node.args[2])}", f"{high} = {self.expression(node.args[3])}", f"{first} = 0"]
        return [*ends, repr("By bisection, after trying both ends"), f"for {k} in upto(200):", *indent(step)]

    def guards(self, refusal: str) -> list[str]:
        lines = []
        for symbol, node in self.program.inputs.items():
            name, meaning = self.names[node], symbol.meaning
            if not meaning.axis:
                lines += [f"if not ({_possible(name, meaning)}):", f"    return {refusal}"]
                continue
            axis = next(self.names[n] for v, n in self.program.inputs.items() if v.meaning.argument == meaning.axis)
            i = self.namer.fresh("i")
            size = f"< {meaning.fewest}" if name == axis else f"!= len({axis})"
            rising = f" and ({i} == 1 or {name}[{i}] > {name}[greater({i} - 1, 1)])" * (name == axis)
            lines += [f"if len({name}) {size}:", f"    return {refusal}"]
            check = [f"if not ({_possible(f'{name}[{i}]', meaning)}{rising}):", f"    return {refusal}"]
            lines += [f"for {i} in upto(len({name})):", *indent(check)]
        return lines

    def function(self, name: str, result: Node | None, conditions: Sequence[Node]) -> ast.FunctionDef:
        """For possible input that meets the conditions, it gives `result` or 1; for any other, NaN or 0."""
        refusal = "nan" if result else "0"
        lines = [*self.guards(refusal), *self.region(self.schedule.top)]
        for condition in conditions:
            lines += [f"if not {self.expression(condition)}:", f"    return {refusal}"]
        value = self.expression(result) if result else "1"
        lines.append(f"return 1 if {value} else 0" if result and is_condition(result) else f"return {value}")
        parameters = (self.names[node] + ": list" * bool(v.meaning.axis) for v, node in self.program.inputs.items())
        source = "\n".join([f"def {name}({', '.join(parameters)}):", *indent([*self.tables, *lines])])
        (function,) = ast.parse(source).body
        assert isinstance(function, ast.FunctionDef)
        return function


def result_function(program: Program, name: str) -> tuple[ast.FunctionDef, dict[str, Grid]]:
    required = [node for limit, node in program.limits if limit.hard]
    printer = PlainPrinter(program, [program.result, *required], [name, f"{name}_in_range"])
    return printer.function(name, program.result, required), printer.grids


def range_function(program: Program, name: str) -> ast.FunctionDef:
    conditions = [node for _, node in program.limits]
    return PlainPrinter(program, conditions, [name, f"{name}_in_range"]).function(f"{name}_in_range", None, conditions)
