"""What `.steps` returns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from ..compiler.lower import Intermediate
from ..errors import nearest
from ..notation.types import Given, Values
from .plan import Arrays, Plan
from .ranges import evaluate
from .registries import with_unit


@dataclass(frozen=True)
class Step:
    """One intermediate. `equation` is the id of the record that gave it, and `maps` the maps that it read."""

    name: str
    value: Given
    unit: str
    equation: str
    description: str
    maps: tuple[str, ...] = ()

    @property
    def source(self) -> str:
        return f"{self.equation}, from the map of {', '.join(self.maps)}" if self.maps else self.equation


@dataclass(frozen=True)
class Steps:
    """The intermediates in the order computed, ending with the result. Index by position or by symbol."""

    items: Sequence[Step]

    @property
    def result(self) -> Given:
        return self.items[-1].value

    def __iter__(self) -> Iterator[Step]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)

    def __contains__(self, name: object) -> bool:
        return any(step.name == name for step in self.items)

    def __getitem__(self, key: int | str) -> Step:
        if not isinstance(key, str):
            return self.items[key]
        named = {step.name: step for step in self.items}
        if key not in named:
            raise KeyError(f"There is no step {key}.{nearest(key, named)}")
        return named[key]

    def _rows(self) -> list[tuple[str, ...]]:
        def number(step: Step) -> str:
            value = np.asarray(getattr(step.value, "magnitude", step.value))
            text = np.array2string(value, threshold=6, formatter={"float_kind": "{:.8g}".format})
            return " ".join(text.split()) + ("" if step.unit == "1" else f" {step.unit}")

        return [(step.name, number(step), step.source, step.description) for step in self.items]

    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

    def _repr_html_(self) -> str:
        rows = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in self._rows())
        return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def _credit(plan: Plan, step: Intermediate, arrays: Arrays) -> str:
    """The equations that gave at least one element."""
    conditions = [condition for condition, _ in step.sources if condition]
    masks = iter(plan.compute(conditions, arrays) if conditions else [])
    undecided: Values = np.True_  # the elements that no earlier condition has taken
    taken = []
    for condition, equation in step.sources:
        holds = next(masks) != 0 if condition else np.True_
        if np.any(undecided & holds):
            taken.append(equation.id)
        undecided = undecided & ~holds
    return ", ".join(dict.fromkeys(taken))


def collect_steps(plan: Plan, arrays: Arrays, policy: str, units: Given = None) -> Steps:
    result = evaluate(plan, arrays, policy)
    steps = plan.program.intermediates
    values = [*(array[()] for array in plan.compute([step.node for step in steps[:-1]], arrays)), result]
    return Steps(
        [
            Step(
                step.name, with_unit(value, step.meaning, units),
                step.meaning.unit_text, _credit(plan, step, arrays), step.meaning.description, step.maps,
            )
            for step, value in zip(steps, values, strict=True)
        ]
    )  # fmt: skip
