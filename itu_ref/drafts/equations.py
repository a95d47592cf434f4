"""Read a draft's [symbols] and [equations], and check each against the edition that it revises."""

import keyword
import math
import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ..core.errors import DimensionError, InputError, RecordError, shorten
from ..core.notation import dimensions
from ..core.notation.names import Names
from ..core.notation.naming import Naming
from ..core.notation.symbols import Meaning, Var
from ..core.notation.units import parse_unit
from ..core.recommendation import Recommendation
from ..core.records import EquationRecord, Provenance
from .fields import keyed, proofread

_TAKEN = ("edition", "reading", "units", "digits", "out_of_range", "result", "pi", "oo", "nan")
_SIDES = re.compile(r"\s*(?P<head>\w+(?:\([\w, ]*\))?)\s*=(?!=)(?P<formula>.*\S.*)", re.S)


class Entry(NamedTuple):
    """One line of [equations]."""

    number: str
    head: str
    formula: str
    is_fit: bool | None  # None where the draft does not say

    @property
    def place(self) -> str:
        return f"equation ({self.number})"


class _NewSymbol(Var):
    def _hashable_content(self) -> tuple[str, ...]:
        # SymPy's cache would otherwise mix up the symbols of two drafts that differ only in a default.
        return (*super()._hashable_content(), self.meaning.default or "")


def read_symbol(name: str, declared: Any) -> Var:
    place = f"symbol {shorten(name)}"
    fields = keyed(declared, place, ("unit", "meaning", "default"))
    if not re.fullmatch(r"[A-Za-z]\w{0,30}", name, re.ASCII) or name in _TAKEN or keyword.iskeyword(name):
        raise InputError(f"{place}: choose another name, of letters, digits and underscores.")
    if not isinstance(fields.get("unit"), str):
        raise InputError(f'{place} needs a unit, such as unit = "km", or "1" for a pure number.')
    try:
        parse_unit(fields["unit"])
        value = float(str(fields.get("default", 1)))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{place}: its default must be a plain number, in {fields['unit']}.")
    description = re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", str(fields.get("meaning", name))).strip()
    meaning = Meaning(name, fields["unit"], description, span=(0.5, 1.5), naming=Naming(name))
    if "default" in fields:
        meaning = replace(meaning, span=(value, value), default=repr(value))
    return _NewSymbol(name, meaning)


def read_entry(key: str, written: Any) -> Entry:
    number = key.strip(" ()")
    fields = {"formula": written}
    if isinstance(written, dict):
        fields = keyed(written, f"equation ({number})", ("formula", "fit"))
    sides = _SIDES.fullmatch(str(fields.get("formula")))
    if not sides or not isinstance(fields.get("fit", False), bool):
        raise InputError(f'equation ({number}) must be "symbol = formula", or {{ formula = "...", fit = true }}.')
    return Entry(number, sides["head"], " ".join(sides["formula"].split()), fields.get("fit"))


def numbered_equations(text: Recommendation, edition: int) -> dict[str, EquationRecord]:
    """The published records of an edition, by each of their numbers."""
    return {number: record for record in text.equations for number in record.numbers.get(edition, ())}


class EquationReader:
    """Turns entries into records. Afterwards `changed`, `added` and `faults` hold what it found."""

    def __init__(self, name: str, text: Recommendation, edition: int, symbols: dict[str, Var]) -> None:
        self.name, self.revises, self.symbols = name, f"{text.name}-{edition}", symbols
        self.known = numbered_equations(text, edition)
        self.changed: dict[EquationRecord, EquationRecord] = {}
        self.added: list[EquationRecord] = []
        self.faults: list[str] = []
        self._reads: dict[EquationRecord, set[str]] = {}  # the symbols in each drafted formula

    def read(self, entries: Collection[Entry]) -> None:
        new_entries: dict[str, Entry] = {}
        for entry in entries:
            published = self.known.get(entry.number)
            if published in self.changed or entry.head in new_entries:
                raise InputError(f"{entry.place} is given twice.")
            if published:
                self.changed[published] = self._changed(entry, published)
            elif entry.head in self.symbols and re.fullmatch(r"\w{1,20}", entry.number, re.ASCII):
                new_entries[entry.head] = entry
            else:
                raise self._no_such_equation(entry)
        self._add(new_entries)
        if idle := self.symbols.keys() - set().union(*self._reads.values()):
            raise InputError(f"no changed equation uses {min(idle)}, so it would have no effect.")
        self._refuse_circles()

    def _no_such_equation(self, entry: Entry) -> InputError:
        symbol = entry.head.partition("(")[0]
        giving = [f"({number})" for number, record in self.known.items() if record.output.name == symbol]
        hint = f"for a new one, declare {entry.head} in [symbols]"
        if giving:
            hint = f"{entry.head} is given by {', '.join(giving)}"
        return InputError(f"{self.revises} has no equation ({shorten(entry.number)}): {hint}.")

    def _changed(self, entry: Entry, published: EquationRecord) -> EquationRecord:
        if entry.head.replace(" ", "") not in (published.head.replace(" ", ""), published.output.name):
            raise InputError(f"{entry.place} gives {published.head}, not {shorten(entry.head)}.")
        return self._drafted(entry, published)

    def _add(self, waiting: dict[str, Entry]) -> None:
        """A new equation stands beside the first one that needs it, and takes its editions and its names."""
        users = list(self.changed.values())
        for user in users:  # the list grows, for a new equation may need another
            for head in sorted(self._reads[user] & waiting.keys()):
                entry, output = waiting.pop(head), self.symbols[head]
                if output.meaning.default is not None:
                    raise InputError(f"{head} has both a default and an equation: drop one.")
                blank = replace(
                    user, head=head, output=output, title=output.meaning.description, limits=(), parts={}, fit=False,
                    numbers=dict.fromkeys(user.numbers, (entry.number,)), revises=None, revisions=[],
                )  # fmt: skip
                self.added.append(self._drafted(entry, blank))
                users.append(self.added[-1])

    def _drafted(self, entry: Entry, like: EquationRecord) -> EquationRecord:
        """The record `like`, with the entry's formula."""
        for scope in like.section.names.chain():
            if taken := scope.symbols.keys() & self.symbols.keys():
                raise InputError(f"symbol {min(taken)} is there already: [symbols] is for new ones.")
        names = Names((like.section.names,), self.symbols)
        first_column = len(f"{entry.head} = ") + 1
        reads = proofread(entry.formula, names, entry.place, parts=like.parts, first_column=first_column)
        sources = dict.fromkeys(like.numbers, Provenance("inferred", f"the draft {self.name}"))
        record = replace(
            like, text=entry.formula, sources=sources, draft=self.name, draft_names=names, _trees={}, _views={}
        )
        may_be_fit = like.fit if entry.is_fit is None else entry.is_fit
        record = replace(record, fit=self._needs_fit(entry.place, record, may_be_fit))
        self._reads[record] = reads
        return record

    def _needs_fit(self, place: str, record: EquationRecord, may_be_fit: bool) -> bool:
        """Check the dimensions: strictly, and failing that as a numeric fit if it may be one."""
        for as_fit in (False, True) if may_be_fit else (False,):
            try:
                dimensions.check(record.output, record.expr, as_fit)
                return as_fit
            except DimensionError as error:
                cause = str(error)
            except (RecordError, TypeError, ValueError, AttributeError):
                raise InputError(f"{place} has a condition, a value or a choice where another belongs.") from None
        self.faults.append(f"{place} has a wrong dimension: {cause}. A constant takes its unit as in 36[deg].")
        return may_be_fit

    def _refuse_circles(self) -> None:
        """No drafted symbol may come from itself, through the draft or the steps beside it."""
        sections = {record.section for record in self.changed}
        needs = {
            record.output.name: {symbol.name for symbol in record.expr.atoms(Var)} - {record.output.name}
            for record in self.known.values()
            if record.section in sections and "(" not in record.head
        }
        drafted: dict[str, set[str]] = {}
        for record, reads in self._reads.items():
            drafted.setdefault(record.output.name, set()).update(reads)
        for start in drafted:
            if circle := _circle(start, needs | drafted):
                raise InputError(f"{' needs '.join(circle)}: a symbol cannot come from itself.")


def _circle(start: str, needs: Mapping[str, set[str]]) -> list[str]:
    """The shortest way from a symbol back to itself, or an empty list."""
    paths, seen = [[start]], {start}
    for path in paths:  # the list grows
        following = needs.get(path[-1], set())
        if start in following:
            return [*path, start]
        paths += [[*path, name] for name in sorted(following - seen)]
        seen |= following
    return []
