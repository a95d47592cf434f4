"""Rows from JSON. Numbers are kept as the text that was written, so that none loses a digit."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TextIO

from ..core.errors import InputError, shorten
from .table import Row, Source
from .text import MAX_WHOLE_BYTES

_BETWEEN_VALUES = re.compile(r"[\s\x1e]*")


def looks_like_json(path: Path, start: str) -> bool:
    """A row of units in square brackets does not."""
    return bool(re.match(r"\s*(\{|\[\s*([\[\]{]|$))", start) or (path.suffix.lower() == ".json" and start.strip()))


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f"an object has the key {shorten(key)} twice")
        found[key] = value
    return found


def load_json(path: Path, text: TextIO) -> Any:
    """The file's value, or a list of them if it has one on each line."""
    if path.stat().st_size > MAX_WHOLE_BYTES:
        raise InputError(f"{path} is over the limit of {MAX_WHOLE_BYTES >> 20} MB for JSON: use CSV, which streams.")
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_unique)
    values, at = [], 0
    try:
        content = text.read().strip()
        while at < len(content):
            value, at = decoder.raw_decode(content, at)
            values.append(value)
            if gap := _BETWEEN_VALUES.match(content, at):
                at = gap.end()
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON: {shorten(error, 100)}.") from None
    return values[0] if len(values) == 1 else values


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, list) and all(isinstance(item, str) for item in value):  # sampled data
        return " ".join(value)
    return json.dumps(value)


def rows_of_objects(cases: Sequence[Mapping[str, Any]]) -> Iterator[Row]:
    """A header of all their keys, and a row for each, numbered from 1."""
    names = list(dict.fromkeys(name for case in cases for name in case))
    yield Row(0, names)
    for number, case in enumerate(cases, 1):
        yield Row(number, [_cell(case.get(name)) for name in names])


def read_json(path: Path, data: Any) -> Source:
    """A list of cases, an object with `cases`, an object of columns, or one case."""
    metadata = {}
    if isinstance(data, dict):
        folded = {key.strip().lower(): value for key, value in data.items()}
        if "cases" in folded:
            data, metadata = folded["cases"], {key: value for key, value in folded.items() if isinstance(value, str)}
        elif data and all(isinstance(column, list) for column in data.values()):
            if len({len(column) for column in data.values()}) > 1:
                raise InputError(f"{path}: its columns differ in length.")
            data = [dict(zip(data, row, strict=True)) for row in zip(*data.values(), strict=True)]
        else:
            data = [data]
    if not isinstance(data, list) or not all(isinstance(case, dict) for case in data):
        raise InputError(f'{path} must hold a list of objects, one a case, such as [{{"frequency [GHz]": 20}}].')
    return Source(rows_of_objects(data), metadata=metadata, has_true_numbers=True)
