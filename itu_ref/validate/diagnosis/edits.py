"""The small edits by which a formula is mistyped. They are made in its text, so that each can be shown."""

import ast
import re
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from itertools import combinations
from typing import NamedTuple

from ..arithmetic import parsed

Span = tuple[int, int]
Change = tuple[int, int, str]  # a span of the text, and what is put there

MAX_PARTS = 24  # of one formula, that may be mixed up
_FAMILIES = (
    ("sind", "cosd", "tand", "secd"), ("sin", "cos", "tan"), ("atand", "acosd"), ("atan", "asin", "acos", "tan"),
    ("atand", "tand"), ("max", "min"), ("ln", "log10", "exp", "sqrt"), ("Q", "Qinv"),
)  # fmt: skip
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_ORDERS = {"<": (">", ">="), "<=": (">", ">="), ">": ("<", "<="), ">=": ("<", "<=")}
# For each function whose arguments are structure: those of them that an edit may touch.
_STRUCTURE = {
    "integral": (0, 2, 3), "sum": (0,), "root": (0,), "scale": (), "count": (), "impulses": (), "diff": (),
    "interp": (0,), "interp_logx": (0,), "interp_logy": (0,), "interp_loglog": (0,),
}  # fmt: skip


class Kind(StrEnum):
    """What sort of guess it is. Of two that give the same numbers, the earlier here is the likelier."""

    EDITION = "edition"
    READING = "reading"
    VARIANT = "variant"
    IGNORED = "ignored"
    BOUNDARY = "boundary"
    ABS = "abs"
    LOG = "log"
    BRANCH = "branch"
    UNIT = "unit"
    ARGUMENT = "argument"
    SIGN = "sign"
    TERM = "term"
    VANISHES = "vanishes"
    CLAMP = "clamp"
    FACTOR = "factor"
    OFFSET = "offset"
    CONSTANT = "constant"
    CONDITION = "condition"
    FORMULA = "formula"
    PAIR = "pair"
    PRECISION = "precision"


class Edit(NamedTuple):
    what: str  # in words; `{}` stands for a number that is to be found
    changes: tuple[Change, ...]
    rank: float = 0  # among edits of one kind that give the same numbers, the lower is the likelier
    kind: Kind = Kind.FORMULA
    subject: str = ""
    part: str = ""  # the text around it. Code works a recurring part out once, so there the slip recurs too
    number: float | None = None  # the printed number that FREE replaces

    def applied(self, text: str, marks: str = "") -> str:
        """The edited text, with each change between the two `marks`."""
        for start, end, new in sorted(self.changes, reverse=True):
            text = text[:start] + marks[:1] + new + marks[1:] + text[end:]
        return text

    def joined(self, other: "Edit") -> "Edit":
        """Both at once. Where they overlap, this one."""
        apart = (
            new for new in other.changes if all(new[1] <= start or end <= new[0] for start, end, _ in self.changes)
        )
        return self._replace(changes=(*self.changes, *apart))

    def marked(self, text: str) -> tuple[str, str]:
        """The text before and after, with the difference marked in both."""
        same = Edit("", tuple((start, end, text[start:end]) for start, end, _ in self.changes))
        return same.applied(text, "«»").replace("«»", ""), self.applied(text, "«»")


def span(node: ast.expr) -> Span:
    return node.col_offset, node.end_col_offset or 0


def called(node: ast.expr) -> str:
    """The function's name, if it is a call."""
    return node.func.id if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else ""


def parts(node: ast.expr) -> Iterator[ast.expr]:
    """The nodes that an edit may touch: not units, indices, choices, or the variable of a loop."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return
    yield node
    if isinstance(node, ast.Call):
        children: Iterable[ast.AST] = [node.args[at] for at in _STRUCTURE.get(called(node), range(len(node.args)))]
    else:
        children = () if isinstance(node, ast.Subscript) else ast.iter_child_nodes(node)
    for child in children:
        yield from parts(child) if isinstance(child, ast.expr) else ()


def is_number(node: ast.expr) -> bool:
    return isinstance(node.value if isinstance(node, ast.Subscript) else node, ast.Constant)


class Editor:
    """`symbols` has the unit of each name that the formula could have used."""

    def __init__(self, text: str, symbols: Mapping[str, str]) -> None:
        self.text, self.symbols = text, symbols
        self.nodes = list(parts(parsed(text)))
        self.parent = {child: node for node in self.nodes for child in ast.iter_child_nodes(node)}

    def source(self, node: ast.expr) -> str:
        return self.text[slice(*span(node))]

    def whole(self, node: ast.expr) -> str:
        """Its text, safe to stand as an operand."""
        is_atom = isinstance(node, ast.Name | ast.Call | ast.Constant | ast.Subscript)
        return self.source(node) if is_atom else f"({self.source(node)})"

    def put(self, node: ast.expr, new: str, what: str, rank: float = 0, kind: Kind = Kind.FORMULA) -> Edit:
        return Edit(what, ((*span(node), new),), rank, kind)

    def in_a_condition(self, node: ast.expr) -> bool:
        return node in self.parent and (
            isinstance(self.parent[node], ast.Compare) or self.in_a_condition(self.parent[node])
        )

    def between(self, left: ast.expr, right: ast.expr) -> Span:
        """Where the operator stands."""
        found = re.compile(r"[-+*/<>=]+|and|or").search(self.text, span(left)[1], span(right)[0])
        return found.span() if found else (0, 0)

    def edits(self) -> Iterator[Edit]:
        for node in self.nodes:
            if not isinstance(node, ast.Tuple | ast.Compare | ast.BoolOp):
                around = self.parent.get(node, node) if isinstance(node, ast.Name) else node
                yield from (edit._replace(part=self.source(around)) for edit in self.in_value(node))
        yield from self.powers_as_products()
        yield from self.swaps()
        yield from self.brackets()

    def powers_as_products(self) -> Iterator[Edit]:
        """Text that has been through Markdown loses one star of each two."""
        changes = tuple((*found.span(), "*") for found in re.finditer(r"\*\*", self.text))
        if len(changes) > 1:
            yield Edit("* is used for ** throughout", changes)

    def in_value(self, node: ast.expr) -> Iterator[Edit]:
        source, whole = self.source(node), self.whole(node)
        if isinstance(node, ast.BinOp):
            yield from self.in_operation(node)
        elif isinstance(node, ast.Call):
            yield from self.in_call(node, called(node))
        elif isinstance(node, ast.UnaryOp):
            yield self.put(node, self.whole(node.operand), "A minus sign is lost")
        elif isinstance(node, ast.Name) and source in self.symbols:
            for other in (name for name in self.symbols if name != source):
                yield self.put(node, other, f"{other} is used for {source}", 1)
            if self.symbols[source] == "deg":
                yield self.put(
                    node, f"(90[deg] - {source})", f"The complement of {source} is used, such as a zenith angle"
                )
        if source not in ("0", "1") and not source.startswith("cases("):
            yield self.put(node, f"({whole}**2)", "A square is added", 2)
            yield self.put(node, f"sqrt({source})", "A root is added", 2)
            yield self.put(node, f"(-{whole})", "A sign is changed", 2)

    def in_operation(self, node: ast.BinOp) -> Iterator[Edit]:
        sign, left, right = _SIGNS[type(node.op)], self.whole(node.left), self.whole(node.right)
        for other in (other for other in _SIGNS.values() if other != sign):
            what = f"{other} is used for {sign}"
            yield Edit(what, ((*self.between(node.left, node.right), other),))
            if sign in "+-" or other not in "*/" or sign == "**":  # as where each operand is worked out first
                yield self.put(node, f"({left} {other} {right})", what, 1)
        if sign in ("-", "/", "**"):
            yield self.put(node, f"({right} {sign} {left})", f"The two sides of {sign} are swapped")
        lost = {"**": "A power", "*": "A factor", "/": "A divisor"}.get(sign, "A term")
        if (sign, right) == ("**", "2"):
            lost = "A square"
        yield self.put(node, left, f"{lost} is lost")
        if sign in "+*":
            yield self.put(node, right, f"{lost} is lost")
        if sign == "**" and isinstance(node.right, ast.BinOp):
            yield self.put(node, f"({left}**{self.source(node.right)})", "The exponent has lost its brackets", -1)
        for name in ("ln", "log10", "exp") if sign == "**" and right in ("0.5", "(1/2)") else ():
            yield self.put(node, f"{name}({self.source(node.left)})", f"{name} is used for a root")
        for power in ("2", "3", "4", "(1/2)", f"(1/{right})") if sign == "**" else ():
            yield self.put(node.right, power, "The exponent is another")

    def in_call(self, node: ast.Call, name: str) -> Iterator[Edit]:
        start = node.col_offset
        if name == "cases":
            return
        for other in dict.fromkeys(o for family in _FAMILIES if name in family for o in family if o != name):
            yield Edit(f"{other} is used for {name}", ((start, start + len(name), other),))
        if name in _FAMILIES[0]:
            yield self.put(node, f"({self.whole(node.args[0])}*scale(rad/deg))", f"{name} is lost")
        if name in _FAMILIES[2]:
            yield self.put(node, f"({self.whole(node.args[0])}*scale(deg/rad))", f"{name} is lost")
        if name == "exp":
            yield self.put(node, f"(10**{self.whole(node.args[0])})", "A power of 10 is used for exp")
        if name == "sqrt":
            yield self.put(node, f"({self.whole(node.args[0])}**2)", "A square is used for a root")
        if name not in _STRUCTURE:
            for argument in node.args if len(node.args) == 1 or name in ("max", "min") else ():
                yield self.put(node, self.whole(argument), f"{'A root' if name == 'sqrt' else name} is lost")
            for a, b in combinations(node.args, 2):
                yield Edit(
                    f"Two arguments of {name} are swapped", ((*span(a), self.source(b)), (*span(b), self.source(a)))
                )

    def in_condition(self, node: ast.Compare | ast.BoolOp) -> Iterator[Edit]:
        sides = node.values if isinstance(node, ast.BoolOp) else [node.left, *node.comparators]
        for left, right in zip(sides, sides[1:], strict=False):
            start, end = self.between(left, right)
            sign = self.text[start:end]
            for other in {"and": ("or",), "or": ("and",), **_ORDERS}.get(sign, ()):
                yield Edit(f"{other} is used for {sign}", ((start, end, other),))

    def swaps(self) -> Iterator[Edit]:
        """Two coefficients or two variables in each other's places; or one variable for another throughout."""
        numbers = [node for node in self.nodes if is_number(node)]
        places = {name: [n for n in self.nodes if self.source(n) == name] for name in self.symbols}
        places = {name: nodes for name, nodes in places.items() if nodes}
        for a, b in combinations(numbers, 2):
            if self.source(a) != self.source(b):
                what = f"{self.source(a)} and {self.source(b)} are swapped"
                yield Edit(what, ((*span(a), self.source(b)), (*span(b), self.source(a))), 1)
        for x, y in combinations(places, 2):
            changes = [(*span(node), new) for old, new in ((x, y), (y, x)) for node in places[old]]
            yield Edit(f"{x} and {y} are swapped", tuple(changes), 1)

    def mix_ups(self) -> Iterator[Edit]:
        """Code holds parts of a formula in variables, so any part may stand for another, or change places with it."""
        values = [
            n for n in self.nodes if isinstance(n, ast.Name | ast.BinOp | ast.Call) and "cases(" not in self.source(n)
        ]
        values = sorted(values, key=lambda node: len(self.source(node)))[:MAX_PARTS]
        others = list(dict.fromkeys([*map(self.whole, values), *self.symbols]))
        for node in (node for node in values if node in self.parent):  # an input for the whole is no slip
            for other in (other for other in others if other != self.whole(node)):
                edit = self.put(node, other, f"{other} is used for {self.source(node)}", 3)
                yield edit._replace(part=self.source(node))
        for a, b in combinations(values, 2):
            if (span(a)[1] <= span(b)[0] or span(b)[1] <= span(a)[0]) and self.source(a) != self.source(b):
                what = f"{self.source(a)} and {self.source(b)} are swapped"
                yield Edit(what, ((*span(a), self.whole(b)), (*span(b), self.whole(a))), 3)

    def has_comma(self, *ends: int) -> bool:
        """Whether a comma stands open in that stretch. A bracket that crossed it would change a call's arguments."""
        text, count = self.text[min(ends) : max(ends)], 1
        while count:
            text, count = re.subn(r"\([^()]*\)", "", text)
        return "," in text

    def brackets(self) -> Iterator[Edit]:
        """A bracket lost, added, or with one end moved. Those that leave no formula are dropped by the parser."""
        values = [node for node in self.nodes if not isinstance(node, ast.Tuple | ast.Compare | ast.BoolOp)]
        operations = [node for node in values if isinstance(node, ast.BinOp)]
        gaps = [self.between(node.left, node.right) for node in operations]
        ends = sorted({len(self.text), *(len(self.text[:start].rstrip()) for start, _ in gaps)})
        starts = sorted({0, *(len(self.text) - len(self.text[end:].lstrip()) for _, end in gaps)})
        pairs, opened = [], []
        for match in re.finditer(r"\[.*?\]|[()]", self.text):
            if match[0] == "(":
                opened.append(match.start())
            elif match[0] == ")":
                pairs.append((opened.pop(), match.start()))
        ends = sorted({*ends, *(right for _, right in pairs), *(m.start() for m in re.finditer(",", self.text))})
        starts = sorted({*starts, *(left + 1 for left, _ in pairs)})
        for left, right in (pair for pair in pairs if not self.text[: pair[0]].endswith(("scale", "count"))):
            is_call = left > 0 and (self.text[left - 1].isalnum() or self.text[left - 1] == "_")
            if not is_call and self.has_comma(left + 1, right):  # a branch and its condition
                continue
            for end in sorted(ends, key=lambda end: abs(end - right))[:8]:
                if end > left and end not in (right, right + 1) and not self.has_comma(right + 1, end):
                    yield Edit("A bracket is moved", ((right, right + 1, ""), (end, end, ")")))
            if not is_call:
                yield Edit("A bracket is lost", ((left, left + 1, ""), (right, right + 1, "")))
            for start in () if is_call else sorted(starts, key=lambda start: abs(start - left))[:6]:
                if start < right and start not in (left, left + 1) and not self.has_comma(left + 1, start):
                    yield Edit("A bracket is moved", ((left, left + 1, ""), (start, start, "(")))
        for start in starts:
            for end in [
                end
                for end in ends
                if end > start and self.text[start:end].count("(") == self.text[start:end].count(")")
            ][1:4]:
                if not self.has_comma(start, end):
                    yield Edit("A bracket is added", ((start, start, "("), (end, end, ")")), 1)
