"""The method record: a procedure of a Recommendation, composed from its equations."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from .equation import Equation
from .procedure import Procedure
from .symbolic import unfold
from .symbols import Var


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Method(Procedure):
    """Named steps. Each is taken when its result is needed and the caller has not given it."""

    name: str
    note: str
    equations: tuple[Equation, ...]
    editions: tuple[int, ...]
    declared: tuple[Var, ...]
    alternatives: tuple[Var, ...]

    @property
    def id(self) -> str:
        return f"{self.recommendation.module}.{self.name}"

    @property
    def __name__(self) -> str:
        return self.name

    @property
    def edition(self) -> int:
        return self.recommendation.default if self.recommendation.default in self.editions else self.editions[-1]

    @property
    def arguments(self) -> tuple[Var, ...]:
        return self.declared

    def taking(self, arguments: Iterable[Var]) -> "Method":
        """The same steps, with other arguments."""
        return replace(self, declared=tuple(arguments))

    def used_equations(self, edition: int | None = None) -> list[Equation]:
        """The records that a call with all the main arguments evaluates, each after those it needs."""
        return self.plan(self.main_arguments(edition), edition).lowered.equations

    @property
    def expr(self) -> Any:
        """The result in terms of the main arguments. Calls to other records stay folded."""
        steps = [e.record for e in self.used_equations() if e.record in self.equations]
        return unfold(self.output, self.section, self.edition, steps=steps, keep=None)

    @property
    def latex(self) -> str:
        lines = r" \\ ".join(rf"&{e.latex} && \text{{{e.id}}}" for e in self.used_equations())
        return rf"\begin{{aligned}} {lines} \end{{aligned}}"
