"""Read a draft's [constants]. Each is a short way to write a changed equation."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ..core.errors import InputError, nearest, shorten
from ..core.records import EquationRecord
from .equations import Entry

_DIGITS = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_VALUE = re.compile(rf"\s*(?P<number>-?{_DIGITS})\s*(?:\[(?P<bracketed>.+)\]|(?P<unit>[^\s\d.].*?))?\s*")
# A unit is matched too, so that the 2 of [m**2] is never taken for a constant of the formula.
_PRINTED = re.compile(rf"(?<![\w.])(?P<digits>{_DIGITS})(?P<unit>\[[^\]]*\])?")


def read_constants(written: Mapping[str, Any], known: Mapping[str, EquationRecord], revises: str) -> list[Entry]:
    """`R_e = "6371 km"` sets a constant that the text names. `"5" = { "0.78" = "0.80" }` changes a number in (5)."""
    entries = []
    for key, value in written.items():
        number = key.strip(" ()")
        if number not in known:
            raise InputError(f"[constants]: {revises} has no constant or equation {shorten(key)}.{nearest(key, known)}")
        record = known[number]
        formula = _with_numbers(number, record, value) if isinstance(value, dict) else _named(number, record, value)
        entries.append(Entry(number, record.head, formula, None))
    return entries


def printed_numbers(formula: str) -> list[Decimal]:
    return [Decimal(match["digits"]) for match in _PRINTED.finditer(formula)]


def _named(name: str, record: EquationRecord, value: Any) -> str:
    if not _PRINTED.fullmatch(record.text):
        raise InputError(f'[constants]: ({name}) is a formula. Name the number in it: "{name}" = {{ "old" = "new" }}.')
    typed, usual_unit = _VALUE.fullmatch(str(value)), record.output.meaning.unit_text
    if not typed:
        raise InputError(f"[constants]: {name} = {shorten(value)} is not a number.")
    if unit := typed["bracketed"] or typed["unit"]:
        return f"{typed['number']}[{unit}]"
    if usual_unit != "1":
        raise InputError(f'[constants]: {name} needs a unit, as in "{typed["number"]} {usual_unit}".')
    return typed["number"]


def _with_numbers(number: str, record: EquationRecord, changes: Mapping[str, Any]) -> str:
    present = printed_numbers(record.text)
    replacements: dict[Decimal, str] = {}
    for old, new in changes.items():
        if not re.fullmatch(_DIGITS, old) or not re.fullmatch(_DIGITS, str(new)):
            raise InputError(f'[constants]: for ({number}), write "old" = "new" in quotes, with no sign and no unit.')
        count = present.count(Decimal(old))
        if count == 0:
            raise InputError(f"[constants]: ({number}) has no {old}. It reads {record.head} = {record.text}")
        if count > 1:
            raise InputError(f"[constants]: ({number}) has {old} in {count} places. Write it out under [equations].")
        replacements[Decimal(old)] = str(new)

    def replaced(match: re.Match[str]) -> str:
        return replacements.get(Decimal(match["digits"]), match["digits"]) + (match["unit"] or "")

    return _PRINTED.sub(replaced, record.text)
