"""Evaluate a record on the rows of a user's file."""

from collections.abc import Callable, Collection, Iterator, Mapping

import numpy as np

from ..core.notation.types import Array, Given
from ..core.records import Record
from ..core.runtime.inputs.plausible import doubts
from ..core.runtime.plan import Plan, main_arguments
from ..core.runtime.tables.columns import plain_numbers
from ..core.runtime.tables.rows import MAX_LISTED, Problem, Rows, plan_table
from .reader import Chunk, TableReader

Variants = Mapping[str, Given]  # arguments with one value for each copy of a row


def repeated(chunk: Chunk, variants: Variants, copies: int) -> Chunk:
    """Each row once for each variant."""
    rows = np.arange(len(chunk.numbers)).repeat(copies).tolist()

    def spread(column: Given) -> Given:
        return column[rows] if isinstance(column, np.ndarray) else [column[row] for row in rows]

    values = {name: spread(column) for name, column in chunk.values.items()}
    values |= {name: np.resize(variant, len(rows)) for name, variant in variants.items()}
    return Chunk(
        numbers=spread(chunk.numbers),
        values=values,
        gaps={name: spread(gap) for name, gap in chunk.gaps.items()},
        problems={at: chunk.problems[row] for at, row in enumerate(rows) if row in chunk.problems},
        cells=[spread(column) for column in chunk.cells],
    )


class Batch:
    """A file's columns as arguments, beside `fixed` ones and any `variants`."""

    def __init__(
        self, record: Record, table: TableReader, fixed: Mapping[str, Given], edition: int | None, reading: str,
        policy: str = "warn", variants: Variants | None = None, outputs: Callable[[Plan], None] | None = None,
        lenient: bool = False,
    ) -> None:  # fmt: skip
        """`outputs` may take more columns, once the plan is known.

        If `lenient`, other columns of numbers are expected, such as someone's intermediates, and none is refused for
        its name.
        """
        self.table, self.variants = table, variants or {}
        table.headings.is_lenient = lenient
        with table.reading_headings() as headings:
            self.plan = plan_table(record, headings, [*fixed, *self.variants], edition, reading, outputs)
        self.names = [name for name in record.inputs if name in table.columns]
        self.rows = Rows(self.plan, fixed, policy)
        self.bad_count = 0

    def results(
        self, steps: Collection[str] = (), keep_going: bool = False, remedy: str = ""
    ) -> Iterator[tuple[Chunk, Array]]:
        """Each chunk, with a row of values for each step and the result. Bad rows end it, unless `keep_going`."""
        copies = max(map(len, self.variants.values()), default=1)
        bad: dict[object, Problem] = {}
        for chunk in self.table.chunks(copies=copies):
            if self.variants:
                chunk = repeated(chunk, self.variants, copies)
            found = self.rows.evaluate(chunk, list(steps))
            self.bad_count += len(chunk.problems)
            if not keep_going:
                bad |= dict(chunk.bad_rows())
            if len(bad) >= MAX_LISTED:
                break
            if not bad:  # after a bad row we read on only to list more of them
                yield chunk, found
        self.table.refuse(list(bad.items()), remedy)

    def notes(self, always_defaults: bool = False) -> list[str]:
        """How the file was read. Beside numbers that were not, what stood in for the arguments left out."""
        notes = [*self.table.notes(), *self.rows.gap_notes()]
        if always_defaults or any(plain_numbers(other.cells) for other in self.table.headings.others()):
            given = [symbol.meaning.argument for symbol in self.plan.given]
            main = main_arguments(self.plan.record, self.plan.setting.edition)
            if left := [name for name in main if name not in given]:
                notes.append(f"Not given, and so left to a default, a map or a formula: {', '.join(left)}.")
        return notes

    def warnings(self) -> list[str]:
        ranges = [f"{self.table.name}, {text}" for text in self.rows.range_warnings()]
        absurd = doubts(self.plan.record.meanings, {**self.rows.fixed, **self.variants})
        return [*self.table.warnings(), *absurd, *self.rows.unused_warnings(), *ranges]
