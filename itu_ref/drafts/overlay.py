"""Lay a draft over the package's methods, for one thread or task."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..core.errors import InputError
from ..core.records import revision
from .draft import Draft


def in_force() -> str:
    """The draft that is laid over this thread, as a file would name it; or an empty string."""
    return revision.IN_FORCE.get().label


@contextmanager
def laid_over(draft: Draft) -> Iterator[Draft]:
    """Inside this block, and in this thread or task alone, every method, equation and table is as the draft has it.

    A lazy result keeps the draft under which it was made. An equation that several editions share changes in all of
    them, so call only the edition that the draft revises. To hand a drafted method to another thread or process, use
    `method.under(draft)`.

        with laid_over(read_draft("beta.toml")):
            attenuation = p618.rain_attenuation.raw(**link)
    """
    if in_force():
        raise InputError(f"{in_force()} is in force already: one draft at a time.")
    with revision.in_force(draft):
        yield draft
