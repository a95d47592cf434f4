"""A revision: a frozen set of replaced records. A draft is one, and so is a guess at someone else's code.

No record is ever changed. `revision.record(published)` gives a twin that has the revision's formula, ranges and
arguments, and that remembers its revision. Whatever follows a twin's steps and calls asks that revision for each record
that it meets, so the revision goes wherever the twin goes: into a plan's key, a thread, or a Dask graph. A record that
the revision does not reach is its own twin.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import TypeVar, cast

from ..errors import InputError
from ..notation.symbols import Var
from ..notation.types import Expr
from .document import Document
from .equation import EquationRecord, Limit, Record
from .method import MethodRecord, reached

R = TypeVar("R")
Rows = tuple[tuple[str, ...], ...]


@dataclass(frozen=True, eq=False, repr=False)
class Revision:
    """Each mapping goes from what is published to what stands in its place."""

    changed: Mapping[EquationRecord, EquationRecord] = field(default_factory=dict, kw_only=True)
    added: list[EquationRecord] = field(default_factory=list, kw_only=True)  # steps that give new symbols
    limits: Mapping[Limit, Limit] = field(default_factory=dict, kw_only=True)
    added_limits: Mapping[Record, tuple[Limit, ...]] = field(default_factory=dict, kw_only=True)
    tables: Mapping[Rows, Rows] = field(default_factory=dict, kw_only=True)
    columns: Mapping[Var, tuple[str, ...]] = field(default_factory=dict, kw_only=True)  # that formulas read of those
    trees: Mapping[EquationRecord, Expr] = field(default_factory=dict, kw_only=True)  # guessed right-hand sides
    target: tuple[Document, int] | None = field(default=None, kw_only=True)  # the edition that it revises
    label: str = field(default="", kw_only=True)  # how a file or a page names it
    _twins: dict[object, Record] = field(default_factory=dict, kw_only=True)

    def with_trees(self, trees: Mapping[EquationRecord, Expr]) -> "Revision":
        """This revision, with these right-hand sides too."""
        return replace(self, trees={**self.trees, **trees})

    def check(self) -> None:
        """Raise InputError if it cannot be evaluated."""

    def record(self, source: R) -> R:
        """A record as this revision has it. Anything else that a formula can call, such as a map, stays as it is."""
        if self.target is None or not isinstance(source, Record):
            return source
        if isinstance(source, EquationRecord) and source.view_of:
            return cast(R, self.record(source.shared).at(source.edition))
        published = source.published
        if published not in self._twins:
            self._twins.setdefault(published, self._twin(published))  # two threads must end up with the same one
        return cast(R, self._twins[published])

    def in_its_edition(self, method: MethodRecord) -> MethodRecord:
        """A method's twin whose default edition is one that takes this revision."""
        twin, edition = self.record(method), self.edition_for(method)
        if twin is method or edition in (None, twin.edition):
            return twin
        return cast(MethodRecord, self._twins.setdefault((method, edition), replace(twin, usual_edition=edition)))

    def edition_for(self, record: Record, asked: int | None = None) -> int | None:
        """The edition of a record that takes the revised one: that asked for, else its usual one, else its newest."""
        candidates = (record.published.edition, *record.editions[::-1]) if asked is None else (asked,)
        return next((edition for edition in candidates if self._is_taken(record, edition)), None)

    def check_edition(self, record: Record, edition: int) -> None:
        if self.target and not self._is_taken(record, edition):
            document, revised = self.target
            raise InputError(
                f"The draft revises {document.name}-{revised}, which {record.id} does not take in edition {edition}."
            )

    def _is_taken(self, record: Record, edition: int) -> bool:
        if self.target is None:
            return True
        document, revised = self.target
        if record.recommendation is document:
            return edition == revised
        paired = record.recommendation.pairs.get(edition, {})
        return paired.get(document.name, revised) == revised

    def reaches(self, record: Record) -> bool:
        """Whether it changes this record, or anything that the record may call on."""
        return self.record(record) is not record.published

    def _twin(self, record: Record) -> Record:
        family = record.equations if isinstance(record, EquationRecord) else (record,)
        if not any(self._changes(other) for member in family for other in reached(member)):
            return record
        limits = (*(self.limits.get(limit, limit) for limit in record.limits), *self.added_limits.get(record, ()))
        if isinstance(record, EquationRecord):
            worded = self.changed.get(record, record)
            return replace(worded, limits=limits, revision=self, twin_of=record, _views={})
        assert isinstance(record, MethodRecord)
        steps = tuple(self.record(step) for step in record.equations)
        arguments = (*record.arguments, *self._new_arguments(record))
        return replace(record, limits=limits, revision=self, twin_of=record, equations=steps, arguments=arguments)

    def _changes(self, record: Record) -> bool:
        if record in self.added_limits or any(limit in self.limits for limit in record.limits):
            return True
        if not isinstance(record, EquationRecord):
            return False
        if record in self.changed or record in self.added:
            return True
        return bool(self.columns and self.columns.keys() & record.expr.atoms(Var))

    def _new_arguments(self, method: MethodRecord) -> list[Var]:
        """The symbols that a method's changed equations now read, and that no step gives."""
        below = reached(method, self)
        given = {record.output for record in below}
        wanted: dict[Var, None] = {}
        for equation in below:
            if not (isinstance(equation, EquationRecord) and equation.draft):
                continue
            before = set() if equation.published in self.added else equation.published.expr.atoms(Var)
            for symbol in sorted(equation.expr.atoms(Var) - before, key=str):
                is_new = symbol not in given and symbol.meaning.argument not in method.inputs
                if is_new and symbol in equation.own_symbols():
                    wanted[symbol] = None
        return list(wanted)

    def __reduce__(self) -> str | tuple[object, ...]:
        if self is not PUBLISHED:
            raise InputError("Only a draft can be pickled, and not a guess at one.")
        return "PUBLISHED"


PUBLISHED = Revision()

# What `laid_over` has put in force for this thread or task. Only what users hold reads it: a method, a table or the
# catalogue. A record and a plan never do, and so mean the same wherever they go.
IN_FORCE: ContextVar[Revision] = ContextVar("revision", default=PUBLISHED)


@contextmanager
def in_force(revision: Revision) -> Iterator[None]:
    token = IN_FORCE.set(revision)
    try:
        yield
    finally:
        IN_FORCE.reset(token)


def revision_of(record: Record) -> Revision:
    """The revision whose twin this record is."""
    return cast(Revision, record.revision or PUBLISHED)
