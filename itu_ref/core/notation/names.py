"""The names that a formula can use."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from ..errors import RecordError, nearest
from .nodes import Call
from .parse import parse
from .symbols import Var
from .types import Expr

T = TypeVar("T")
Definition = TypeVar("Definition")


def _find(name: str, kind: str, tables: list[dict[str, T]]) -> T:
    for table in tables:
        if name in table:
            return table[name]
    raise RecordError(f"{name} is not among the {kind}.{nearest(name, (n for t in tables for n in t))}")


@dataclass(frozen=True, eq=False)
class Names(Generic[Definition]):
    """Symbols and functions. A name not declared here is sought in those that it `uses`."""

    uses: tuple["Names[Definition]", ...] = ()
    symbols: dict[str, Var] = field(default_factory=dict)
    functions: dict[str, type[Call]] = field(default_factory=dict)
    definitions: dict[Var, Definition] = field(default_factory=dict)  # named constants, such as the Earth's radius
    stand_ins: list[Definition] = field(default_factory=list)  # for arguments left out, before their defaults

    def chain(self) -> Iterator["Names[Definition]"]:
        yield self
        for names in self.uses:
            yield from names.chain()

    def symbol(self, name: str) -> Var:
        return _find(name, "symbols", [names.symbols for names in self.chain()])

    def function(self, name: str) -> type[Call]:
        return _find(name, "functions", [names.functions for names in self.chain()])

    def definition(self, symbol: Var) -> Definition | None:
        return next((names.definitions[symbol] for names in self.chain() if symbol in names.definitions), None)

    def parse(
        self, text: str, parts: Mapping[str, type[Call]] | None = None, seen: dict[str, Expr] | None = None
    ) -> Expr:
        """The tree of a formula. `parts` are other equations' values, by the names it gives them."""
        return parse(
            text, lambda name: parts[name]() if parts and name in parts else self.symbol(name), self.function, seen
        )
