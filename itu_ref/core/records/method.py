"""The method record: a procedure of a Recommendation, composed from its equations."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from ..notation import nodes
from ..notation.symbols import Var
from .equation import EquationRecord, Record, Reviser
from .grid import Grid


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class MethodRecord(Record):
    """Named steps. Each is taken when its result is needed and the caller has not given it."""

    name: str
    equations: tuple[EquationRecord, ...] = ()
    editions: tuple[int, ...] = ()
    arguments: tuple[Var, ...] = ()
    alternatives: tuple[Var, ...] = ()  # the arguments that only a stand-in step needs
    # For an argument, 1 if physics says that the result rises with it, and -1 if it falls. The audit tests these.
    trends: Mapping[str, int] = field(default_factory=dict)
    usual_edition: int | None = None  # where a revision is of another edition than the default

    @property
    def id(self) -> str:
        return f"{self.recommendation.module}.{self.name}"

    @property
    def edition(self) -> int:
        if self.usual_edition is not None:
            return self.usual_edition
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


def reached(record: Record, revision: Reviser | None = None) -> list[Record]:
    """The record, and all that it may call on. Their formulas are those of `revision`, or of the record's own."""
    revision = revision or record.revision
    found = {record: None}
    waiting = [record]
    for current in waiting:
        if isinstance(current, EquationRecord):
            calls = (node.callee for _, node in nodes.walk(current.expr) if isinstance(node, nodes.Call))
            others: list[object] = [candidate for callee in calls for candidate in callee.candidates]
            others += filter(None, map(current.section.names.definition, current.expr.atoms(Var)))
        else:
            others = [*current.equations, *(e for names in current.section.names.chain() for e in names.stand_ins)]
        if revision and isinstance(current, EquationRecord):
            others += [step for step in revision.added if current.expr.has(step.output)]
        if revision:  # a method's twin is made from what it reaches, so only equations can be asked for here
            others = [revision.record(other) if isinstance(other, EquationRecord) else other for other in others]
        fresh = [other for other in dict.fromkeys(others) if isinstance(other, Record) and other not in found]
        found |= dict.fromkeys(fresh)
        waiting += fresh
    return waiting


def grids_called(equations: Iterable[EquationRecord]) -> Iterator[Grid]:
    """The maps that these formulas name themselves."""
    calls = (node for e in equations for _, node in nodes.walk(e.expr) if isinstance(node, nodes.Call))
    return (candidate for call in calls for candidate in call.callee.candidates if isinstance(candidate, Grid))


def reads_maps(method: MethodRecord) -> bool:
    """Whether it needs a site's coordinates for a map. This is far cheaper than compiling it."""
    if not any(v.meaning.argument == "longitude" and v not in method.alternatives for v in method.arguments):
        return False
    return any(grids_called(record for record in reached(method) if isinstance(record, EquationRecord)))
