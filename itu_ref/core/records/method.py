"""The method record: a procedure of a Recommendation, composed from its equations."""

from dataclasses import dataclass

from ..notation.symbols import Var
from .equation import EquationRecord, Record


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class MethodRecord(Record):
    """Named steps. Each is taken when its result is needed and the caller has not given it."""

    name: str
    equations: tuple[EquationRecord, ...] = ()
    editions: tuple[int, ...] = ()
    arguments: tuple[Var, ...] = ()
    alternatives: tuple[Var, ...] = ()  # the arguments that only a stand-in step needs

    @property
    def id(self) -> str:
        return f"{self.recommendation.module}.{self.name}"

    @property
    def edition(self) -> int:
        return self.recommendation.default if self.recommendation.default in self.editions else self.editions[-1]

    def label(self, edition: int | None) -> str:
        return self.name


def in_edition(source: object, home: Record, edition: int) -> bool:
    """Whether a step or a callee serves that edition of `home`. Another Recommendation's come in their default."""
    if not isinstance(source, Record) or source.recommendation is not home.recommendation:
        return True
    return edition in (source.numbers if isinstance(source, EquationRecord) else source.editions)
