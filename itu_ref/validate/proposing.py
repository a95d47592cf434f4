"""Propose the `--map` that fits a table whose columns have other names."""

import math
import os
import re
import shlex
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.notation.naming import letters
from ..core.notation.symbols import Meaning
from ..core.runtime.inputs.conversion import fits
from ..core.runtime.procedure import Procedure
from ..core.runtime.tables.headings import Vocabulary, bare_name, unit_label
from ..files.reader import open_table
from ..files.sources import Dialect
from .code.columns import Column
from .code.program import Parameter
from .submission import Submission
from .wiring.hints import options_for
from .wiring.words import mentions, words_of

MAX_BYTES = 2_000_000  # each mapping that is tried reads the file again
MAX_TRIES = 12


class Proposal(NamedTuple):
    names: dict[str, str]
    misfit: float
    is_borne_out: bool
    problem: str = ""  # why the table cannot be read even so

    @property
    def options(self) -> str:
        """Ready to paste."""
        return " ".join(f"--map {shlex.quote(f'{theirs}={ours}')}" for theirs, ours in self.names.items())


def _is_borne_out(given: Submission, ours: Any) -> bool:
    """Whether several results, or else several other columns, have our values to many digits.

    No wrong mapping would give that. In the second case the result must be the table's last number, and near ours.
    """

    def agrees(theirs: Any, values: Any) -> bool:
        return len(np.unique(theirs[np.isclose(theirs, values[: len(theirs)], 1e-7, 0) & (theirs != 0)])) >= 3

    if agrees(given.outputs["result"], ours):
        return True
    steps = given.compute([step.node for step in given.plan.program.intermediates])
    others = [column for column in given.columns if column.variable not in given.wiring]
    shown = sum(any(agrees(column.values, values) for values in steps) for column in others)
    return shown >= 2 and given.columns[-1].is_returned and _misfit(given.outputs["result"], ours) < 0.5


def _for_arguments(procedure: Procedure, units: Mapping[str, str]) -> dict[str, str]:
    """Columns that are headed by the text's symbols, or that lack a unit; then the only ones that fit by their unit."""
    meanings, vocabulary = procedure.record.meanings, Vocabulary(procedure.record.meanings)
    read = {heading: found[0].name for heading, unit in units.items() if (found := vocabulary.readings(heading, unit))}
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
        if heading in read and vocabulary.readings(heading, units[heading])[0].is_complement:
            continue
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
            for m in vocabulary.readings(heading, unit)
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
) -> Proposal | None:
    """Of the mappings under which the table can be read, the one that comes nearest to the reference."""
    try:
        if not os.path.isfile(path) or os.path.getsize(path) > MAX_BYTES:
            return None
        with open_table(path, procedure.record.meanings, replace(dialect, names={}), by_shape=True) as table:
            pairs = zip(table.header, table.headings.units, strict=False)
            units = {heading: unit_label(heading) or unit.strip("()[] ") for heading, unit in pairs if heading}
    except InputError:
        return None

    known, vocabulary = _for_arguments(procedure, units) | dict(dialect.names), Vocabulary(procedure.record.meanings)
    ways = product(_doubtful(procedure, units, known), ({}, *_by_words(procedure, units, known)))
    mappings = [known | one | other for one, other in ways]
    mappings += [mappings[0] | more for more in _by_hints(procedure, units, mappings[0])]
    unread = {heading: unit for heading, unit in units.items() if not vocabulary.readings(heading, unit)}
    output = procedure.output.meaning
    trials = [
        _trial(mapping, unread, output, lambda names: read(replace(dialect, names=names))) for mapping in mappings
    ]
    best = min(trials, key=lambda trial: trial.misfit)
    return best if best.names != dialect.names else None


def _by_hints(procedure: Procedure, units: Mapping[str, str], mapping: Mapping[str, str]) -> Iterator[dict[str, str]]:
    """Ways to take columns such as `Pol angle` for the main arguments that are left, as a function's parameters are."""
    vocabulary = Vocabulary(procedure.record.meanings)
    read = {heading: vocabulary.readings(heading, unit) for heading, unit in units.items()}
    taken = {*map(bare_name, mapping.values()), *(found[0].name for found in read.values() if found)}
    left = {name: procedure.inputs[name] for name in procedure.main_arguments() if name not in taken}
    headings = [heading for heading, found in read.items() if not found and bare_name(heading) not in mapping]
    offers: dict[str, list[tuple[float, str, str]]] = {name: [] for name in left}
    for heading in headings if left else ():
        for option in options_for(Parameter(bare_name(heading), True, None, units[heading]), left, (), ()):
            is_plain = option.text.startswith(option.argument) and option.text.endswith(("]", option.argument))
            if option.argument and option.score >= 2 and is_plain:
                offers[option.argument].append((-option.score, bare_name(heading), option.text))
    for chosen in islice(product(*(sorted(own)[:2] for own in offers.values() if own)), MAX_TRIES):
        if chosen and len({heading for _, heading, _ in chosen}) == len(chosen):
            yield {heading: text for _, heading, text in chosen}


def _misfit(theirs: Any, ours: Any) -> float:
    """A row that agrees counts far more than one that is near."""
    with np.errstate(all="ignore"):
        gaps = np.nan_to_num(abs(theirs - ours) / np.maximum(abs(theirs) + abs(ours), 1e-300), nan=1)
    return float(np.mean(np.sqrt(gaps)))


def _likeliest_result(given: Submission, ours: Any, headings: Collection[str]) -> str:
    """A slip can put the result further from ours than an intermediate is, so its heading and its place count too."""
    record = given.plan.record
    own = " ".join(word for word in words_of(f"{record.title} {record.output.meaning.description}") if len(word) > 3)
    columns = [column for column in given.columns if bare_name(column.variable) in headings]
    steps = given.compute([step.node for step in given.plan.program.intermediates])[:-1]

    def doubt(column: Column) -> float:
        is_named = mentions(words_of(column.variable), f"{own} result fade loss att")
        hints = (0.3 if is_named else 0.0) + (0.15 if column is columns[-1] else 0.0)
        if any(np.allclose(column.values, step[: len(column.values)], 1e-7, 0) for step in steps):
            hints -= 1.0  # it is an intermediate
        misfit = _misfit(column.values, ours[: len(column.values)])
        return misfit - hints if misfit > 0.01 else -1.0

    return bare_name(min(columns, key=doubt).variable) if columns else ""


def _trial(
    mapping: dict[str, str], unread: Mapping[str, str], output: Meaning, read: Callable[[dict[str, str]], Submission]
) -> Proposal:
    """The mapping, with the likeliest of the `unread` columns as the result if it names none."""
    results: dict[str, str] = {}
    if "result" not in map(bare_name, (*mapping.values(), *unread)):
        free = (h for h, unit in unread.items() if bare_name(h) not in mapping and (not unit or fits(unit, output)))
        results = {bare_name(h): "result" if unread[h] else f"result[{output.unit_text}]" for h in free}
    failures = []
    for names in [mapping | {heading: results[heading]} for heading in list(results)[::-1][:3]] or [mapping]:
        try:
            given = read(names)
            ours = given.compute([given.plan.program.result])[0]
            if (heading := _likeliest_result(given, ours, results)) and heading not in names:
                names = mapping | {heading: results[heading]}
                given = read(names)
            return Proposal(names, _misfit(given.outputs["result"], ours), _is_borne_out(given, ours))
        except InputError as error:
            failures.append(Proposal(names, math.inf, False, str(error)))
    return failures[0]
