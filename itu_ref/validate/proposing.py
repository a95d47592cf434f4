"""Propose the `--map` that fits a table whose columns have other names."""

import math
import os
import re
import shlex
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import islice, product

import numpy as np

from ..core.errors import InputError
from ..core.notation.naming import letters
from ..core.runtime.inputs.conversion import fits
from ..core.runtime.procedure import Procedure
from ..core.runtime.tables.headings import Vocabulary, bare_name, unit_label
from ..files.reader import open_table
from ..files.sources import Dialect
from .submission import Submission

MAX_BYTES = 2_000_000  # each column is tried as the result, which reads the file again
MAX_TRIES = 40


def _for_arguments(procedure: Procedure, units: Mapping[str, str]) -> dict[str, str]:
    """Columns that are headed by the text's symbols, or that lack a unit; then the only ones that fit by their unit."""
    meanings, vocabulary = procedure.record.meanings, Vocabulary(procedure.record.meanings)
    read = {heading: found[0].name for heading, unit in units.items() if (found := vocabulary.matches(heading, unit))}
    read = {h: name for h, name in read.items() if bare_name(h) == name or name not in map(bare_name, units)}
    meant = dict(read)
    for exactly in (True, False):
        for heading in (heading for heading in units if heading not in meant):
            written, left = (
                bare_name(heading),
                [n for n in meanings if n not in meant.values() and not meanings[n].axis],
            )
            symbols = {procedure.inputs[name].name: name for name in left}
            alike = [name for symbol, name in symbols.items() if letters(symbol) == letters(written)]
            name = symbols.get(written) or ("" if exactly else next(iter(alike), ""))
            if name and (not units[heading] or fits(units[heading], meanings[name])):
                meant[heading] = name
    for name in procedure.main_arguments():
        fitting = [h for h, unit in units.items() if h not in meant and unit and fits(unit, meanings[name])]
        is_needed = meanings[name].default is None and "longitude" not in meant.values()
        if name not in meant.values() and len(fitting) == 1 and is_needed:
            meant[fitting[0]] = name
    mapping = {}
    for heading, name in meant.items():
        is_told = meanings[name].choices or (units[heading] and fits(units[heading], meanings[name]))
        if not is_told and not (heading in read and meanings[name].naming.hemispheres):
            mapping[bare_name(heading)] = f"{name}[{meanings[name].unit_text}]"
        elif heading not in read:
            mapping[bare_name(heading)] = name
    symbols = {v.name: name for name, v in procedure.inputs.items() if name not in meant.values()}
    for heading in (heading for heading in units if heading not in meant):
        symbol, _, unit = heading.rpartition("_")  # as in d_km
        if symbol in symbols and fits(unit, meanings[symbols[symbol]]):
            mapping[heading] = f"{symbols[symbol]}[{unit}]"
    return mapping


def _doubtful(procedure: Procedure, units: Mapping[str, str], mapping: Mapping[str, str]) -> list[dict[str, str]]:
    """Ways to take the columns that have an argument's symbol but not its unit: as nothing, or as it after all."""
    vocabulary = Vocabulary(procedure.record.meanings)
    symbols = {
        letters(v.name): v.meaning
        for name, v in procedure.inputs.items()
        if name not in map(bare_name, (*mapping.values(), *units))
    }

    def is_read(heading: str, unit: str) -> bool:
        """Not so `P`, beside `p`."""
        return any(
            m.name == bare_name(heading) or m.name not in map(bare_name, units)
            for m in vocabulary.matches(heading, unit)
        )

    left = [bare_name(h) for h, unit in units.items() if bare_name(h) not in mapping and not is_read(h, unit)]
    alike = {heading: symbols[letters(heading)] for heading in left if letters(heading) in symbols}
    choices = [[(heading, "-"), (heading, f"{m.argument}[{m.unit_text}]")] for heading, m in alike.items()]
    return [dict(pairs) for pairs in islice(product(*choices), 4)]


def _by_words(procedure: Procedure, units: Mapping[str, str], mapping: Mapping[str, str]) -> list[dict[str, str]]:
    """Ways to take columns such as `A_scin` for main arguments such as scintillation_fade."""
    choices = []
    for name in (name for name in procedure.main_arguments() if name not in map(bare_name, mapping.values())):
        meaning = procedure.inputs[name].meaning
        fitting = (bare_name(h) for h, unit in units.items() if unit and fits(unit, meaning))
        if alike := [
            h for h in fitting if h not in mapping and name[:3] in re.findall("(?<![a-z])[a-z]{3}", h.lower())
        ]:
            choices.append([(heading, name) for heading in alike])
    return [dict(pairs) for pairs in islice(product(*choices), 16) if pairs]


def propose(
    procedure: Procedure, path: str | os.PathLike[str], dialect: Dialect, read: Callable[[Dialect], Submission]
) -> str:
    """The options, ready to paste; or an empty string. Of the mappings that read, it is that nearest the reference."""
    try:
        if not os.path.isfile(path) or os.path.getsize(path) > MAX_BYTES:
            return ""
        with open_table(path, procedure.record.meanings, replace(dialect, names={}), by_shape=True) as table:
            pairs = zip(table.header, table.headings.units, strict=False)
            units = {heading: unit_label(heading) or unit.strip("()[] ") for heading, unit in pairs if heading}
    except InputError:
        return ""

    def misfit(names: dict[str, str]) -> float:
        try:
            given = read(replace(dialect, names=names))
        except InputError:
            return math.inf
        theirs, ours = given.outputs["result"], given.compute([given.plan.program.result])[0]
        with np.errstate(all="ignore"):
            return float(np.mean(np.nan_to_num(abs(theirs - ours) / (abs(theirs) + abs(ours)))))

    def with_result(mapping: dict[str, str]) -> list[dict[str, str]]:
        if "result" in map(bare_name, (*mapping.values(), *units)):
            return [mapping]
        free = [h for h, unit in units.items() if bare_name(h) not in mapping and (not unit or fits(unit, output))]
        return [mapping | {bare_name(h): "result" if units[h] else f"result[{output.unit_text}]"} for h in free]

    known, output = _for_arguments(procedure, units) | dict(dialect.names), procedure.output.meaning
    ways = product(_doubtful(procedure, units, known), ({}, *_by_words(procedure, units, known)))
    mappings = (known | one | other for one, other in ways)
    trials = [(misfit(names), names) for mapping in mappings for names in with_result(mapping)[-MAX_TRIES:]]
    gap, best = min(trials, key=lambda trial: trial[0], default=(math.inf, {}))
    options = (f"--map {shlex.quote(f'{theirs}={ours}')}" for theirs, ours in best.items())
    return " ".join(options) if gap < math.inf and best != dialect.names else ""
