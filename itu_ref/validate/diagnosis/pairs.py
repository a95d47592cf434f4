"""Two slips at once."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, product, takewhile

import numpy as np

from ...core.errors import InputError, RecordError
from . import clock
from .edits import Editor
from .evidence import Candidate
from .search import Search, Slip, Trial
from .sieve import Sieve

MAX_SLIPS = 10_000
MAX_FOUND = 12
Usual = Callable[[Slip], Iterator[Candidate]]  # an edit, with a fitted constant or another usual slip on top


def _alike(search: Search) -> list[list[Trial]]:
    """The single slips, grouped by the numbers that they give: the likeliest first, and one for each equation."""
    groups: dict[bytes, dict[object, Trial]] = defaultdict(dict)
    for trial in sorted(search.nearest, key=lambda trial: trial.slip.first.rank):
        if np.isfinite(trial.predicted).any() and not (trial.predicted == search.few.reference).all():
            groups[trial.predicted.astype(np.float32).tobytes()].setdefault(tuple(trial.slip.edits), trial)
    return [list(group.values()) for group in groups.values()]


def _probes(search: Search, trials: Sequence[Trial]) -> list[int]:
    """Failing cases with a value. Those that the fewest single slips give come first, for both slips act on them."""
    few = search.few
    given = few.matches(np.array([trial.predicted for trial in trials])).sum(axis=0)
    usable = np.flatnonzero(few.failing & np.isfinite(few.theirs) & (few.theirs != 0))
    return sorted(np.roll(usable, len(usable) // 2).tolist(), key=lambda row: given[row])  # the ends are corners


def _confirmed(search: Search, pairs: Sequence[tuple[Slip, Slip]]) -> list[Candidate]:
    moved = [(first, second, second.on_top_of(first)) for first, second in pairs]
    found = [candidate for first, _, second in moved if second for candidate in search.confirmed([first, second])]
    # Where one lies inside the other, the outer is sought again in the edited text.
    for first, where in [(first, list(second.edits)) for first, second, apart in moved if not apart][:3]:
        found = found or search.second(first, where) or search.second(first, where, Editor.mix_ups)
    return found


def sifted(search: Search, usual: Usual) -> list[Candidate]:
    """Every pair of the edits tried so far, and then each of them beside a fitted constant."""
    if not search.can_sift or clock.is_late():
        return []
    groups = _alike(search)[:MAX_SLIPS]
    trials = [group[0] for group in groups]
    if not trials or not (probes := _probes(search, trials)):
        return []
    slips = [trial.slip for trial in trials]
    try:
        sieve = Sieve(search.plan, search.trees(search.texts), [trial.trees for trial in trials])
    except (RecordError, InputError):
        return []
    pairs: list[tuple[int, int, int]] = []
    for firsts, second in sieve.pairs(search.few, probes[0]):
        search.report()
        rank = slips[second].first.rank
        pairs += [(slips[first].first.rank + rank, first, second) for first in firsts]
        if clock.is_late() or (pairs and rank > min(pairs)[0]):
            break
    twins = (pair for _, first, second in sorted(pairs) for pair in product(groups[first], groups[second]))
    found = _confirmed(search, [(one.slip, other.slip) for one, other in islice(twins, MAX_FOUND)])
    if found or len(probes) < 3 or clock.is_late():
        return found
    rows = search.few.subset(probes[:3])
    fitted = takewhile(lambda _: not clock.is_late(), sieve.beside_a_constant(rows))
    close = dict.fromkeys(first for miss, first in sorted(fitted) if miss < 1e-6 + 10 * rows.relative)
    return next((found for first in islice(close, 2) if (found := list(usual(slips[first])))), [])


def from_leads(search: Search, usual: Usual, start: int, stop: int) -> list[Candidate]:
    """A second slip on top of each of the edits that come closest. It is slower, and works on any method."""
    for first in islice(search.leads(), start, stop):
        if (found := search.second(first, search.groups()[0])) or clock.is_late() or (found := list(usual(first))):
            return found
    return []
