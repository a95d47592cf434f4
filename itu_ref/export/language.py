"""What the printers of other languages share: they translate the compiler's plain statements."""

import ast
import re
import textwrap
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import partial
from typing import ClassVar, NamedTuple

from ..core.notation.symbols import Meaning

WIDTH = 110
_OPERATORS: dict[type, tuple[str, int]] = {
    ast.Or: ("||", 2), ast.And: ("&&", 3), ast.Eq: ("==", 4), ast.NotEq: ("!=", 4), ast.Lt: ("<", 4),
    ast.LtE: ("<=", 4), ast.Gt: (">", 4), ast.GtE: (">=", 4), ast.Add: ("+", 5), ast.Sub: ("-", 5),
    ast.Mult: ("*", 6), ast.Div: ("/", 6),
}  # fmt: skip
CHOICE, COMPARISON, SIGN, ATOM = 1, 4, 5, 9  # how tightly each binds. Fortran's sign is as weak as its sum
Printed = tuple[str, int]  # an expression, and how tightly it binds


class Contents(NamedTuple):
    """What goes into an exported file, as plain statements."""

    header: list[str]
    method: ast.FunctionDef
    in_range: ast.FunctionDef
    helpers: Sequence[ast.FunctionDef]
    arguments: Sequence[Meaning]
    has_driver: bool


def _ascii(text: str) -> str:
    """Not every compiler takes anything else, even in a comment."""
    text = text.replace("°", " deg").replace("§", "section ")
    text = re.sub("[α-ω]", lambda letter: unicodedata.name(letter[0]).split()[-1].lower(), text)
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()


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
    range_teller: ClassVar[str] = "{}"  # how the header speaks of the function that checks the ranges
    ignores_case: ClassVar[bool] = False
    reserved: ClassVar[Sequence[str]]  # its keywords, and what our code in it relies on: no name may be one of these
    global_names: ClassVar[Sequence[str]] = ()  # a variable may hide one of these, but the function may not
    forms: ClassVar[dict[str, str]] = {
        "assign": "{} = {};", "if": "if ({}) {{", "else": "} else {", "end if": "}", "end for": "}", "break": "break;",
        "for": "for ({0} = 1; {0} <= {1}; {0}++) {{", "return": "return {};",
    }  # fmt: skip

    @abstractmethod
    def file(self, contents: Contents) -> list[str]:
        """The lines of the whole file."""

    def spelt(self, word: str) -> str:
        return self.spelling.get(word, word)

    def number(self, value: float) -> str:
        return repr(value).removesuffix(".0")

    def bound(self, node: ast.expr, least: int) -> str:
        """The expression, in brackets if it binds less tightly than `least`."""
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

    def binary(self, left: ast.expr, operator: ast.AST, right: ast.expr) -> Printed:
        sign, strength = _OPERATORS[type(operator)]
        rest = f"{self.spelt(sign)} {self.bound(right, strength + 1)}"
        if isinstance(left, ast.UnaryOp):  # a leading sign needs no brackets, but then the whole binds no tighter
            return f"{self.bound(left, SIGN)} {rest}", min(strength, SIGN)
        return f"{self.bound(left, strength)} {rest}", strength

    def visit(self, node: ast.expr) -> Printed:
        match node:
            case ast.Constant(value=int() | float() as value):
                return self.number(float(value) + 0.0), ATOM
            case ast.Name():
                return self.spelt(node.id), ATOM
            case ast.UnaryOp(op=ast.USub()):
                return f"-{self.bound(node.operand, SIGN + 1)}", SIGN
            case ast.UnaryOp():
                return f"{self.spelt('!')}{self.bound(node.operand, ATOM)}", COMPARISON
            case ast.BinOp(op=ast.Pow()):
                return self.call("pow", [node.left, node.right]), ATOM
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
                return self.binary(left, op, right)
            case ast.BoolOp():
                sign, strength = _OPERATORS[type(node.op)]
                return f" {self.spelt(sign)} ".join(self.bound(value, COMPARISON) for value in node.values), strength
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
                return [self.commented(text)]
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

    def commented(self, text: str) -> str:
        """One line of comment. It may quote a draft, so nothing in it may end the comment or continue it."""
        text = " ".join(_ascii(text).split()).replace("\\", "/")
        text = re.sub(r"\?(?=\?)", "? ", text)  # to C, ??/ is a backslash
        return f"{self.comment} {text}".rstrip()

    def folded(self, line: str) -> list[str]:
        """A long line as several."""
        if len(line) <= WIDTH:
            return [line]
        margin = line[: len(line) - len(line.lstrip())]
        wrap = partial(textwrap.wrap, width=WIDTH, break_long_words=False, break_on_hyphens=False)
        if line.lstrip().startswith(self.comment):
            return wrap(line, subsequent_indent=f"{margin}{self.comment}   ")
        # Spaces inside quotes are hidden for a moment, so that no string is broken.
        hidden = re.sub(r"\".*?\"|'.*?'", lambda text: text[0].replace(" ", "\0"), line)
        *first, last = (part.replace("\0", " ") for part in wrap(hidden, subsequent_indent=f"{margin}    "))
        return [*(part + self.continuation for part in first), last]
