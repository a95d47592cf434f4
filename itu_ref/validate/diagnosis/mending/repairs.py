"""Find the term of a statement that is wrong, given what the statement should come to.

Each term in turn is solved for. If what it would have to be is one number, or one of our pieces, it is the slip.
"""

from typing import Any, NamedTuple

import numpy as np

from ...code.columns import Column
from ...code.expressions import Term, solved
from ...code.program import Site
from ..evidence import EXACT, is_close
from ..problem import digits_in
from .numbers import foreign_numbers
from .pieces import Piece, Pieces
from .replay import Replay

_FEWEST_ROWS = 5


class Repair(NamedTuple):
    """A term of their statement, and the number or the piece that would put the statement right."""

    site: Site
    term: Term
    needed: float | Piece
    number: float = np.nan  # that the term is, if it is one

    @property
    def is_rounding(self) -> bool:
        """Whether their number is right to within its last digit, as the constants of the literature often are."""
        if isinstance(self.needed, Piece) or (digits := digits_in(self.number)) < 2:
            return False
        last_digit = 10.0 ** (np.floor(np.log10(abs(self.number))) - digits + 1)
        return bool(abs(self.number - self.needed) < 0.9 * last_digit)


def repair_of_a_number(column: Column, piece: Piece) -> Repair | None:
    """For a variable that is one written number, and stands for a constant of ours."""
    recipes = [recipe for statement in column.statements for recipe in statement.recipes]
    if len(recipes) != 1 or (number := recipes[0].term.number) is None or not piece.step.equation:
        return None
    return Repair(recipes[0].site, recipes[0].term, float(piece.values[0]), number)


def repair_of(column: Column, target: Any, replay: Replay, pieces: Pieces) -> Repair | None:
    """The smallest such term. None unless just one of the variable's statements is wrong."""
    is_wrong = ~is_close(replay.column(column), target, EXACT * abs(target)) & np.isfinite(target)
    wrong = [(statement, rows) for statement, rows in replay.recording.finals(column) if (rows & is_wrong).any()]
    if len(wrong) != 1:
        return None
    ((statement, rows),) = wrong
    if len(statement.recipes) != 1 or rows.sum() < _FEWEST_ROWS:
        return None
    (whole, site, _), seen = statement.recipes[0], replay.seen_in(statement)
    foreign, found = foreign_numbers(column, pieces.numbers), []
    for term in (term for term in whole.within() if term is not whole and term in seen):
        needed = np.where(rows, solved(whole, term, target, seen), np.nan)
        known = needed[np.isfinite(needed)]
        if 2 * len(known) < rows.sum() or np.isclose(needed, seen[term], 1e-6, 0)[rows].all():
            continue
        if np.isclose(needed, target, EXACT, 0)[rows].all():  # it is the whole, but for a conversion or a clamp
            continue
        if np.ptp(known) <= 1e-7 * abs(known[0]) and np.ptp(seen[term]) == 0:
            # Any factor of a product would do, so it must be one that the method lacks.
            is_told_apart = len(foreign) == 1 or not column.is_constant
            if abs(number := float(np.max(seen[term]))) in foreign and is_told_apart and not np.isclose(known[0], 1):
                found.append(Repair(site, term, float(np.median(known)), number))
        elif (piece := pieces.equal_to(needed)) and not piece.is_regrouped:
            found.append(Repair(site, term, piece))
    return min(found, key=lambda repair: len(list(repair.term.within())), default=None)
