"""Their arithmetic as a tree that can be worked out again on other values.

Python and MATLAB are both read with `ast`, and nothing is executed. What is not plain arithmetic, such as a library's
function, becomes a term without a value. A tree is trusted only where it gives what their code gave.
"""

import ast
import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from .functions import same

RENAMED = "_in_matlab"  # after a name that Python keeps for itself, such as lambda


class Variable(Protocol):
    """Whatever holds the values that a name stands for."""

    values: Any


@dataclass(eq=False)
class Term:
    """A `function` of its `parts`, a `number`, or a `variable`. With none of them, its value is unknown."""

    node: ast.AST
    function: Callable[..., Any] | None = None
    parts: Sequence["Term"] = ()
    number: float | None = None
    variable: Variable | None = None

    @property
    def is_unknown(self) -> bool:
        return self.function is None and self.number is None and self.variable is None

    def within(self) -> Iterator["Term"]:
        """Itself, and then all that is inside it. A term that is used in several places comes once."""
        waiting, met = [self], set()
        while waiting:
            if (term := waiting.pop()) not in met:
                met.add(term)
                yield term
                waiting += reversed(term.parts)

    def value(self, read: Callable[[Any], Any], seen: dict["Term", Any]) -> Any:
        """`read` gives a variable's values. `seen` gathers those of the terms, and may come with some set."""
        if self not in seen:
            if self.variable is not None:
                seen[self] = read(self.variable)
            elif self.function:
                seen[self] = self.function(*(part.value(read, seen) for part in self.parts))
            else:
                seen[self] = np.float64(np.nan if self.number is None else self.number)
        return seen[self]


def text_of(node: ast.AST, is_matlab: bool = False) -> str:
    text = ast.unparse(node).replace(RENAMED, "")
    return text.replace(" ** ", "^").replace("colon()", ":") if is_matlab else text


def path_of(node: ast.AST) -> str:
    """A variable, or a fixed place within one, as traces name it: `x`, `site.height`, `row.2`. Else empty."""
    match node:
        case ast.Name():
            return node.id.removesuffix(RENAMED)
        case ast.Attribute() if holder := path_of(node.value):
            return f"{holder}.{node.attr.removesuffix(RENAMED)}"
        case ast.Subscript(slice=ast.Constant(value=key)) if holder := path_of(node.value):
            return f"{holder}.{key!s}"
        case ast.Call(args=[ast.Constant(value=int() as position)]) if holder := path_of(node.func):  # MATLAB's index
            return f"{holder}.{position - 1}"
    return ""


def paths_in(node: ast.AST) -> Iterator[str]:
    """The variables that an expression reads, each as narrowly as it is written: `site.height`, and not `site`."""
    match node:
        case ast.Call(func=ast.Attribute(value=holder)) if path_of(holder) != "self":  # a method may read all of it
            for part in (holder, *node.args, *node.keywords):
                yield from paths_in(part)
        case _ if path := path_of(node):
            yield path
        case _:
            for inner in ast.iter_child_nodes(node):
                yield from paths_in(inner)


def factors_of(term: Term) -> Iterator[Term]:
    if term.function is operator.mul:
        for part in term.parts:
            yield from factors_of(part)
    else:
        yield term


def copied(term: Term) -> Variable | None:
    """The variable whose value it is, if it does no arithmetic."""
    return copied(term.parts[0]) if term.function is same else term.variable


def solved(whole: Term, part: Term, value: Any, seen: dict[Term, Any]) -> Any:
    """What a part must be for the whole to have a value, given the other terms in `seen`. NaN if that is not plain."""
    while whole is not part:
        inner = next(term for term in whole.parts if part in term.within())
        other = next((seen.get(term, np.nan) for term in whole.parts if term is not inner), np.nan)
        value = _undone(whole.function, value, other, is_first=inner is whole.parts[0])
        whole = inner
    return value


def _undone(function: Callable[..., Any] | None, value: Any, other: Any, is_first: bool) -> Any:
    if function is operator.add:
        return value - other
    if function is operator.sub:
        return value + other if is_first else other - value
    if function is operator.mul:
        return value / other
    if function is operator.truediv:
        return value * other if is_first else other / value
    if function is operator.pow:
        return value ** (1 / other) if is_first else np.log(value) / np.log(other)
    inverses: dict[Any, Callable[[Any], Any]] = {
        same: same, operator.neg: operator.neg, np.sqrt: np.square, np.exp: np.log, np.log: np.exp,
        np.log10: lambda x: 10**x, np.radians: np.degrees, np.degrees: np.radians,
    }  # fmt: skip
    return inverses[function](value) if function in inverses else value * np.nan
