"""A file of measured samples, one a row, as arguments."""

import os
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.errors import InputError, InputWarning, warn
from ..core.notation.symbols import Meaning
from ..core.runtime.inputs.conversion import fits
from ..core.runtime.procedure import Procedure
from ..core.runtime.registries import with_unit
from ..core.runtime.tables.headings import HeadingError, Headings, Vocabulary, unit_label
from ..core.runtime.tables.rows import Problem
from .reader import open_table
from .sources import Dialect


def _kinds(method: Procedure) -> list[dict[str, Meaning]]:
    """Each set of samples that the method takes, such as a profile or thin layers, with one sample a cell."""
    kinds: dict[str, dict[str, Meaning]] = {}
    for name, symbol in method.inputs.items():
        if symbol.meaning.axis:
            kinds.setdefault(symbol.meaning.axis, {})[name] = replace(symbol.meaning, axis="")
    return list(kinds.values())


def _choose(headings: Headings, kinds: list[dict[str, Meaning]]) -> dict[str, Meaning]:
    """The kind that accounts for most columns."""

    def found(kind: dict[str, Meaning]) -> int:
        vocabulary = Vocabulary(kind)
        return sum(bool(vocabulary.matches(*column)) for column in zip(headings.header, headings.units, strict=False))

    return max(kinds, key=found)


def read_profile(
    path: str | os.PathLike[str], method: Procedure, *, encoding: str | None = None, decimal: str | None = None,
    sheet: str | None = None,
) -> dict[str, Any]:  # fmt: skip
    """A file of measured samples, one a row, as keyword arguments for `method`.

    Its columns are named after the arguments, such as `profile_height [m]`, or just `height [m]`.
    An InputWarning says how loose headings were read, and which columns were not.
    """
    if not (kinds := _kinds(method)):
        raise InputError(f"{method.id} takes no measured profile.")
    known = {name: meaning for kind in kinds for name, meaning in kind.items()}
    with open_table(path, known, Dialect(encoding, decimal, sheet)) as table:
        with table.reading_headings() as headings:
            kind = _choose(headings, kinds)
            names = headings.use(kind)
            absent = {name: method.inputs[name].name for name in known if name not in names}
            headings.refuse_near_misses(absent)
            for index, heading in headings.unread().items():  # a profile has few columns, so a unit gives one away
                label = unit_label(heading) or headings.units[index]
                if meant := [name for name in kind if name in absent and label and fits(label, kind[name])]:
                    raise HeadingError(index, f"if this is {meant[0]}, call it that; if not, leave it out")
            if len(names) < 2:
                raise InputError(f"it needs columns such as {', '.join(m.heading for m in kind.values())}.")
        chunks = list(table.chunks("samples"))
        for chunk in chunks:
            for name, gap in chunk.gaps.items():
                empty = Problem("the cell is empty", table.place(table.columns[name].index))
                chunk.problems = dict.fromkeys(np.flatnonzero(gap).tolist(), empty) | chunk.problems
        table.refuse([bad for chunk in chunks for bad in chunk.bad_rows()])
    if notes := table.notes():
        warn(f"{table.name}: {' '.join(notes)}", InputWarning)
    return {name: with_unit(np.concatenate([chunk.values[name] for chunk in chunks]), kind[name]) for name in names}
