"""Read the syntax tree of one statement as terms."""

import ast
import operator
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from .expressions import Term, Variable, path_of
from .functions import BOTH, CONSTANTS, OPERATORS, choice, same
from .items import Complex, Items, applied, at_path, is_a_profile, item, joined, key_of, number, steady
from .library import LOOK_UPS, Call, term_of
from .program import SHORT

# What a name stands for: a variable, the term that works it out, or several of those by their keys.
Found = Variable | Term | Mapping[str, Any] | None
_Comprehension = ast.ListComp | ast.GeneratorExp | ast.DictComp
_KEEP_THE_VALUE = ("item", "copy", "astype", "tolist", "flatten", "ravel", "squeeze", "reshape")
_MOST_PASSES = 12 * SHORT  # of all the comprehensions in a statement


def _is_of_numbers(term: Term) -> bool:
    return isinstance(term, Items) and any(inner.number is not None for inner in term.within())


class Reader:
    """`find` tells what a path stands for, and `result` what a function's nth call returned.

    `table` gives the constant at a path whose numbers were not recorded one by one.
    """

    def __init__(
        self,
        find: Callable[[str], Found] = lambda _: None,
        result: Callable[[str, int], Found] = lambda *_: None,
        table: Callable[[str], Term | None] = lambda _: None,
    ) -> None:
        self.find, self.result, self.table = find, result, table
        self.arguments: list[Term] = []  # of the calls of their own functions
        self._calls: Counter[str] = Counter()
        self._bound: dict[str, Term] = {}  # the variables of comprehensions, and MATLAB's `end`
        self._passes = 0

    def term(self, node: ast.AST) -> Term:
        if named := self._named(node):
            return named
        match node:
            case ast.Constant(value=int() | float() as value) if abs(value) < 1e308:
                return Term(node, number=float(value))
            case ast.Constant(value=complex() as value):
                return Complex(node, parts=[number(0), number(value.imag)])
            case ast.Attribute():
                return self._attribute(node)
            case ast.BinOp(op=ast.MatMult()):
                sides = [self.term(node.left), self.term(node.right)]
                return term_of(Call(node, "matmul", sides, {})) or Term(node, None, sides)
            case ast.BinOp(op=ast.Add()) if ast.ListComp in (type(node.left), type(node.right)):  # lists, end to end
                return Items(node, parts=self._each([ast.Starred(node.left), ast.Starred(node.right)]))
            case ast.BinOp():
                return self._applied(node, OPERATORS.get(type(node.op)), [node.left, node.right])
            case ast.UnaryOp():
                return self._applied(node, OPERATORS[type(node.op)], [node.operand])
            case ast.Compare():
                pairs = pairwise([self.term(side) for side in (node.left, *node.comparators)])
                signs = (OPERATORS.get(type(sign)) for sign in node.ops)
                return joined(node, BOTH, [applied(node, sign, pair) for sign, pair in zip(signs, pairs, strict=True)])
            case ast.BoolOp():
                return joined(node, OPERATORS[type(node.op)], [self.term(value) for value in node.values])
            case ast.IfExp():
                return self._applied(node, choice, [node.test, node.body, node.orelse])
            case ast.List() | ast.Tuple():
                return Items(node, parts=self._each(node.elts))
            case ast.Dict():
                keys = [key_of(self.term(key)) if key else None for key in node.keys]
                return Items(node, parts=[self.term(value) for value in node.values], keys=[key or "" for key in keys])
            case ast.ListComp() | ast.GeneratorExp() | ast.DictComp() if unrolled := self._comprehension(node):
                return unrolled
            case ast.Subscript():
                indices = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
                return self._indexed(node, self._whole(node.value), indices)
            case ast.Call():
                return self._call(node)
        return self._applied(node, None, list(ast.iter_child_nodes(node)))

    def _applied(self, node: ast.AST, function: Callable[..., Any] | None, parts: Sequence[ast.AST]) -> Term:
        return applied(node, function, [self.term(part) for part in parts])

    def _each(self, nodes: Sequence[ast.expr]) -> list[Term]:
        terms: list[Term] = []
        for node in nodes:
            term = self.term(node.value if isinstance(node, ast.Starred) else node)
            terms += term.parts if isinstance(node, ast.Starred) and isinstance(term, Items) else [term]
        return terms

    def _named(self, node: ast.AST) -> Term | None:
        if not (path := path_of(node)):
            return None
        if path.partition(".")[0] in self._bound:
            return self._bound.get(path)
        if found := self.find(path):
            return as_a_term(node, found)
        if (name := path.rpartition(".")[2]) in CONSTANTS and not isinstance(node, ast.Subscript):
            return Term(node, number=CONSTANTS[name])
        table = self.table(path)
        if table and table.number is not None:
            return Term(node, number=table.number)
        return table if table and _is_of_numbers(table) else None

    def _whole(self, node: ast.expr) -> Term:
        """Of a long table only samples are recorded, which will not do to look something up."""
        term = self.term(node)
        if isinstance(term, Items) or not is_a_profile(term):
            return term
        table = Reader(table=self.table).term(node)
        return table if isinstance(table, Items) else term

    def _attribute(self, node: ast.Attribute) -> Term:
        if returned := self.result(node.attr, 0):  # a property
            return as_a_term(node, returned)
        holder = self.term(node.value)
        if isinstance(holder, Items) and node.attr == "T":
            rows = [row.parts for row in holder.parts if isinstance(row, Items)]
            return Items(node, parts=[Items(node, parts=row) for row in zip(*rows, strict=False)]) if rows else holder
        if node.attr in ("magnitude", "m", "value") and not holder.is_unknown:  # a quantity's number
            return Term(node, same, [holder])
        return at_path(holder, f".{node.attr}") or Term(node, None, [holder])

    def _indexed(self, node: ast.AST, holder: Term, indices: Sequence[ast.expr]) -> Term:
        if not indices:
            return holder
        if not isinstance(holder, Items):  # a mask on an array of one
            if holder.is_unknown:
                return Term(node, None, [holder, *map(self.term, indices)])
            return Term(node, holder.function, holder.parts, holder.number, holder.variable)
        index = self._positions(indices[0], len(holder.parts), is_matlab=isinstance(node, ast.Call))
        if isinstance(index, Items):
            rows = (item(node, holder, position) for position in index.parts)
            return Items(node, parts=[self._indexed(node, row, indices[1:]) for row in rows])
        return self._indexed(node, item(node, holder, index), indices[1:])

    def _positions(self, index: ast.expr, length: int, is_matlab: bool) -> Term:
        """Counted from 0."""
        match index:
            case ast.Call(func=ast.Name(id="colon"), args=[]):
                return Items(index, parts=[number(at) for at in range(length)])
            case ast.Slice():
                ends = [steady(self.term(end)) if end else None for end in (index.lower, index.upper, index.step)]
                first, stop, step = (None if end is None else int(end) for end in ends)
                return Items(index, parts=[number(at) for at in range(length)[first : stop : step or None]])
        if not is_matlab:
            return self.term(index)
        outer, self._bound = self._bound, {**self._bound, "end": number(length)}
        position, self._bound = self.term(index), outer
        return applied(index, operator.sub, [position, number(1)])

    def _comprehension(self, node: _Comprehension) -> Items | None:
        outer, keys, parts = self._bound, [], []
        try:
            for _ in self._passes_of(node.generators):
                if isinstance(node, ast.DictComp):
                    keys.append(key_of(self.term(node.key)) or "")
                parts.append(self.term(node.value if isinstance(node, ast.DictComp) else node.elt))
        except _NotAtHand:
            return None
        finally:
            self._bound = outer
        return Items(node, parts=parts, keys=keys)

    def _passes_of(self, loops: Sequence[ast.comprehension]) -> Iterator[None]:
        """Bind the variables for each pass in turn."""
        if not loops:
            yield None
            return
        for value in _gone_through(self._whole(loops[0].iter)):
            self._passes += 1
            if loops[0].ifs or self._passes > _MOST_PASSES:
                raise _NotAtHand
            self._bound = {**self._bound, **dict(_bindings(loops[0].target, value))}
            yield from self._passes_of(loops[1:])

    def _returned(self, name: str) -> Found:
        self._calls[name] += 1
        return self.result(name, self._calls[name] - 1)

    def _call(self, node: ast.Call) -> Term:
        name = node.func.attr if isinstance(node.func, ast.Attribute) else path_of(node.func)
        if not self.result(name, 0):
            holder = self._whole(node.func)
            if isinstance(holder, Items) or holder.variable:  # MATLAB's index
                return self._indexed(node, holder, node.args)
        if name == "bsxfun" and node.args:
            return self._call(ast.Call(node.args[0], node.args[1:], []))
        is_a_look_up = name in LOOK_UPS
        arguments = [self._whole(argument) for argument in node.args] if is_a_look_up else self._each(node.args)
        keywords = {keyword.arg or "": self.term(keyword.value) for keyword in node.keywords}
        parts = [*arguments, *keywords.values()]
        if not (returned := self._returned(name)):
            if known := self._known(Call(node, name, arguments, keywords), node.func):
                return known
            returned = self._returned("")
        if not returned:
            return Term(node, None, parts)
        self.arguments += parts
        term = as_a_term(node, returned)
        return Term(node, None, parts, variable=term.variable) if term.variable else term

    def _known(self, call: Call, function: ast.expr) -> Term | None:
        """A library's function. A method is one whose first argument stands before the dot."""
        holder = self.term(function.value) if isinstance(function, ast.Attribute) else None
        if holder is None or (type(holder) is Term and holder.is_unknown and path_of(holder.node)):
            return term_of(call)
        if call.name in _KEEP_THE_VALUE:
            return applied(call.node, same, [holder])
        if call.name == "get" and isinstance(holder, Items) and call.arguments:
            return item(call.node, holder, call.arguments[0])
        return term_of(call._replace(arguments=[holder, *call.arguments]))


class _NotAtHand(Exception):
    """A comprehension goes through something other than a short list."""


def _gone_through(term: Term) -> Sequence[Term]:
    if isinstance(term.node, ast.Constant) and isinstance(term.node.value, str):
        return [Term(ast.Constant(letter)) for letter in term.node.value]
    if not isinstance(term, Items) or len(term.parts) > SHORT:
        raise _NotAtHand
    return [Term(ast.Constant(key)) for key in term.keys] or term.parts


def _bindings(target: ast.expr, value: Term) -> Iterator[tuple[str, Term]]:
    if isinstance(target, ast.Name):
        yield target.id, value
    elif isinstance(target, ast.Tuple | ast.List) and isinstance(value, Items) and len(target.elts) == len(value.parts):
        for inner, part in zip(target.elts, value.parts, strict=True):
            yield from _bindings(inner, part)
    else:
        raise _NotAtHand


def as_a_term(node: ast.AST, found: Found) -> Term:
    if isinstance(found, Term):
        return found
    if not isinstance(found, Mapping):
        return Term(node, variable=found)
    if found.keys() == {"real", "imag"}:
        return Complex(node, parts=[as_a_term(node, found["real"]), as_a_term(node, found["imag"])])
    positions = [str(at) for at in range(len(found))]
    if found.keys() == set(positions):
        return Items(node, parts=[as_a_term(node, found[at]) for at in positions])
    return Items(node, parts=[as_a_term(node, inner) for inner in found.values()], keys=list(found))
