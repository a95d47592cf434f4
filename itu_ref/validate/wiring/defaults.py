"""Judge a parameter that has a default, or was given a usual value, by how the result responds to it.

The search needs a step of ours among their values, or a hint. Code that is off from its first line shows no step. And a
hint may mislead: the height of an orbit sounds like the top of the turbulence.
"""

from collections.abc import Collection, Iterator

from .forms import SI_UNITS
from .hints import CERTAIN, Basis, Option
from .notation import DEFAULT, names_in
from .responses import ALIKE, Responses
from .search import Choice, Search, Tried
from .settling import Settled

_UNLIKE = 0.5  # a likeness of response


def _changed(choice: Choice, at: int, option: Option) -> Choice:
    return (*choice[:at], option, *choice[at + 1 :])


def _is_another_quantity(search: Search, responses: Responses, best: Tried, at: int) -> bool:
    """Its default is no usual value of the argument, and the result does not respond as it should."""
    held = best.choice[at]
    if not held.has_odd_value or held.score >= CERTAIN + 1.5:
        return False
    is_unlike = responses.likeness(best.choice, best.result.text, held.argument) < _UNLIKE
    return is_unlike and search.tried_with(best.choice, at, Option(DEFAULT)).proof > best.proof - 1


def _offers(search: Search, best: Tried, free: Collection[int]) -> Iterator[tuple[int, Option]]:
    """Each parameter that is left at a number, with each argument that their code lacks and that number would suit."""
    taken = {name for option in best.choice for name in names_in(option.text)}
    for at in (at for at in free if not best.choice[at].argument):
        used_as = search.parameter(at).used_as
        for option in search.options[at]:
            is_usual = not option.is_guess or (option.unit in (*SI_UNITS, used_as) and not option.is_exotic)
            is_suited = option.unit and option.score > -1 and not option.has_odd_value
            if is_usual and is_suited and option.argument not in taken:
                yield at, option


def with_defaults_judged(search: Search, responses: Responses, found: Settled, mapped: Collection[str]) -> Settled:
    """The parameters that the user has `mapped` are left alone."""
    best, likely = found.tried, list(found.likely)
    if not best.runs:
        return found
    parameters = {at: search.parameter(at) for at, name in enumerate(search.names) if name not in mapped}
    free = [at for at, own in parameters.items() if not own.is_required and type(own.default) in (int, float)]
    for at in free:
        if not best.conforms and _is_another_quantity(search, responses, best, at):
            best = search.tried_with(best.choice, at, Option(DEFAULT))
    free += [at for at, own in parameters.items() if own.is_required and best.choice[at].basis is Basis.TYPICAL]
    while not best.conforms and (offers := list(_offers(search, best, free))):
        choices = [_changed(best.choice, at, option) for at, option in offers]
        responses.try_out(choices)
        likeness = [
            responses.likeness(choice, best.result.text, option.argument)
            for choice, (_, option) in zip(choices, offers, strict=True)
        ]
        if max(likeness) < ALIKE:
            break
        at, option = offers[likeness.index(max(likeness))]
        free.remove(at)
        tried = search.tried_with(best.choice, at, option)
        if tried.proof >= best.proof and search.decades(tried.results) < search.decades(best.results) + 0.05:
            best = tried
            likely.append(search.names[at])
    return found._replace(tried=best, likely=likely)
