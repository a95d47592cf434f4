"""Our result as their code would return it: in another unit, as a root, as a ratio, or less the elevation."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ...code.columns import Column
from ...units import Other
from ...worksheet import Run
from ..evidence import Evidence
from .pieces import Piece


class _Form(NamedTuple):
    """From our result to what they return, but for a factor; and back."""

    there: Callable[[Any], Any]
    back: Callable[[Any], Any]


def _forms(run: Run) -> Iterator[_Form]:
    yield _Form(np.sqrt, np.square)
    yield _Form(np.square, np.sqrt)
    yield _Form(lambda db: 10 ** (db / 10), lambda ratio: 10 * np.log10(ratio))
    yield _Form(lambda db: 10 ** (-db / 10), lambda ratio: -10 * np.log10(ratio))
    yield _Form(np.expm1, np.log1p)  # a scintillation index
    if elevation := run.sheet.arguments.get("elevation"):
        given = run.value(elevation)
        yield _Form(lambda angle: angle - given, lambda correction: correction + given)


def _factor(returned: Any, expected: Any) -> float | None:
    factors = (returned / expected)[expected != 0]
    factors = factors[np.isfinite(factors)]
    factor = float(np.median(factors)) if len(factors) else 1.0
    return factor if np.isclose(factors, factor, 1e-7, 0).mean() > 0.95 or not len(factors) else None


def meant(evidence: Evidence, run: Run, returned: Column) -> Piece | None:
    """None if it is in some form that only the user's own `--map` explains."""
    step, ours, theirs = evidence.sheet.result, evidence.spread(run.result), evidence.result.values
    if (factor := _factor(returned.values, theirs)) is not None:
        return Piece(step, step.symbol.name, factor * ours, Other("", factor))
    for form in _forms(run):
        if (factor := _factor(returned.values, form.there(theirs))) is not None:
            return Piece(step, step.symbol.name, factor * form.there(ours), Other("", factor), back=form.back)
    return None
