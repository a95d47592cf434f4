"""What the printers of other languages share: they translate the compiler's plain statements."""

import ast
import re
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import ClassVar

from ..core.notation.symbols import Meaning

WIDTH = 110
_OPERATORS: dict[type, tuple[str, int]] = {
    ast.Or: ("||", 2), ast.And: ("&&", 3), ast.Eq: ("==", 4), ast.NotEq: ("!=", 4), ast.Lt: ("<", 4),
    ast.LtE: ("<=", 4), ast.Gt: (">", 4), ast.GtE: (">=", 4), ast.Add: ("+", 5), ast.Sub: ("-", 5),
    ast.Mult: ("*", 6), ast.Div: ("/", 6),
}  # fmt: skip
CHOICE, SIGN, ATOM = 1, 5, 9  # how tightly each binds. Fortran's sign is as weak as its sum
Printed = tuple[str, int]


def indent(lines: Iterable[str]) -> list[str]:
    return [f"    {line}" if line else "" for line in lines]


def parameters(function: ast.FunctionDef) -> dict[str, bool]:
    """Each one's name, and whether it is a list."""
    return {argument.arg: argument.annotation is not None for argument in function.args.args}


def variables(function: ast.FunctionDef) -> list[str]:
    """The numbers that it assigns, in order."""
    stored = [node for node in ast.walk(function) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]
    names = dict.fromkeys(node.id for node in sorted(stored, key=lambda node: node.lineno))
    return [name for name in names if name not in tables(function)]


def tables(function: ast.FunctionDef) -> dict[str, list[ast.expr]]:
    lists = (node for node in function.body if isinstance(node, ast.Assign))
    return {ast.unparse(node.targets[0]): node.value.elts for node in lists if isinstance(node.value, ast.List)}


class Language(ABC):
    """The defaults are those of the languages with braces."""

    comment: ClassVar[str] = "//"
    continuation: ClassVar[str] = ""
    native: ClassVar[tuple[str, ...]] = ()  # of the portable primitives, those that its library has
    spelling: ClassVar[dict[str, str]] = {}  # of operators, functions and constants
    forms: ClassVar[dict[str, str]] = {
        "assign": "{} = {};", "if": "if ({}) {{", "else": "} else {", "end if": "}", "end for": "}", "break": "break;",
        "for": "for ({0} = 1; {0} <= {1}; {0}++) {{", "return": "return {};",
    }  # fmt: skip

    @abstractmethod
    def file(
        self, header: list[str], own: Sequence[ast.FunctionDef], helpers: Sequence[ast.FunctionDef],
        driven: Sequence[Meaning] | None,
    ) -> list[str]:  # fmt: skip
        """`own` are the method and its companion. With `driven`, its arguments, there is a driver."""

    def spelt(self, word: str) -> str:
        return self.spelling.get(word, word)

    def number(self, value: float) -> str:
        return repr(value).removesuffix(".0")

    def bound(self, node: ast.expr, least: int) -> str:
        text, strength = self.visit(node)
        return text if strength >= least else f"({text})"

    def text(self, node: ast.expr) -> str:
        return self.visit(node)[0]

    def choice(self, condition: ast.expr, then: ast.expr, otherwise: ast.expr) -> Printed:
        return f"{self.bound(condition, CHOICE + 1)} ? {self.bound(then, CHOICE + 1)} : {self.text(otherwise)}", CHOICE

    def call(self, name: str, arguments: Sequence[ast.expr]) -> str:
        return f"{self.spelt(name)}({', '.join(map(self.text, arguments))})"

    def item(self, name: str, index: ast.expr) -> str:
        return f"{name}[{self.bound(index, SIGN)} - 1]"

    def visit(self, node: ast.expr) -> Printed:
        match node:
            case ast.Constant(value=int() | float() as value):
                return self.number(float(value) + 0.0), ATOM
            case ast.Name():
                return self.spelt(node.id), ATOM
            case ast.UnaryOp(op=ast.USub()):
                return f"-{self.bound(node.operand, SIGN + 1)}", SIGN
            case ast.UnaryOp():
                return f"{self.spelt('!')}{self.bound(node.operand, ATOM)}", 4
            case ast.BinOp(op=ast.Pow()):
                return self.call("pow", [node.left, node.right]), ATOM
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
                sign, strength = _OPERATORS[type(op)]
                is_signed = isinstance(left, ast.UnaryOp)  # a leading sign needs no brackets
                first = self.bound(left, SIGN if is_signed else strength)
                return (
                    f"{first} {self.spelt(sign)} {self.bound(right, strength + 1)}",
                    SIGN if is_signed and strength > SIGN else strength,
                )
            case ast.BoolOp():
                sign, strength = _OPERATORS[type(node.op)]
                return f" {self.spelt(sign)} ".join(self.bound(value, 4) for value in node.values), strength
            case ast.IfExp():
                return self.choice(node.test, node.body, node.orelse)
            case ast.Call(ast.Name(name), arguments):
                return self.call(name, arguments), ATOM
            case ast.Subscript(ast.Name(name), index):
                return self.item(name, index), ATOM
        raise TypeError(f"{ast.unparse(node)} is not plain")

    def statement(self, node: ast.stmt) -> list[str]:
        forms = self.forms
        match node:
            case ast.Expr(ast.Constant(value=str() as text)):
                return [f"{self.comment} {text}"]
            case ast.Assign(value=ast.List()):
                return []  # a table is declared
            case ast.Assign([target], value):
                return [forms["assign"].format(self.text(target), self.text(value))]
            case ast.Return(ast.expr() as value):
                return forms["return"].format(self.text(value)).splitlines()
            case ast.If():
                otherwise = [forms["else"], *self.block(node.orelse)] if node.orelse else []
                return [forms["if"].format(self.text(node.test)), *self.block(node.body), *otherwise, forms["end if"]]
            case ast.For(target, ast.Call(args=[count])):
                head = forms["for"].format(self.text(target), self.text(count)).splitlines()
                return [*head, *self.block(node.body), forms["end for"]]
        return [forms["break"]]

    def block(self, body: Sequence[ast.stmt]) -> list[str]:
        return indent(line for node in body for line in self.statement(node))

    def folded(self, line: str) -> list[str]:
        """A long line as several."""
        if len(line) <= WIDTH:
            return [line]
        margin = line[: len(line) - len(line.lstrip())]
        is_comment = line.lstrip().startswith(self.comment)
        rest = margin + (f"{self.comment}   " if is_comment else "    ")
        whole = line if is_comment else re.sub(r"\".*?\"|'.*?'", lambda text: text[0].replace(" ", "\0"), line)
        *first, last = textwrap.wrap(
            whole, WIDTH, subsequent_indent=rest, break_long_words=False, break_on_hyphens=False
        )
        parts = [*(part + self.continuation * (not is_comment) for part in first), last]
        return [part.replace("\0", " ") for part in parts]
