"""Choose the result among several items that a function returns.

The search takes whichever item suits each wiring, and leans on nearness to tell wirings apart. But the right item may
be far off, and another near by chance. So here the items are weighed again, mainly by their names and responses.
"""

from typing import NamedTuple

import numpy as np

from .hints import Option
from .notation import paths_in
from .responses import Responses
from .search import Search, Tried

_RESPONSE = 5.0  # points for an item that responds to every argument as our result does
_TIE = 0.5  # points, within which two items are about equally likely


class _Item(NamedTuple):
    score: float
    form: Option
    results: np.ndarray


def _weighed(search: Search, responses: Responses, best: Tried) -> list[_Item]:
    """Each item in its likeliest form, the likeliest item first."""
    items: dict[str, _Item] = {}
    for form, results in sorted(search.results_of(best.traces, best.computed), key=lambda pair: -pair[0].score):
        if (path := paths_in(form.text)[0]) not in items and np.isfinite(results).any():
            hints, decades = form.score - search.nearness(results), search.decades(results)
            nearness = 2.0 * np.exp(-decades / 0.05) - min(decades, 2.0)
            items[path] = _Item(hints + nearness + _RESPONSE * responses.overall(best.choice, form.text), form, results)
    return sorted(items.values(), key=lambda item: -item.score)


def choose_result(search: Search, responses: Responses, best: Tried) -> list[str]:
    """Keep the search to the likeliest item. It returns the formulas of those that remain about equally likely."""
    paths = {path for trace in best.traces for path in trace.returned}
    if search.result or best.conforms or not best.runs or len(paths) < 2:
        return []
    first, *others = _weighed(search, responses, best)
    search.keep_to(paths_in(first.form.text)[0])
    rivals = [
        item
        for item in others
        if first.score - item.score < _TIE and not np.allclose(item.results, first.results, 1e-9, 0, equal_nan=True)
    ]
    return [item.form.text for item in (first, *rivals)] if rivals else []
