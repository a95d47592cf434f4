"""What the other implementation gave, however it was handed in."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..core.notation.naming import Naming
from ..core.notation.symbols import Meaning
from ..core.records import Record
from ..core.runtime.inputs.typed import NUMBER
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Procedure
from ..core.runtime.tables.rows import sharing_samples
from ..files.reader import Chunk, TableReader
from .tolerance import Precision

SAMPLE = 300


@dataclass
class Submission:
    """Cases in raw units, with `outputs["result"]` and any intermediates. NaN is a value not delivered."""

    plan: Plan
    inputs: dict[str, Any]
    rows: Any  # what the user calls each case: its row in their file, or its place among our cases
    outputs: dict[str, Any]
    precision: dict[str, Precision]
    problems: dict[int, str] = field(default_factory=dict)  # by position: why a case has no result
    missing: int = 0
    notes: list[str] = field(default_factory=list)

    def grouped(self) -> Iterator[tuple[Any, dict[Any, Any]]]:
        groups = sharing_samples(self.plan.record, self.inputs, np.arange(len(self.rows)))
        return ((rows, self.plan.arrays(arguments)) for rows, arguments in groups)

    def compute(self, nodes: Sequence[Any]) -> Any:
        """Nodes of the graph, for every case."""
        found = np.empty((len(nodes), len(self.rows)))
        for rows, arrays in self.grouped():
            found[:, rows] = [np.broadcast_to(x, len(rows)) for x in self.plan.compute(nodes, arrays)]
        return found

    def subset(self, which: Any) -> "Submission":
        inputs = {n: [v[i] for i in which] if type(v) is list else v[which] for n, v in self.inputs.items()}
        return replace(
            self, inputs=inputs, rows=self.rows[which], outputs={n: v[which] for n, v in self.outputs.items()}
        )


def result_meaning(procedure: Procedure | Record) -> dict[str, Meaning]:
    return {"result": replace(procedure.output.meaning, argument="result", naming=Naming("result"))}


def _numbers(cells: Sequence[str]) -> Iterator[str]:
    """A sample is enough to show how a column is written."""
    return (cell for cell in cells[:SAMPLE] if NUMBER.fullmatch(cell.strip()))


def collect(table: TableReader, chunks: Iterable[Chunk]) -> tuple[dict[str, Any], Any, dict[str, Precision]]:
    parts: dict[str, list[Any]] = {name: [] for name in table.columns}
    precision = {name: Precision(scale=table.scale(name)) for name in table.columns}
    rows = []
    for chunk in chunks:
        table.refuse(chunk.bad_rows())
        rows.append(np.array(chunk.numbers))
        for name, values in chunk.values.items():
            parts[name].append(values)
        precision = {
            name: found.including(chunk.digits[name] if name in table.outputs else _numbers(chunk.digits[name]))
            for name, found in precision.items()
        }
    joined = {n: [x for c in p for x in c] if type(p[0]) is list else np.concatenate(p) for n, p in parts.items()}
    return joined, np.concatenate(rows), precision
