"""Read a draft's [ranges]: the conditions under which a method or an equation is valid."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sympy.logic.boolalg import Boolean

from ..core.errors import DimensionError, InputError, RecordError, nearest, shorten
from ..core.notation import dimensions
from ..core.notation.names import Names
from ..core.notation.symbols import Var
from ..core.recommendation import Recommendation
from ..core.records import EquationRecord, Limit, Record
from ..core.records.method import reached
from .draft import RangeChange
from .equations import numbered_equations
from .fields import proofread


class RangeReader:
    """A condition takes the place of the record's stated range on the same symbols, or else is a new range.

    The text states a range once, so it changes for every method that shares it. A new range of an equation holds
    for each method that has the equation as a step.
    """

    def __init__(self, name: str, text: Recommendation, edition: int, symbols: dict[str, Var]) -> None:
        self.note, self.text, self.edition, self.symbols = f"as the draft {name} has it", text, edition, symbols
        self.methods = [method.declared for method in text.methods if edition in method.editions]
        self.limits: dict[Limit, Limit] = {}
        self.added_limits: dict[Record, tuple[Limit, ...]] = {}
        self.changes: list[RangeChange] = []

    def read(self, written: Mapping[str, Any]) -> None:
        known: dict[str, Record] = {method.name: method for method in self.methods}
        known |= numbered_equations(self.text, self.edition)
        for key, conditions in written.items():
            subject = key.strip(" ()").removeprefix(f"{self.text.module}.")
            if subject not in known:
                revises = f"{self.text.name}-{self.edition}"
                hint = nearest(subject, known)
                raise InputError(f"[ranges]: {revises} has no method or equation {shorten(key)}.{hint}")
            for condition in conditions if isinstance(conditions, list) else [conditions]:
                self._state(known[subject], self._limit(known[subject], condition, f"the range of {subject}"))

    def _limit(self, record: Record, condition: Any, place: str) -> Limit:
        example = 'a condition, such as "1[GHz] <= f <= 55[GHz]"'
        if not isinstance(condition, str):
            raise InputError(f"{place} must be {example}, or a list of them.")
        names = Names((record.section.names,), self.symbols)
        limit = Limit(names, " ".join(condition.split()), record.clause or record.section.clause, self.note)
        proofread(limit.text, names, place)
        try:
            if isinstance(limit.expr, Var) or not isinstance(limit.expr, Boolean) or not limit.expr.atoms(Var):
                raise InputError(f"{place} must be {example}.")
            dimensions.check_condition(limit.expr)
        except DimensionError as error:
            raise InputError(f"{place} has a wrong dimension: {error}. Write a unit as in 36[deg].") from None
        except (RecordError, TypeError, AttributeError):
            raise InputError(f"{place} must be {example}.") from None
        # A condition on a symbol that the record never has could not be checked, and would pass in silence.
        at_hand = {*record.arguments, *self.symbols.values(), *(step.output for step in reached(record))}
        if strangers := limit.expr.atoms(Var) - at_hand:
            raise InputError(f"{place} is on {min(map(str, strangers))}, which {record.id} neither takes nor gives.")
        return limit

    def _state(self, record: Record, new: Limit) -> None:
        subject = record.at(self.edition).id if isinstance(record, EquationRecord) else record.id
        replaced = self._rivals(record, new)
        self.changes.append(RangeChange(subject, " and ".join(old.wording for old in replaced), new.wording))
        users = [method for method in self.methods if record in method.equations]
        for holder in (record, *users):
            rivals = self._rivals(holder, new)
            if holder is not record and replaced:  # a method may state a range of its own, apart from its step's
                continue
            for old in rivals:
                self._replace(old, new, subject)
            if not rivals:
                self.added_limits[holder] = (*self.added_limits.get(holder, ()), new)

    def _replace(self, old: Limit, new: Limit, subject: str) -> None:
        if old in self.limits and self.limits[old].text != new.text:
            raise InputError(f"[ranges] changes {old.wording} twice; {subject} shares it. Give it once.")
        self.limits[old] = replace(new, clause=old.clause, editions=old.editions)

    def _rivals(self, record: Record, new: Limit) -> list[Limit]:
        """The ranges that the text states on the same symbols."""
        stated = (limit for limit in record.limits if not limit.hard and not limit.caution)
        in_edition = (limit for limit in stated if self.edition in (limit.editions or [self.edition]))
        return [limit for limit in in_edition if limit.expr.atoms(Var) == new.expr.atoms(Var)]
