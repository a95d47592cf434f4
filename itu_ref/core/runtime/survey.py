"""Evaluate a method for a tool, which wants facts where a user would get warnings.

A tool such as `link` runs many methods on one set of arguments, and then reports on them together. `survey` gives it
the result with the ranges that were left, the arguments that counted and what was read, so that it needs no plan.
"""

from collections.abc import Collection, Hashable, Mapping
from typing import NamedTuple

from ..compiler.graph import reachable
from ..errors import InputError, MissingDataError
from ..notation.types import Array, Given, Mask
from ..records import EquationRecord
from . import ranges
from .procedure import Procedure


class ElementError(InputError):
    """Some elements of the arguments are impossible. The call may succeed on the others."""


class Breach(NamedTuple):
    """A range that some elements leave, or their lack of a finite result."""

    key: Hashable  # the same for one range, whichever method or call leaves it
    where: Mask
    sentence: str  # on the first such element


class Survey(NamedTuple):
    result: Array
    steps: dict[str, Array]  # those asked for, by symbol, as far as this call has them
    breaches: list[Breach]
    counted: set[str]  # the arguments that can change the result
    equations: list[EquationRecord]
    maps: list[str]  # their titles


def survey(
    procedure: Procedure, arguments: Mapping[str, Given], edition: int | None = None, steps: Collection[str] = ()
) -> Survey:
    """Evaluate `procedure` on `arguments` in raw units, with no warnings. `steps` are symbols to give as well.

    >>> from itu_ref import p618
    >>> survey(p618.outage_time, {"p": 1.0}).result.round(2).item()
    87.66
    """
    plan = procedure.plan(arguments, edition)
    arrays, program = plan.arrays(arguments), plan.program
    try:
        result, broken = plan.survey(arrays)
    except MissingDataError:
        raise
    except InputError as error:
        raise ElementError(str(error)) from None

    breaches = []
    for limit, where in broken.items():
        if not where.any():
            continue
        sentence = f"{procedure.id}: {ranges.explain(plan, limit, arrays, where, counting=False)}."
        if limit is None:
            breaches.append(Breach(procedure.id, where, sentence))
        elif limit.hard:
            raise ElementError(sentence)
        else:
            breaches.append(Breach((limit.text, limit.note), where, sentence))

    nodes = {symbol.name: node for symbol, node in (program.values | program.inputs).items() if symbol.name in steps}
    values = plan.compute(list(nodes.values()), arrays) if nodes else []
    return Survey(
        result,
        dict(zip(nodes, values, strict=True)),
        breaches,
        counted={symbol.meaning.argument for symbol, node in program.inputs.items() if node in program.result.free},
        equations=program.equations,
        maps=[node.data.title for node in reachable([program.result]) if node.op == "grid"],
    )
