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


def edition_of(source: Record, home: Record, edition: int) -> int | None:
    """The edition in which `home` takes a record. None is the record's own, for a Recommendation with no pairing."""
    if source.recommendation is home.recommendation:
        return edition
    return home.recommendation.pairs.get(edition, {}).get(source.recommendation.name)


def in_edition(source: object, home: Record, edition: int) -> bool:
    """Whether a step or a callee serves that edition of `home`."""
    if not isinstance(source, Record) or (called := edition_of(source, home, edition)) is None:
        return True
    return called in (source.numbers if isinstance(source, EquationRecord) else source.editions)
