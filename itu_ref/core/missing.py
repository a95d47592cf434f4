"""Word the error for a call that lacks arguments."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .lower import Lowered, Missing, Setting
from .symbols import Var

if TYPE_CHECKING:
    from .procedure import Procedure


def explain_missing(procedure: "Procedure", given: Sequence[Var], setting: Setting) -> str:
    """Name every argument that is lacking, and what could stand in for it."""

    def first_lack(extra: Sequence[Var]) -> Missing | None:
        try:
            Lowered(procedure, [*given, *extra], setting)
        except Missing as missing:
            return None if missing.symbol in extra else missing
        return None

    lacks: dict[Var, Missing] = {}
    while lack := first_lack(list(lacks)):
        lacks[lack.symbol] = lack
    needed = [symbol for symbol in procedure.arguments if symbol in lacks]
    routes: dict[str, list[str]] = {}
    for symbol in needed:
        others = [other for other in needed if other != symbol]
        ways: list[str] = []
        for first in lack.wanted if (lack := first_lack(others)) else ():
            way = [first]
            while (lack := first_lack([*others, *way])) and (more := [v for v in lack.wanted if v not in way]):
                if len(lack.wanted) > 1:  # keep to the route that was begun
                    more = more[-1:] if ways else more[:1]
                way.append(more[0])
            names = [v.meaning.argument for v in way]
            ways.append(" and ".join(names) if len(names) <= 3 else f"{', '.join(names[:3])} and the rest of the link")
        routes.setdefault(", or ".join(ways), []).append(symbol.meaning.heading)
    parts = [", ".join(names) + f" (or else {way})" * bool(way) for way, names in routes.items()]
    return f"{procedure.id} needs {'; '.join(parts)}."
