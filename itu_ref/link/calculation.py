"""Run several methods on one link's arguments, and fill its report as they go.

Each method takes what it needs from the values known so far. The calculation remembers which of the user's arguments
counted and which ranges were left, so that the report can say each thing once, however many methods met it.
"""

from collections.abc import Callable, Collection, Mapping
from typing import Self

import numpy as np

from ..core.errors import RangeWarning, UnusedArgumentWarning
from ..core.notation.symbols import Meaning
from ..core.notation.types import Array, Given, Mask
from ..core.runtime.procedure import Method
from ..core.runtime.survey import Survey, survey
from .report import Entry, LinkReport

OURS = "not from a Recommendation"
LEADING_TEXT = {"radio": "P.618", "optical": "P.1621"}  # the Recommendation whose edition a report names

Progress = Callable[[float], None]  # is told the fraction of a run that is done


def unwatched(fraction: float) -> None:
    """The progress of a run that nobody watches."""


class Calculation:
    """All values are in raw units.

    `given` are the user's arguments. `known` adds what follows from them for the whole link, and `path` what changes
    as the satellite moves, such as the elevation.
    """

    def __init__(
        self, report: LinkReport, given: Mapping[str, Given], meanings: Mapping[str, Meaning],
        progress: Progress = unwatched,
    ) -> None:  # fmt: skip
        self.report, self.given, self.meanings, self.progress = report, given, meanings, progress
        self.known = dict(given)
        self.path: dict[str, Given] = {}
        self.problems: Given = np.array("")  # for each element, why there is no link
        self._counted: set[str] = set()
        self._outside: dict[str, Mask] = {}
        self._kept_out_of_view: set[str] = set()

    @property
    def lists(self) -> dict[str, Given]:
        """The known values that differ from link to link. A measured profile is one value."""
        return {name: value for name, value in self.known.items() if np.ndim(value) and not self.meanings[name].axis}

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the links, which is () for one."""
        return np.broadcast_shapes(*map(np.shape, self.lists.values()))

    @property
    def in_view(self) -> Mask:
        return self.problems == ""

    def take(self, name: str, default: Given = None) -> Given:
        """A known value, which thereby counts as used."""
        self._counted.add(name)
        return self.known.get(name, default)

    def has(self, name: str) -> bool:
        return name in self.known or name in self.path

    def aside(self, **changes: Given) -> Self:
        """The same link with some known values changed. Its results and warnings stay out of the report."""
        other = type(self)(LinkReport(self.report.kind, self.report.edition), self.given, self.meanings)
        other.known = self.known | changes
        other.path = dict(self.path)
        return other

    def absorb(self, other: Self) -> dict[str, Mask]:
        """Take over the warnings and the credits of a calculation made aside. Return where it left ranges."""
        self._counted |= other._counted
        self.report.editions += other.report.editions
        self.report.maps += other.report.maps
        for caution in other.report.warnings:
            self.report.warn(caution, caution.category, caution.key)
        return other._outside

    def mark_outside(self, name: str, where: Mask) -> None:
        self._outside[name] = self._outside.get(name, False) | where

    def edition_of(self, method: Method) -> int | None:
        """The report's edition, if the method has it. Our own methods beside a text are the same in all."""
        is_leading = method.recommendation.name == LEADING_TEXT[self.report.kind]
        if is_leading and self.report.edition in method.editions:
            return self.report.edition
        return None

    def _survey(self, method: Method, steps: Collection[str], changes: Mapping[str, Given]) -> Survey:
        replaced = self.path | dict(changes)
        at_hand = self.known | replaced
        arguments = {name: value for name, value in at_hand.items() if name in method.inputs and value is not None}
        found = survey(method, arguments, self.edition_of(method), steps)
        self._counted |= found.counted - replaced.keys()
        self.report.maps += found.maps
        for equation in found.equations:
            if equation.provenance.in_recommendation:
                self.report.editions.append(f"{equation.recommendation.name}-{equation.edition}")
        return found

    def run(self, method: Method, *, mark: str = "", steps: Collection[str] = (), **changes: Given) -> Survey:
        """Evaluate a method with some `changes`, of which None leaves a value out.

        An element that leaves a range is marked with the name `mark`, or else with that of the method.
        """
        found = self._survey(method, steps, changes)
        for breach in found.breaches:
            self.mark_outside(mark or method.name, breach.where)
            self.report.warn(breach.sentence, RangeWarning, breach.key)
        return found

    def value(self, method: Method, **changes: Given) -> Array:
        return self.run(method, **changes).result

    def value_within_range(self, method: Method, **changes: Given) -> Array:
        """For a figure that nobody asked for: NaN outside the method's range, and no warning."""
        found = self._survey(method, (), changes)
        values = found.result
        for breach in found.breaches:
            values = np.where(breach.where, np.nan, values)
        return values

    def source_of(self, method: Method, found: Survey) -> str:
        """The clause that gives a result, and any step of ours on the way to it."""
        ours = [equation for equation in found.equations if not equation.provenance.in_recommendation]
        if any(equation.output == method.output for equation in ours):
            return OURS
        citation = method.citation(self.edition_of(method))
        return f"{citation}, with a step that is {OURS}" if ours else citation

    def add(self, name: str, title: str, method: Method, **changes: Given) -> Array:
        """Evaluate a method, and put its result in the report."""
        found = self.run(method, mark=name, **changes)
        return self.enter(name, found.result, method.output.meaning.unit_text, title, self.source_of(method, found))

    def enter(self, name: str, values: Given, unit: str, title: str, source: str, needs_view: bool = True) -> Array:
        """Put a quantity in the report. If it `needs_view`, it is blank wherever there is no link."""
        if not needs_view:
            self._kept_out_of_view.add(name)
        self.report.entries[name] = Entry(np.asarray(values, dtype=float), unit, title, source)
        return self.report.entries[name].values

    def close(self) -> LinkReport:
        """The finished report, in which everything has one shape."""
        report = self.report
        shape = np.broadcast_shapes(*(entry.values.shape for entry in report.entries.values()))
        for name, entry in report.entries.items():
            values = entry.values if name in self._kept_out_of_view else np.where(self.in_view, entry.values, np.nan)
            report.entries[name] = entry._replace(values=np.broadcast_to(values, shape))
        report.problems = np.broadcast_to(self.problems, shape)
        report.bounds = np.broadcast_to(np.where(self.in_view, report.bounds, ""), shape)

        outside = np.full(shape, "", dtype=object)
        for name, where in self._outside.items():
            outside[np.broadcast_to(where & self.in_view, shape)] += f"{name} "
        report.outside = np.strings.strip(outside.astype(str))
        report.editions, report.maps = sorted(set(report.editions)), sorted(set(report.maps))

        if idle := [name for name in self.given if name not in self._counted]:
            verb = "has" if len(idle) == 1 else "have"
            report.warn(f"{', '.join(idle)} {verb} no effect on this link.", UnusedArgumentWarning)
        return report
