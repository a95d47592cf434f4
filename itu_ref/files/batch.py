"""Evaluate a procedure on the rows of a user's table."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..core.errors import InputError, RangeError, shorten
from ..core.records import Limit, Record
from ..core.runtime import ranges
from ..core.runtime.plan import Plan, main_arguments
from ..core.runtime.procedure import Procedure
from .headings import fold
from .reader import Chunk, TableReader

Columns = Mapping[str, Any]  # an array for each argument; for sampled data, a list with one tuple a row


def groups(plan: Plan, columns: Columns, fixed: Mapping[str, Any], count: int) -> Iterator[tuple[Any, dict[Any, Any]]]:
    """The rows that share their sampled data, with their arguments as arrays."""
    names = [v.meaning.argument for v in plan.given if v.meaning.argument in columns]
    series = [name for name in names if plan.record.inputs[name].meaning.axis]
    members: dict[tuple[Any, ...], Any] = {} if series else {(): np.arange(count)}
    for row, key in enumerate(zip(*(columns[name] for name in series), strict=True)):
        members.setdefault(key, []).append(row)
    for key, rows in members.items():
        arguments = {name: columns[name][rows] for name in names if name not in series}
        yield np.asarray(rows), plan.arrays({**fixed, **arguments, **dict(zip(series, key, strict=True))})


class Batch:
    """The plan for a table's columns and any `fixed` arguments, and a tally of the rows outside the stated ranges."""

    def __init__(self, procedure: Procedure, table: TableReader, fixed: Mapping[str, Any], **options: Any) -> None:
        self.table, self.fixed = table, fixed
        self.names = table.use({name: symbol.meaning for name, symbol in procedure.inputs.items()})
        if twice := [name for name in self.names if name in fixed]:
            raise InputError(f"{twice[0]} is given both in {table.path} and as an argument.")
        if lists := [n for n, value in fixed.items() if np.ndim(value) and not procedure.inputs[n].meaning.axis]:
            raise InputError(f"{lists[0]} must be one value, for all the rows of {table.path}.")
        self.absent = {n: v.name for n, v in procedure.inputs.items() if n not in self.names and n not in fixed}
        for index, heading, _ in table.unread():
            if (option := fold(heading)) in ("edition", "reading"):
                problem = f"one {option} holds for all the rows: pass --{option}, and remove or rename this column"
                raise table.error(table.header_row, index, problem)
        try:
            self.plan = procedure.plan([*self.names, *fixed], **options)
        except InputError as error:
            table.refuse_near_misses(self.absent)
            raise InputError(f"{table.path}: {error}") from None
        self.outside: Counter[Limit | None] = Counter()
        self.examples: dict[Limit | None, str] = {}

    def evaluate(self, chunk: Chunk, policy: str) -> Any:
        results = np.empty(len(chunk.numbers))
        for rows, arrays in groups(self.plan, chunk.values, self.fixed, len(results)):
            results[rows], broken = self.plan.survey(arrays)
            for limit, mask in broken.items():
                if not mask.any():
                    continue
                first = int(mask.argmax())
                if limit not in self.examples:
                    one = {v: a if v.meaning.axis or not a.ndim else a[first] for v, a in arrays.items()}
                    reason = ranges.explain(self.plan, limit, one, np.array(True))
                    self.examples[limit] = f"{self.table.path}, row {chunk.numbers[rows[first]]}: {reason}"
                if (limit and limit.hard) or policy == "raise":
                    raise (InputError if limit and limit.hard else RangeError)(f"{self.examples[limit]}.")
                mask = np.broadcast_to(mask, len(rows))
                self.outside[limit] += int(mask.sum())
                if policy == "nan":
                    results[rows[mask]] = np.nan
        return results

    def warnings(self) -> list[str]:
        return [f"{text}; {self.outside[limit]} such row(s)." for limit, text in self.examples.items()]

    def notes(self, results_are_read: bool = False) -> list[str]:
        """The reader's notes, and the columns with a unit that go unread, which may have been meant to count."""
        unread = [
            shorten(heading, 40)
            for _, heading, label in self.table.unread()
            if (results_are_read if "result" in fold(heading) else label)
        ]
        notes = [f"These columns are not read: {', '.join(unread[:10])}."] * bool(unread)
        main = main_arguments(self.plan.record, self.plan.setting.edition) if unread or results_are_read else ()
        if left := [name for name in main if name in self.absent]:
            notes.append(f"Not given, and so left to a default, a map or a formula: {', '.join(left)}.")
        return [*self.table.notes, *notes]

    def header(self) -> list[str]:
        """The user's columns, with arguments in raw units, and the result. No name comes twice."""
        known = {column.index: column.meaning.heading for column in self.table.columns.values()}
        result = result_heading(self.plan.record)
        names: list[str] = []
        for index, heading in enumerate(self.table.header):
            name = known.get(index) or heading or f"column {index + 1}"
            name = f"given {name}" if name.lower().split(" ")[0] == "result" else name
            names.append(f"{name} ({index + 1})" if name in names else name)
        return [*names, result]

    def rows(self, policy: str, advance: Callable[[float], None]) -> Iterator[list[Sequence[Any]]]:
        """Chunks of columns to go under `header`."""
        self.table.refuse_near_misses(self.absent)
        for chunk in self.table.chunks():
            columns = list(chunk.cells)
            for name, column in self.table.columns.items():
                columns[column.index] = chunk.values[name] if column.meaning.axis else chunk.values[name].tolist()
            yield [*columns, self.evaluate(chunk, policy).tolist()]
            advance(self.table.source.fraction_read())


def result_heading(procedure: Procedure | Record) -> str:
    meaning = procedure.output.meaning
    return "result" if meaning.flag else f"result [{meaning.unit_text}]"
