"""Find what is wrong with a typed formula, and where, before the parser sees it. Nothing is executed."""

import ast
import re
from collections.abc import Collection, Mapping

from ..core.errors import InputError, nearest
from ..core.notation.parse import FUNCTIONS
from ..core.notation.units import parse_unit

MAX_LENGTH = 2000
MAX_DEPTH = 60
_LITERAL = re.compile(r"(\d{1,40}\.?\d{0,40}|\.\d{1,40})(e[-+]?[0-2]?\d{1,2})?")
_OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow)
_ARITIES = {
    **{name: 1 for name in FUNCTIONS if name not in ("gamma", "lowergamma", "uppergamma", "diff", "impulses")},
    **dict.fromkeys(("max", "min", "atan2"), 2),
    **{name: 3 for name in FUNCTIONS if name.startswith("interp") or name == "Q2"},
    **dict.fromkeys(("integral", "sum", "root"), 4),
    **{"sqrt": 1, "scale": 1, "impulses": 3},
}
_REMEDIES = {"log": " Write ln or log10.", "pow": " Write a power with **."}


class Misplaced(InputError):
    """A mistake, at an offset into the formula."""

    def __init__(self, cause: str, offset: int) -> None:
        super().__init__(cause)
        self.offset = offset


class Proofreader:
    def __init__(self, text: str, symbols: Collection[str], functions: Mapping[str, int]) -> None:
        self.text, self.symbols, self.arities = text, {*symbols, "pi", "oo", "nan"}, _ARITIES | dict(functions)
        self.used: set[str] = set()

    def read(self) -> set[str]:
        """The symbols that the formula uses."""
        if len(self.text) > MAX_LENGTH:
            raise Misplaced(f"it is longer than {MAX_LENGTH} characters; split it into new equations.", 0)
        if stray := re.search(r"[^ -~]|[\^#]", self.text):
            remedy = "write a power with **" if stray[0] == "^" else "write symbols as `itu-ref show` does, in ASCII"
            raise Misplaced(f"{stray[0]!r} is not of the notation: {remedy}.", stray.start())
        try:
            tree = ast.parse(self.text, mode="eval").body
        except SyntaxError as error:
            cause = error.msg if "(" in error.msg or ")" in error.msg else "an operator or an operand is missing"
            raise Misplaced(f"{cause}.", (error.offset or len(self.text) + 1) - 1) from None
        except (RecursionError, MemoryError):
            raise Misplaced("it is nested too deeply.", 0) from None
        self.visit(tree, 0)
        return self.used

    def unit(self, node: ast.expr) -> None:
        try:
            parse_unit(self.text[node.col_offset : node.end_col_offset])
        except InputError as error:
            raise Misplaced(str(error), node.col_offset) from None

    def visit(self, node: ast.expr, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise Misplaced("it is nested too deeply; split it into new equations.", node.col_offset)
        for part in self.parts(node):
            self.visit(part, depth + 1)

    def parts(self, node: ast.expr) -> list[ast.expr]:
        source, at = self.text[node.col_offset : node.end_col_offset], node.col_offset
        match node:
            case ast.Constant() if _LITERAL.fullmatch(source):
                return []
            case ast.Constant():
                raise Misplaced(f"{source} is not a plain number, such as 0.5 or 1.2e-3.", at)
            case ast.Name(id=name) if name in self.symbols:
                self.used.add(name)
                return []
            case ast.Name(id=name):
                hint = nearest(name, self.symbols) or " Declare it under [symbols]."
                raise Misplaced(f"{name} is no symbol of this part of the Recommendation.{hint}", at)
            case ast.Subscript(value=ast.Constant()):
                self.unit(node.slice)
                return [node.value]
            case ast.Subscript(value=ast.Name()):
                return [node.value, node.slice]
            case ast.UnaryOp(op=ast.USub()):
                return [node.operand]
            case ast.BinOp() if isinstance(node.op, _OPERATORS):
                return [node.left, node.right]
            case ast.BoolOp():
                return node.values
            case ast.Compare() if all(isinstance(op, ast.Lt | ast.LtE | ast.Gt | ast.GtE | ast.Eq) for op in node.ops):
                return [node.left, *(c for c in node.comparators if not isinstance(getattr(c, "value", 0), str))]
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self.arguments(name, node)
        raise Misplaced(f"{source} is not of the notation.", at)

    def arguments(self, name: str, call: ast.Call) -> list[ast.expr]:
        if name == "cases":
            pairs = [a for a in call.args if isinstance(a, ast.Tuple) and len(a.elts) == 2]
            if not pairs or pairs != call.args[: len(pairs)] or len(call.args) > len(pairs) + 1:
                raise Misplaced("write cases((value, condition), ..., otherwise).", call.col_offset)
            return [*(part for pair in pairs for part in pair.elts), *call.args[len(pairs) :]]
        if name not in self.arities:
            hint = " To multiply, write *." if name in self.symbols else nearest(name, self.arities)
            raise Misplaced(f"{name} is no function.{_REMEDIES.get(name, hint)}", call.col_offset)
        if len(call.args) != self.arities[name]:
            raise Misplaced(f"{name} takes {self.arities[name]}, not {len(call.args)} arguments.", call.col_offset)
        if name == "scale":
            self.unit(call.args[0])
        return [] if name == "scale" else call.args
