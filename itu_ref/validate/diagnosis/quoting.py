"""Say what is wrong in their own terms: their variables, their numbers and their conditions."""

import numpy as np

from ..code.columns import Column, shown
from ..code.expressions import text_of
from ..code.program import RETURN, Language
from .edits import Kind
from .findings import Finding
from .locating import Place, culprits_of
from .mending.pieces import Piece
from .mending.repairs import Repair
from .problem import digits_in


def name_of(column: Column) -> str:
    """To open a sentence."""
    return "What it returns" if column.variable == RETURN else shown(column)


def says_more(finding: Finding, place: Place) -> bool:
    """Whether the repair names a slip better than the guess does, or than the step's values do."""
    if finding.repair and finding.repair.site is not place.site and isinstance(finding.repair.needed, Piece):
        return False
    if (guess := finding.guess) and guess.kind is not Kind.PAIR:
        is_a_number = finding.repair and not isinstance(finding.repair.needed, Piece)
        return bool(is_a_number and guess.kind in (Kind.FACTOR, Kind.CONSTANT) and not guess.is_written)
    return not (finding.lacking or finding.is_frozen or finding.is_from_a_table or finding.passed_on)


def of_a_repair(repair: Repair, equation: str) -> str:
    theirs, needed = text_of(repair.term.node, repair.site.source.language is Language.MATLAB), repair.needed
    if isinstance(needed, Piece):
        unit = f", in {needed.unit.unit}" if needed.unit and needed.unit.factor != 1 else ""
        return f"It has {theirs} where {equation} has {needed.text}{unit}."
    text = f"It has {theirs} where {equation} comes to {needed:.{max(digits_in(repair.number) + 2, 5)}g}"
    return f"{text}: a matter of rounding." if repair.is_rounding else f"{text}."


def _of_a_part(column: Column, part: Piece) -> str:
    if part.is_constant:
        return f"{name_of(column)} is {np.nanmax(column.values):.8g} where the text has {part.values[0]:.8g}."
    if not part.step.equation:
        return f"{name_of(column)} should pass the {part.step.name.replace('_', ' ')} on, and alters it."
    return f"{name_of(column)} stands for our {part.text}, and differs from it."


def foreign_in(finding: Finding) -> str:
    """A sentence to follow another, or nothing."""
    places = (place for place in culprits_of(finding) if finding.culprits[place.column])
    by_line = {place.line: finding.culprits[place.column][:4] for place in places}
    listed = "; ".join(f"{', '.join(f'{x:g}' for x in by_line[line])} (line {line})" for line in sorted(by_line))
    return f" These numbers of yours are not in the method: {listed}." if listed else ""


def of_the_culprits(finding: Finding) -> str:
    """What the statements that mending points to show. Empty if that is no more than that the step differs."""
    foreign = foreign_in(finding)
    if finding.fault and finding.part:
        return _of_a_part(finding.fault.column, finding.part) + ("" if finding.part.is_constant else foreign)
    column = finding.fault.column if finding.fault else finding.match.column
    return f"{name_of(column)} differs from our {finding.step.symbol.name}.{foreign}" if foreign else ""


def condition_at(place: Place) -> str:
    """That of a plain `if` around the statement, as they wrote it."""
    site = place.site
    if not (site.within and site.conditions) or len(site.within[-1].starts) > 1 or site.sets_a_part:
        return ""
    return text_of(site.conditions[-1], site.source.language is Language.MATLAB)
