"""Lay a draft over the records for a while. It is the one place where a record changes, and all is put back."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property

from .. import catalog
from ..core.errors import InputError
from ..core.notation.symbols import Var
from ..core.records import EquationRecord, MethodRecord, Record
from ..core.records.method import reached
from ..core.runtime.plan import PLANS, omissible
from ..core.runtime.procedure import equation_of
from .reading import Draft

IN_FORCE: list[Draft] = []


def edition_under(draft: Draft, record: Record, asked: int | None = None) -> int | None:
    """The edition in which a record takes the one that the draft revises: that asked for, else its usual one."""

    def takes_it(edition: int) -> bool:
        pairs = record.recommendation.pairs.get(edition, {})
        own = edition if record.recommendation is draft.text.document else pairs.get(draft.text.name, draft.edition)
        return own == draft.edition

    return next(filter(takes_it, (record.edition, *record.editions[::-1]) if asked is None else [asked]), None)


def in_force() -> str:
    """The draft that is laid over the records, as a file would name it; or an empty string."""
    return "".join(f"{draft.name} {draft.digest}" for draft in IN_FORCE)


def _change(undo: ExitStack, target: object, **fields: object) -> None:
    """Set some fields, and drop what was worked out from the old ones."""
    state, before = vars(target), dict(vars(target))
    undo.callback(state.update, before)
    undo.callback(state.clear)
    for name in [name for name in state if isinstance(getattr(type(target), name, None), cached_property)]:
        del state[name]
    state.update(fields)


def _forget_plans() -> None:
    PLANS.clear()
    omissible.cache_clear()


def _declare(undo: ExitStack, draft: Draft) -> None:
    for names in {record.section.names for record in draft.changed}:
        own = [record for record in draft.added if record.section.names is names]
        _change(undo, names, symbols=names.symbols | draft.symbols, stand_ins=[*names.stand_ins, *own])
    for section in draft.text.sections:
        _change(undo, section, equations=[*section.equations, *(e for e in draft.added if e.section is section.topic)])


def _widen(undo: ExitStack, method: MethodRecord, new: list[Var]) -> None:
    """Let a method take the symbols that its changed equations now read, and that no step gives."""
    given = {record.output for record in reached(method)}
    wanted = [v for v in new if v not in given and v.meaning.argument not in method.inputs and not v.meaning.values]
    _change(undo, method, arguments=(*method.arguments, *dict.fromkeys(wanted)))


def _lay(undo: ExitStack, draft: Draft) -> None:
    records: list[Record] = [equation for text in catalog.recommendations() for equation in text.equations]
    records += [method.record for method in catalog.methods()]
    below = {record: reached(record) for record in {r for record in records for r in reached(record)}}
    before = {record: set(record.expr.atoms(Var)) for record in draft.changed}
    affected = [record for record in below if draft.changed.keys() & below[record]]
    _declare(undo, draft)
    for record in (r for r in affected if isinstance(r, EquationRecord)):
        new = draft.changed.get(record)
        fields = {name: getattr(new, name) for name in ("text", "fit", "sources", "draft")} if new else {}
        for seen in (record, *record._views.values()):
            _change(undo, equation_of(seen))
            _change(undo, seen, **fields, **({"_views": dict(record._views)} if seen is record else {}))
    for method in (r for r in affected if isinstance(r, MethodRecord)):
        own = [e for e in (*draft.changed, *draft.added) if e in reached(method)]
        new_symbols = [v for e in own for v in sorted(e.expr.atoms(Var) - before.get(e, set()), key=str)]
        _widen(undo, method, [v for v in new_symbols if any(v in e.arguments for e in own)])
    for procedure in catalog.methods():
        _change(undo, procedure)


@contextmanager
def laid_over(draft: Draft) -> Iterator[Draft]:
    """Inside this block, and in every thread, the draft's equations stand for the intended ones.

    An equation that several editions share changes in all of them, so call only the edition that it revises.
    """
    if IN_FORCE:
        raise InputError(f"{IN_FORCE[0].name} is in force already: one draft at a time.")
    with ExitStack() as undo:
        undo.callback(_forget_plans)
        undo.callback(IN_FORCE.clear)
        IN_FORCE.append(draft)
        _lay(undo, draft)
        _forget_plans()
        yield draft
