"""Read a draft's file, and check each equation against the edition that it revises."""

import hashlib
import math
import os
import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from .. import catalog
from ..core.errors import DimensionError, InputError, RecordError, nearest, shorten
from ..core.notation import dimensions
from ..core.notation.names import Names
from ..core.notation.naming import Naming
from ..core.notation.symbols import Meaning, Var
from ..core.notation.units import parse_unit
from ..core.recommendation import Recommendation
from ..core.records import EquationRecord, Provenance
from .formulas import Misplaced, Proofreader

FORMAT_VERSION = 1
MAX_BYTES = 200_000
_TAKEN = ("edition", "reading", "units", "digits", "out_of_range", "result", "pi", "oo", "nan")


@dataclass(frozen=True)
class Draft:
    """`changed` gives the new wording of existing records. `faults` are the wrong dimensions, in words."""

    name: str
    digest: str
    text: Recommendation
    edition: int
    changed: dict[EquationRecord, EquationRecord]
    added: list[EquationRecord]
    symbols: dict[str, Var]
    faults: list[str]

    @property
    def revises(self) -> str:
        return f"{self.text.name}-{self.edition}"


def _table(value: Any, place: str, keys: Collection[str] = ()) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{place} must be a table of key = value.")
    for key in (key for key in value if keys and key not in keys):
        raise InputError(f"{place} has {shorten(key)}.{nearest(key, keys) or ' It takes ' + ', '.join(keys) + '.'}")
    return value


def _symbol(name: str, declared: Any) -> Var:
    place = f"symbol {shorten(name)}"
    fields = _table(declared, place, ("unit", "meaning", "default"))
    if not re.fullmatch(r"[A-Za-z]\w{0,30}", name, re.ASCII) or name in _TAKEN:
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
    span = (value, value) if "default" in fields else (0.5, 1.5)
    default, words = repr(value) if "default" in fields else None, " ".join(str(fields.get("meaning", name)).split())
    return Var(name, Meaning(name, fields["unit"], words, "", span, default, naming=Naming(name)))


class _Reader:
    def __init__(self, name: str, text: Recommendation, edition: int, symbols: dict[str, Var]) -> None:
        self.name, self.text, self.edition, self.symbols = name, text, edition, symbols
        self.uses: dict[str, set[str]] = {}  # for each symbol that the draft defines, those that it reads
        self.faults: list[str] = []

    def record(self, number: str, entry: Any, like: EquationRecord, is_new: bool = False) -> EquationRecord:
        """The drafted equation, in the place and with the names of `like`."""
        head, formula, is_fit = _sides(number, entry)
        place = f"equation ({number})"
        if not is_new and head.replace(" ", "") not in (like.head.replace(" ", ""), like.output.name):
            raise InputError(f"{place} gives {like.head}, not {shorten(head)}.")
        output = self.symbols[head] if is_new else like.output
        scopes = list(like.section.names.chain())
        known = {name for names in scopes for name in names.symbols}
        if taken := known & self.symbols.keys():
            raise InputError(f"symbol {min(taken)} is there already: [symbols] is for new ones.")
        functions = {n: len(f.callee.parameters) for names in scopes[::-1] for n, f in names.functions.items()}
        parts = {} if is_new else like.parts
        try:
            self.uses[output.name] = Proofreader(formula, {*known, *self.symbols, *parts}, functions).read()
        except Misplaced as mistake:
            shown = formula[max(mistake.offset - 30, 0) : mistake.offset + 30]
            column = len(head) + 4 + mistake.offset
            raise InputError(f"{place}, at character {column}, in {shorten(shown, 70)}: {mistake}") from None
        source = Provenance("inferred", f"the draft {self.name}")
        numbers = dict.fromkeys(like.numbers, (number,)) if is_new else like.numbers
        drafted = replace(
            like, text=formula, numbers=numbers, sources=dict.fromkeys(numbers, source), draft=self.name, _trees={},
            _views={},
        )  # fmt: skip
        if is_new:
            fresh: dict[str, Any] = {"limits": (), "parts": {}, "revises": None, "revisions": [], "fit": False}
            drafted = replace(drafted, head=head, output=output, title=output.meaning.description, **fresh)
        scope = Names((like.section.names,), self.symbols)
        return replace(drafted, fit=self._needs_fit(place, drafted, scope, drafted.fit if is_fit is None else is_fit))

    def _needs_fit(self, place: str, record: EquationRecord, scope: Names[EquationRecord], may_be_fit: bool) -> bool:
        """Check the dimensions: strictly, and failing that as a numeric fit if it may be one."""
        for as_fit in (False, True) if may_be_fit else (False,):
            try:
                dimensions.check(record.output, scope.parse(record.text, record.parts), as_fit)
                return as_fit
            except DimensionError as error:
                cause = str(error)
            except (RecordError, TypeError, ValueError, AttributeError):
                raise InputError(f"{place} has a condition, a value or a choice where another belongs.") from None
        self.faults.append(f"{place} has a wrong dimension: {cause}. A constant takes its unit as in 36[deg].")
        return may_be_fit


def _sides(number: str, entry: Any) -> tuple[str, str, bool | None]:
    fields = (
        _table(entry, f"equation ({number})", ("formula", "fit")) if isinstance(entry, dict) else {"formula": entry}
    )
    sides = re.fullmatch(r"\s*(\w+(?:\([\w, ]*\))?)\s*=(?!=)(.*\S.*)", str(fields.get("formula")), re.S)
    if not sides or not isinstance(fields.get("fit", False), bool):
        raise InputError(f'equation ({number}) must be "symbol = formula", or {{ formula = "...", fit = true }}.')
    return sides[1], " ".join(sides[2].split()), fields.get("fit")


def _refuse_circles(needs: Mapping[str, set[str]], drafted: Collection[str]) -> None:
    for start in drafted:
        paths = [[start]]
        for path in paths:
            if start in needs.get(path[-1], ()):
                raise InputError(f"{' needs '.join([*path, start])}: a symbol cannot come from itself.")
            paths += [[*path, name] for name in sorted(needs.get(path[-1], set()) - {other[-1] for other in paths})]


def _equations(reader: _Reader, entries: Mapping[str, Any]) -> tuple[dict[Any, Any], list[EquationRecord]]:
    known = {n: e for e in reader.text.equations for n in e.numbers.get(reader.edition, ())}
    changed: dict[EquationRecord, EquationRecord] = {}
    waiting = {}
    for key, entry in entries.items():
        number, head = key.strip(" ()"), _sides(key, entry)[0]
        if known.get(number) in changed or head in waiting:
            raise InputError(f"equation ({number}) is given twice.")
        if number in known:
            changed[known[number]] = reader.record(number, entry, known[number])
        elif head in reader.symbols and re.fullmatch(r"\w{1,20}", number, re.ASCII):
            waiting[head] = number, entry
        else:
            giving = [f"({n})" for n, e in known.items() if e.output.name == head.partition("(")[0]]
            hint = (
                f"{head} is given by {', '.join(giving)}" if giving else f"for a new one, declare {head} in [symbols]"
            )
            raise InputError(f"{reader.text.name}-{reader.edition} has no equation ({shorten(number)}): {hint}.")
    records = list(changed.values())
    for user in records:  # it grows: a new equation stands beside the first that needs it
        for head in sorted(reader.uses[user.output.name] & waiting.keys()):
            records.append(reader.record(*waiting.pop(head), user, is_new=True))
    if idle := reader.symbols.keys() - set().union(*reader.uses.values()):
        raise InputError(f"no changed equation uses {min(idle)}, so it would have no effect.")
    near = {
        e.output.name: {v.name for v in e.expr.atoms(Var)} - {e.output.name}
        for e in known.values()
        if any(e.section is record.section for record in changed) and "(" not in e.head
    }
    _refuse_circles(near | reader.uses, reader.uses)
    return changed, records[len(changed) :]


def _draft(name: str, content: bytes) -> Draft:
    try:
        source = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        fields = tomllib.loads(re.sub(r"\r\n?", "\n", source).replace("\xa0", " "))
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not TOML in UTF-8: {error}.") from None
    _table(fields, "the draft", ("format_version", "revises", "title", "equations", "symbols"))
    if str(fields.get("format_version", 1)) not in map(str, range(1, FORMAT_VERSION + 1)):
        raise InputError(f"it has format version {shorten(fields['format_version'])}: upgrade itu-ref to read it.")
    if not (revises := re.fullmatch(r"(.*\d)-(\d+)", str(fields.get("revises", "")).strip())):
        raise InputError('it must name the edition that it revises, as in revises = "P.618-14".')
    if not (entries := _table(fields.get("equations", {}), "[equations]")):
        raise InputError("it changes nothing: give [equations].")
    symbols = {key: _symbol(key, value) for key, value in _table(fields.get("symbols", {}), "[symbols]").items()}
    reader = _Reader(name, catalog.recommendation(revises[0]), int(revises[2]), symbols)
    changed, added = _equations(reader, entries)
    for record in (e for e in added if e.output.meaning.default is not None):
        raise InputError(f"{record.head} has both a default and an equation: drop one.")
    digest = hashlib.sha256(repr((revises[0], entries, fields.get("symbols"))).encode()).hexdigest()[:12]
    return Draft(name, digest, reader.text, reader.edition, changed, added, symbols, reader.faults)


def read_draft(path: str | os.PathLike[str]) -> Draft:
    """A draft, checked. A mistake raises InputError, but for a wrong dimension, which is among its `faults`."""
    try:
        with open(path, "rb") as stream:
            content = stream.read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            raise InputError(f"it is over {MAX_BYTES // 1000} kB, and so no draft.")
        return _draft(re.sub(r"[^\w. -]", "_", Path(path).name, flags=re.ASCII), content)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
