"""The names that a formula can use."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from . import nodes
from .errors import RecordError, nearest
from .parse import parse
from .records import Callee, Limit
from .symbols import Meaning, Var

if TYPE_CHECKING:
    from .equation import Equation
    from .grid import Grid
    from .method import Method


def call_class(name: str, callee: Callee) -> Any:
    return type(name, (nodes.Condition if callee.output.meaning.flag else nodes.Call,), {"callee": callee})


class Scope:
    """Symbols and functions. A name not declared here is sought in the scopes that this one uses."""

    def __init__(self, uses: Iterable["Scope"] = (), clause: str | Mapping[int, str] = "") -> None:
        self.uses = tuple(uses)
        self.clause = clause
        self.symbols: dict[str, Var] = {}
        self.functions: dict[str, Any] = {}
        self.definitions: dict[Var, Equation] = {}  # named constants, such as the Earth's radius

    def chain(self) -> Iterator["Scope"]:
        yield self
        for scope in self.uses:
            yield from scope.chain()

    def _find(self, name: str, kind: str) -> Any:
        tables = [getattr(scope, kind) for scope in self.chain()]
        for table in tables:
            if name in table:
                return table[name]
        raise RecordError(f"{name} is not among the {kind}.{nearest(name, (n for t in tables for n in t))}")

    def __getitem__(self, name: str) -> Var:
        symbol: Var = self._find(name, "symbols")
        return symbol

    def definition(self, symbol: Var) -> "Equation | None":
        return next((scope.definitions[symbol] for scope in self.chain() if symbol in scope.definitions), None)

    def parse(self, text: str, parts: Mapping[str, Any] | None = None) -> Any:
        """The tree of a formula. `parts` are other equations' values, by the names it gives them."""
        known = parts or {}
        return parse(
            text,
            lambda name: known[name]() if name in known else self[name],
            lambda name: self._find(name, "functions"),
        )

    def symbol(
        self, symbol: str, unit: str, description: str, possible: str = "",
        span: tuple[float, float] | None = None, *, name: str = "", **details: Any,
    ) -> Var:  # fmt: skip
        """Declare a symbol. `name` is its keyword argument; `details` are the other fields of Meaning."""
        if symbol in self.symbols:
            raise RecordError(f"{symbol} is declared twice")
        self.symbols[symbol] = Var(symbol, Meaning(name or symbol, unit, description, possible, span, **details))
        return self.symbols[symbol]

    def function(
        self, head: str, *candidates: "Equation | Method | Grid", output: str = "", reading: str | None = None
    ) -> None:
        """Let formulas call records as `head`, such as `A_R(p, theta)`. Other inputs come from the caller."""
        name, _, rest = head.rstrip(")").partition("(")
        if name in self.functions:
            self.functions[name].callee.candidates.extend(candidates)
            return
        first: Any = candidates[0]
        home = getattr(first, "section", self)
        parameters = tuple(home[parameter] for parameter in rest.replace(",", " ").split())
        result = self[output] if output else first.output
        self.functions[name] = call_class(name, Callee(parameters, result, list(candidates), reading))

    def limit(self, text: str, note: str = "", *, clause: str = "", editions: tuple[int, ...] | None = None) -> Limit:
        """A range of validity. Leaving it gives a RangeWarning."""
        return Limit(self, text, clause or self.clause, note, editions=editions)

    def caution(self, text: str, note: str) -> Limit:
        """Where we distrust a formula that the text allows. Leaving it gives a RangeWarning."""
        return Limit(self, text, self.clause, note, caution=True)

    def requirement(self, text: str, note: str) -> Limit:
        """A condition without which the input is impossible. Breaking it gives an InputError."""
        return Limit(self, text, self.clause, note, hard=True)
