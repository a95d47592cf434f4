"""Read a draft's [tables]."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import Any

from ..core.errors import InputError, nearest, shorten
from ..core.recommendation import Recommendation
from ..core.records import EquationRecord, Provenance, Table
from ..core.records.revision import Rows
from .constants import printed_numbers
from .draft import TableChange
from .fields import keyed

_NUMBER = re.compile(r"-?(\d{1,40}\.?\d{0,40}|\.\d{1,40})(e[-+]?[0-2]?\d{1,2})?")


def read_tables(
    written: Mapping[str, Any], text: Recommendation, edition: int, name: str, changed: Collection[EquationRecord]
) -> list[TableChange]:
    """A table is given whole, as `rows`, or by cells: `"first cell of the row" = { column = "new value" }`."""
    known = {table.id.partition(":")[2]: table for table in text.tables if edition in table.editions}
    changes: dict[Table, TableChange] = {}
    for key, entry in written.items():
        number = key.rpartition(":")[2]
        table = known.get(number) or known.get(f"table{number}")
        if not table:
            hint = nearest(number, known) or f" It has {', '.join(known) or 'none'}."
            raise InputError(f"{text.name}-{edition} has no table {shorten(key)}.{hint}")
        place = f"[tables.{number}]"
        if table in changes:
            raise InputError(f"{place} is given twice.")
        fields = keyed(entry, place)
        rows = (
            _whole(table, keyed(fields, place, ["rows"]), place) if "rows" in fields else _edited(table, fields, place)
        )
        if rows == table.rows:
            raise InputError(f"{place} changes no cell.")
        drafted = replace(table, rows=rows, provenance=Provenance("inferred", f"the draft {name}"), symbols={})
        changes[table] = TableChange(table, drafted)
        _check_cells(changes[table], place)
        _check_formulas_follow(changes[table], text, edition, changed, place)
    return list(changes.values())


def _whole(table: Table, fields: Mapping[str, Any], place: str) -> Rows:
    lines = fields["rows"]
    if isinstance(lines, str):
        lines = [line.split() for line in lines.replace(";", "\n").splitlines() if line.strip()]
    if not isinstance(lines, list) or len(lines) < min(2, len(table.rows)):
        raise InputError(f"{place}: rows must be a list of two rows or more, or a text with one row to a line.")
    names = [name for name, _ in table.columns]
    for index, line in enumerate(lines, 1):
        if not isinstance(line, list) or len(line) != len(names):
            raise InputError(f"{place}: row {index} must have {len(names)} cells: {', '.join(names)}.")
    return tuple(tuple(str(cell) for cell in line) for line in lines)


def _edited(table: Table, edits: Mapping[str, Any], place: str) -> Rows:
    names = [name for name, _ in table.columns]
    rows = [list(row) for row in table.rows]
    for label, cells in edits.items():
        matching = [index for index, row in enumerate(table.rows) if _is_same(row[0], label)]
        if not matching:
            raise InputError(f'{place} has no row for {names[0]} {shorten(label)}. Put a decimal in quotes: "1.5".')
        if len(matching) > 1:
            raise InputError(f"{place} has {len(matching)} rows for {names[0]} {label}: give the whole table as rows.")
        for name, cell in keyed(cells, f"{place}, row {label}", names).items():
            rows[matching[0]][names.index(name)] = str(cell)
    return tuple(map(tuple, rows))


def _is_same(cell: str, other: str) -> bool:
    if _NUMBER.fullmatch(cell) and _NUMBER.fullmatch(other):
        return Decimal(cell) == Decimal(other)
    return cell == other


def _check_cells(change: TableChange, place: str) -> None:
    computed = set(change.published.symbols.values())
    for name, unit in change.published.columns:
        if unit is None:
            continue
        for cell in change.drafted.cells(name):
            is_gap_or_bound = cell == "-" or (cell.startswith("<") and _NUMBER.fullmatch(cell[1:]))
            if not _NUMBER.fullmatch(cell) and (name in computed or not is_gap_or_bound):
                raise InputError(f"{place}: {shorten(cell)} under {name} must be a plain number, in {unit}.")
    # Formulas interpolate along the first column, and so rely on its order.
    axis = change.published.columns[0][0]
    if axis in computed and _ascends(change.published, axis) and not _ascends(change.drafted, axis):
        raise InputError(f"{place}: {axis} must rise from row to row.")


def _ascends(table: Table, column: str) -> bool:
    return all(low < high for low, high in pairwise(table.raw(column)))


def _check_formulas_follow(
    change: TableChange, text: Recommendation, edition: int, changed: Collection[EquationRecord], place: str
) -> None:
    """A formula may spell out a short table's cells. To change the table alone would then change no result."""
    if change.published.symbols:
        return
    section = next(section for section in text.sections if change.published in section.tables)
    for name, unit in change.published.columns:
        cells = change.published.cells(name)
        if unit is None or cells == change.drafted.cells(name) or not all(map(_NUMBER.fullmatch, cells)):
            continue
        column = {abs(Decimal(cell)) for cell in cells}
        for record in section.equations:
            if edition in record.numbers and record not in changed and column <= set(printed_numbers(record.text)):
                number = record.at(edition).number
                raise InputError(f"{place}: equation ({number}) spells out the column {name}. Change it there too.")
