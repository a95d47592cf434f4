"""Stop and ask where a wiring cannot be trusted, for a wrong one is worse than a question."""

import shlex
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ..code.program import RETURN, Kind, Parameter
from .notation import DEFAULT, paths_in
from .search import Tried
from .settling import Settled

_TIE = 0.1  # points, within which two wirings cannot be told apart


def _as_options(given: Mapping[str, str]) -> str:
    return " ".join(f"--map {shlex.quote(f'{name}={text}')}" for name, text in given.items() if text != DEFAULT)


class Asker(NamedTuple):
    """Each of its checks raises InputError, with what to add to the command."""

    method: str
    function: str
    parameters: Mapping[str, Parameter]

    def refuse_missing_result(self, best: Tried, result: str) -> None:
        returned = dict.fromkeys(path for trace in best.traces for path in trace.returned)
        missing = [path for path in paths_in(result) if path not in returned]
        if returned and missing:
            listed = ", ".join(RETURN + path for path in list(returned)[:30])
            raise InputError(f"{self.function} gives no number as {RETURN}{missing[0]}. It gives: {listed}.")

    def refuse_rival_results(self, rivals: Sequence[str]) -> None:
        if rivals:
            listed = "\n  ".join(_as_options({"result": text}) for text in rivals)
            raise InputError(
                f"{self.function} returns several things that are about equally likely to be the result of "
                f"{self.method}. Add the right one to the command:\n  {listed}"
            )

    def refuse_functions(self, best: Tried, arguments: Sequence[str]) -> None:
        names = [name for name, own in self.parameters.items() if own.kind is Kind.FUNCTION and own.is_required]
        if names and not best.runs:
            raise InputError(
                f"{self.function} takes a function as {', '.join(names)}, and we can give it only numbers and "
                f"words. Validate a thin adapter that takes {', '.join(arguments)}, and calls it with your function."
            )

    def refuse_unknown(self, found: Settled) -> None:
        if not found.unknown or any(trace.hung for trace in found.tried.traces):
            return
        given = {name: option.text for name, option in zip(self.parameters, found.tried.choice, strict=True)}
        problem = found.tried.traces[0].problem.rstrip(".")
        if not found.tried.runs and problem:
            raise InputError(
                f"{self.function} gave no result under any wiring that we tried: {problem}. We could not tell what "
                f"it takes as {', '.join(found.unknown)}. Give each a number, a word in quotes or an argument of "
                f"{self.method}, as in {_as_options({found.unknown[0]: '1.5'})}. If it needs an array, an object "
                "or a function, call it from a thin adapter."
            )
        raise InputError(
            f"Neither its name nor its values show what {self.function} takes as {', '.join(found.unknown)}. Give "
            f"each a number, a word in quotes or an argument of {self.method}. Our best guess is below: "
            f"check it, and add it to the command.\n  {_as_options(given)}"
        )

    def refuse_tie(self, best: Tried, others: Sequence[Tried]) -> None:
        if best.conforms or np.isnan(best.results).all():
            return
        for other in (other for other in others if best.score - other.score < _TIE):
            is_rewired = [o.argument for o in other.choice] != [o.argument for o in best.choice]
            if is_rewired and not np.allclose(other.results, best.results, 1e-9, 0, equal_nan=True):
                ways = (dict(zip(self.parameters, (o.text for o in t.choice), strict=True)) for t in (best, other))
                listed = "\n  ".join(map(_as_options, ways))
                raise InputError(
                    f"Two wirings fit {self.function} equally well. Add the right one to the command:\n  {listed}"
                )
