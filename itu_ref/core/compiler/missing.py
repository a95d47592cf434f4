"""Which arguments a call needs, and the wording for one that lacks some."""

from collections.abc import Sequence

from ..notation.symbols import Var
from ..records import Record
from .lower import Missing, Setting, lower


def first_lack(record: Record, given: Sequence[Var], setting: Setting) -> Missing | None:
    try:
        lower(record, given, setting)
    except Missing as missing:
        return None if missing.symbol in given else missing
    return None


def _ways_round(record: Record, given: Sequence[Var], setting: Setting) -> list[str]:
    """For a call that lacks one argument, each set of other arguments from which a step could work it out."""
    ways: list[str] = []
    lack = first_lack(record, given, setting)
    for first in lack.wanted if lack else ():
        way = [first]
        while lack := first_lack(record, [*given, *way], setting):
            more = [symbol for symbol in lack.wanted if symbol not in way]
            if not more:
                break
            is_later_route = bool(ways) and len(lack.wanted) > 1  # keep to the route that was begun
            way.append(more[-1] if is_later_route else more[0])
        names = [symbol.meaning.argument for symbol in way]
        ways.append(" and ".join(names) if len(names) <= 3 else f"{', '.join(names[:3])} and the rest of the link")
    return ways


def explain_missing(record: Record, given: Sequence[Var], setting: Setting) -> str:
    """Name every argument that is lacking, and what could stand in for it.

    Lowering stops at the first that it lacks, so we pretend to have that one and try again.
    """
    lacking: list[Var] = []
    while lack := first_lack(record, [*given, *lacking], setting):
        lacking.append(lack.symbol)
    needed = [symbol for symbol in record.arguments if symbol in lacking]
    by_way: dict[str, list[str]] = {}
    for symbol in needed:
        others = [other for other in needed if other != symbol]
        way = ", or ".join(_ways_round(record, [*given, *others], setting))
        by_way.setdefault(way, []).append(symbol.meaning.heading)
    parts = []
    for way, headings in by_way.items():
        listed = ", ".join(headings)
        parts.append(f"{listed} (or else {way})" if way else listed)
    return f"{record.id} needs {'; '.join(parts)}."
