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


def explain_missing(record: Record, given: Sequence[Var], setting: Setting) -> str:
    """Name every argument that is lacking, and what could stand in for it."""

    def lack_with(extra: Sequence[Var]) -> Missing | None:
        return first_lack(record, [*given, *extra], setting)

    lacks: dict[Var, Missing] = {}
    while lack := lack_with(list(lacks)):
        lacks[lack.symbol] = lack
    needed = [symbol for symbol in record.arguments if symbol in lacks]
    routes: dict[str, list[str]] = {}
    for symbol in needed:
        others = [other for other in needed if other != symbol]
        ways: list[str] = []
        for first in lack.wanted if (lack := lack_with(others)) else ():
            way = [first]
            while (lack := lack_with([*others, *way])) and (more := [v for v in lack.wanted if v not in way]):
                if len(lack.wanted) > 1:  # keep to the route that was begun
                    more = more[-1:] if ways else more[:1]
                way.append(more[0])
            names = [v.meaning.argument for v in way]
            ways.append(" and ".join(names) if len(names) <= 3 else f"{', '.join(names[:3])} and the rest of the link")
        routes.setdefault(", or ".join(ways), []).append(symbol.meaning.heading)
    parts = [", ".join(names) + f" (or else {way})" * bool(way) for way, names in routes.items()]
    return f"{record.id} needs {'; '.join(parts)}."
