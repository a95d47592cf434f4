"""A draft's file: read it, and write it."""

import hashlib
import os
import re
import tomllib
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

import tomli_w

from .. import catalog
from ..core.errors import InputError, shorten
from ..core.records.revision import PUBLISHED, in_force
from .constants import read_constants
from .draft import Draft
from .equations import EquationReader, read_entry, read_symbol
from .fields import keyed
from .ranges import RangeReader
from .tables import read_tables

FORMAT_VERSION = 1
MAX_BYTES = 200_000
_CHANGES = ("equations", "constants", "tables", "ranges")
_KEYS = ("format_version", "revises", "title", "reason", *_CHANGES, "symbols")


class _Decimal(str):
    """A TOML float as it was typed, for a printed constant keeps its digits."""

    def __repr__(self) -> str:
        return repr(float(self))  # stored vectors name their draft by a digest of the floats' reprs


def read_draft(path: str | os.PathLike[str]) -> Draft:
    """Read and check a draft's TOML file.

    A mistake raises InputError, but for a wrong dimension, which is among the draft's `faults`.

        drafted = p618.rain_attenuation.under(read_draft("beta.toml"))
    """
    try:
        with open(path, "rb") as stream:
            content = stream.read(MAX_BYTES + 1)
        return parse_draft(_decoded(content), Path(path).name)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None


def parse_draft(source: str, name: str = "draft") -> Draft:
    """A draft from the text of its file. `name` is what reports call it.

    parse_draft('revises = "P.618-14"\\nconstants = { R_e = "6371 km" }')
    """
    return _parsed(source, re.sub(r"[^\w. -]", "_", name, flags=re.ASCII))


def draft_text(fields: Mapping[str, Any]) -> str:
    """The TOML of a draft with these fields, which are those of `Draft.fields`."""
    return tomli_w.dumps(fields, multiline_strings=True)


def with_defaults(draft: Draft, values: Mapping[str, float]) -> Draft:
    """The same draft, with these defaults for its new symbols."""
    if not values:
        return draft
    fields = draft.fields
    for name, value in values.items():
        fields["symbols"][name]["default"] = repr(value)
    return parse_draft(draft_text(fields), draft.name)


def _decoded(content: bytes) -> str:
    if len(content) > MAX_BYTES:
        raise InputError(f"it is over {MAX_BYTES // 1000} kB, and so no draft.")
    try:
        return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except ValueError as error:
        raise InputError(f"it is not TOML in UTF-8: {error}.") from None


@lru_cache(maxsize=64)  # so that a worker compiles a draft once, and not for every chunk that brings it
def _parsed(source: str, name: str) -> Draft:
    try:
        fields = tomllib.loads(re.sub(r"\r\n?", "\n", source).replace("\xa0", " "), parse_float=_as_typed)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not TOML in UTF-8: {error}.") from None
    keyed(fields, "the draft", _KEYS)
    if str(fields.get("format_version", 1)) not in map(str, range(1, FORMAT_VERSION + 1)):
        raise InputError(f"it has format version {shorten(fields['format_version'])}: upgrade itu-ref to read it.")
    with in_force(PUBLISHED):  # a draft revises the published text, whatever is laid over it now
        catalog.recommendations()  # one that was first imported under the draft would be declared through it
        return _checked(fields, source, name)


def _as_typed(digits: str) -> _Decimal:
    return _Decimal(digits.replace("_", "").lower().removeprefix("+"))


def _checked(fields: dict[str, Any], source: str, name: str) -> Draft:
    revises = re.fullmatch(r".*\d-(?P<edition>\d+)", str(fields.get("revises", "")).strip())
    if not revises:
        raise InputError('it must name the edition that it revises, as in revises = "P.618-14".')
    parts = {key: keyed(fields.get(key, {}), f"[{key}]") for key in (*_CHANGES, "symbols")}
    if not any(parts[key] for key in _CHANGES):
        raise InputError(f"it changes nothing: give one of [{'], ['.join(_CHANGES)}].")
    text, edition = catalog.recommendation(revises[0]), int(revises["edition"])
    symbols = {key: read_symbol(key, value) for key, value in parts["symbols"].items()}

    equations = EquationReader(name, text, edition, symbols)
    entries = [read_entry(key, written) for key, written in parts["equations"].items()]
    equations.read([*entries, *read_constants(parts["constants"], equations.known, equations.revises)])
    tables = read_tables(parts["tables"], text, edition, name, equations.changed)
    ranges = RangeReader(name, text, edition, symbols)
    ranges.read(parts["ranges"])

    digest = _digest(revises[0], fields)
    return Draft(
        name=name,
        digest=digest,
        label=f"{name} {digest}",
        text=text,
        edition=edition,
        target=(text.document, edition),
        symbols=symbols,
        changed=equations.changed,
        added=equations.added,
        faults=equations.faults,
        table_changes=tuple(tables),
        tables={old.rows: new.rows for old, new in tables},
        columns={symbol: new.cells(column) for old, new in tables for symbol, column in old.symbols.items()},
        range_changes=tuple(ranges.changes),
        limits=ranges.limits,
        added_limits=ranges.added_limits,
        title=str(fields.get("title", "")),
        reason=_prose(fields.get("reason", ""), "reason"),
        _fields=fields,
        reopen=(_parsed, (source, name)),
    )


def _prose(value: Any, place: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{place} must be a text in quotes.")
    return value


def _digest(revises: str, fields: Mapping[str, Any]) -> str:
    """Of all that changes a result. Stored vectors hold it, so a part that a draft lacks must add nothing to it."""
    others = [(key, fields[key]) for key in ("constants", "tables", "ranges") if fields.get(key)]
    content = (revises, fields.get("equations", {}), fields.get("symbols"), *others)
    return hashlib.sha256(repr(content).encode()).hexdigest()[:12]
