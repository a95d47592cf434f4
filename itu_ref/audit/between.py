"""Search the climates of the world for a place where two methods cannot both be true.

Each relation of core/relations.py is evaluated at every place of climates.py, for every combination of the values that
it names. A case counts only if it is inside the stated range of both sides, and one side is a fade that a link would
survive.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.notation.types import Array
from ..core.relations import Agree, AtLeast, Links, Relation, Result
from . import climates, links
from .findings import Outcome
from .impact import ROUNDING, Impact, percent, whole_range

PLACES_NAMED = 6


class Sides(NamedTuple):
    """The cases that count, and both sides of a relation in each."""

    cases: Links
    left: Array
    right: Array


def _by_argument(columns: Links) -> dict[str, Array]:
    return {heading.partition(" [")[0]: column for heading, column in columns.items()}


def everywhere(relation: Relation, places: climates.Places) -> Links:
    """Every combination of the relation's values at every place. The column `place` has the place's row."""
    rows = range(len(places.names) if relation.by_climate else 1)
    place, *grids = (grid.ravel() for grid in np.meshgrid(rows, *relation.over.values(), indexing="ij"))
    cases = {name: grid.astype(float) for name, grid in zip(relation.over, grids, strict=True)}
    if relation.by_climate:
        cases |= _by_argument(dict(zip(climates.COLUMNS, places.values[place].T, strict=True)))
    return cases | {"place": place}


def evaluate(relation: Relation, cases: Links) -> Sides:
    # Under a draft, a side may depend on none of the cases' columns.
    left, right, *_ = np.broadcast_arrays(relation.left(cases), relation.right(cases), *cases.values())
    record = relation.left.method.record
    counts = np.isfinite(left + right) & links.survivable(record, np.minimum(left, right))
    return Sides({name: column[counts] for name, column in cases.items()}, left[counts], right[counts])


def excess(relation: Relation, sides: Sides) -> Array:
    """By how much a bound is broken: as a fraction for percentages of time, and else in the sides' own unit."""
    over, under = (sides.right, sides.left) if isinstance(relation, AtLeast) else (sides.left, sides.right)
    gap = np.where(over - under > ROUNDING * abs(over), over - under, 0)
    if relation.left.method.output.meaning.unit_text != "%":
        return gap
    return np.divide(gap, under, out=np.where(gap > 0, np.inf, 0), where=under > 0)


def _example(relation: Relation, sides: Sides, at: int) -> str:
    show = relation.left.method.output.meaning.show
    inputs = dict(relation.left.method.inputs)
    if isinstance(relation.right, Result):
        inputs |= relation.right.method.inputs
    settings = []
    for name in relation.over:
        number = f"{sides.cases[name][at]:g}"
        settings.append(f"{name}={inputs[name].meaning.show(number) if name in inputs else number}")
    where = "With"
    if relation.by_climate:
        where = f"At {climates.WORLD.names[sides.cases['place'][at]]}, with"
    return (
        f"{where} {', '.join(settings)}, {relation.left.words} {show(f'{sides.left[at]:.3g}')}, but "
        f"{relation.right.words} {show(f'{sides.right[at]:.3g}')}."
    )


def _on_realistic_links(relation: Relation) -> Impact:
    """The left side against the nearest value that the relation allows."""
    method = relation.left.method
    cases = _by_argument(links.pool(method.record))
    lacking = [name for name in relation.over if name not in cases]
    for name, prime in zip(lacking, (41, 43, 47, 53), strict=False):
        cases[name] = links.mixed(tuple(relation.over[name]), prime)
    sides = evaluate(relation, cases)
    allowed = sides.right
    if not isinstance(relation, Agree):
        allowed = np.where(excess(relation, sides) > 0, sides.right, sides.left)
    arguments = relation.left.arguments(sides.cases)
    arguments = {name: np.broadcast_to(column, allowed.shape) for name, column in arguments.items()}
    plan = whole_range(method.record, arguments)
    return Impact(plan, arguments, sides.left, allowed, "if it is held to what the other method allows")


def _searched(relation: Relation, sides: Sides) -> str:
    counted = f"{len(sides.left)} cases inside both ranges"
    if relation.by_climate:
        return f"{counted}, at {len(np.unique(sides.cases['place']))} places"
    return counted


def _failing_places(sides: Sides, gaps: Array) -> list[str]:
    """Their names, the worst first."""
    failing = np.argsort(-gaps, kind="stable")[: np.count_nonzero(gaps)]
    return [climates.WORLD.names[row] for row in dict.fromkeys(sides.cases["place"][failing])]


def _agreement(relation: Agree, sides: Sides, confirmed: Outcome) -> Outcome:
    size = float(np.sqrt(np.mean((sides.left / sides.right - 1) ** 2)))
    found = f"a difference of {percent(size)} r.m.s."
    evidence = f"In {_searched(relation, sides)}, there is {found} The text allows {percent(relation.scatter)}."
    return replace(confirmed, holds=size <= relation.scatter, derived=found, evidence=evidence, size=size)


def _bound(relation: Relation, sides: Sides, confirmed: Outcome) -> Outcome:
    gaps = excess(relation, sides)
    if not gaps.any():
        return replace(confirmed, evidence=f"So it is in {_searched(relation, sides)}.")
    found = _example(relation, sides, int(gaps.argmax()))
    share = percent(np.count_nonzero(gaps) / len(gaps))
    evidence = f"{found} That is the worst of {_searched(relation, sides)}. It fails in {share} of those cases."
    where = ""
    if relation.by_climate:
        places = _failing_places(sides, gaps)
        where = f"It fails at {len(places)} of the places. The worst: {', '.join(places[:PLACES_NAMED])}."
    return replace(confirmed, holds=False, derived=found, evidence=evidence, size=float(gaps.max()), where=where)


def measure(relation: Relation) -> Outcome:
    """Search the world for the worst case of a relation. If it fails, measure its effect on realistic links too."""
    sides = evaluate(relation, everywhere(relation, climates.WORLD))
    if not len(sides.left):
        raise ArithmeticError("no case is inside the ranges of both sides")
    confirmed = Outcome(relation.key, "relation", relation.place, f"{relation.statement}.", holds=True)
    if isinstance(relation, Agree):
        judged = _agreement(relation, sides, confirmed)
    else:
        judged = _bound(relation, sides, confirmed)
    if judged.holds:
        return judged
    return replace(judged, impact=_on_realistic_links(relation), is_property=True)
