"""The scores of a method and of its draft, by percentage, by link and overall."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..core.notation.types import Array, Mask
from .fitting import Fit
from .measurements import Measurements
from .statistics import FEWEST_STATIONS, Comparison, Outcome, compare, statistics, testing_variable

PUBLISHED, DRAFT, HELD_OUT = "published", "draft", "held_out"


def key_of(version: str, statistic: str) -> str:
    """Such as `rms` for the published method, and `draft_rms`."""
    return statistic if version == PUBLISHED else f"{version}_{statistic}"


def counted(number: int, noun: str) -> str:
    """Such as `no rows`, `1 row` or `2 rows`."""
    if number == 1:
        return f"1 {noun}"
    return f"{number or 'no'} {noun}s"


@dataclass(frozen=True)
class ScoreReport:
    """What `score` found.

    `overall`, and each entry of `by_p` and `links`, is a dict with the `count` of rows, their `years`, and the `mean`,
    `deviation` and `rms` of P.311's variable. With a draft it has `draft_mean` and so on too. After a fit it also has
    `held_out_mean` and so on, for which each station is predicted by a fit to the others.

    `predicted` has the attenuation of each row in dB, under "published", "draft" and "held_out".
    """

    method: str
    edition: int
    reading: str
    file: str
    measurements: Measurements = field(repr=False)
    predicted: Mapping[str, Array] = field(repr=False)
    draft: str | None = None
    fit: Fit | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @cached_property
    def _variables(self) -> dict[str, Array]:
        measured = self.measurements.attenuation
        return {version: testing_variable(predicted, measured) for version, predicted in self.predicted.items()}

    def _scores(self, rows: Mask) -> dict[str, Any]:
        years = self.measurements.years[rows]
        scores: dict[str, Any] = {"count": len(years), "years": float(years.sum())}
        for version, variable in self._variables.items():
            found = asdict(statistics(variable[rows], years))
            scores |= {key_of(version, name): value for name, value in found.items()}
        return scores

    @cached_property
    def overall(self) -> dict[str, Any]:
        """All rows pooled, whatever their percentage."""
        return self._scores(np.ones(len(self.measurements.rows), dtype=bool))

    @cached_property
    def by_p(self) -> list[dict[str, Any]]:
        """One entry for each percentage `p`, the least first."""
        percentages = self.measurements.p
        return [{"p": float(p)} | self._scores(percentages == p) for p in np.unique(percentages)]

    @cached_property
    def links(self) -> list[dict[str, Any]]:
        """One entry for each `link`, with its percentages pooled. The worst as published comes first."""
        labels = self.measurements.link
        found = [{"link": str(label)} | self._scores(labels == label) for label in np.unique(labels)]
        return sorted(found, key=lambda link: link["rms"], reverse=True)

    @property
    def stations(self) -> int:
        return len(np.unique(self.measurements.station))

    @cached_property
    def comparison(self) -> Comparison | None:
        """The draft against the published method. A fitted draft is judged only on stations that it has not seen."""
        judged = HELD_OUT if self.fit else DRAFT
        if judged not in self._variables:
            return None
        found = self.measurements
        return compare(self._variables[PUBLISHED], self._variables[judged], found.years, found.station)

    @property
    def outcome(self) -> Outcome | None:
        """None without a draft."""
        if self.draft is None:
            return None
        return self.comparison.outcome if self.comparison else Outcome.TOO_FEW_STATIONS

    @property
    def verdict(self) -> str:
        """What the scores show, and what they cannot, in words."""
        if self.draft is None:
            if self.stations < FEWEST_STATIONS:
                return f"Too few stations to tell how good the method is: the file has {self.stations}."
            return ""
        if (found := self.comparison) is None:
            return (
                "Too few stations to tell whether the fitted draft is better: with one, none can be left out, "
                "and a fit flatters itself on the rows that it was fitted to."
            )
        subject = "Fitted without each station in turn, the draft" if self.fit else "The draft"
        if found.outcome is Outcome.UNCHANGED:
            return (
                f"{subject} changes no station's score, so these measurements cannot tell it from the published text."
            )
        stations = counted(self.stations, "station")
        tally = f"{subject} is better at {found.better} of {stations}, and worse at {found.worse}."
        if found.outcome is Outcome.TOO_FEW_STATIONS:
            return f"{tally} That is too few stations to tell: it takes {FEWEST_STATIONS} at which the scores differ."
        if found.outcome is Outcome.UNCLEAR:
            return f"{tally} Chance could well give that (sign test, {found.chance:.2g})."
        return f"{tally} Chance would seldom give that (sign test, {found.chance:.2g})."

    def _rows(self) -> list[dict[str, Any]]:
        found = self.measurements
        columns = {"row": found.rows, "link": found.link, "station": found.station, "p": found.p}
        columns |= {"years": found.years, "measured": found.attenuation}
        for version, predicted in self.predicted.items():
            columns |= {key_of(version, "predicted"): predicted, key_of(version, "variable"): self._variables[version]}
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        return [dict(zip(columns, row, strict=True)) for row in rows]

    def as_dict(self) -> dict[str, Any]:
        """What `--format json` prints."""
        plain = ("method", "edition", "reading", "file", "draft", "stations", "overall", "by_p", "links")
        whole = {name: getattr(self, name) for name in (*plain, "outcome", "verdict", "notes", "warnings")}
        whole["comparison"] = asdict(self.comparison) | {"chance": self.comparison.chance} if self.comparison else None
        whole["fit"] = None
        if self.fit:
            whole["fit"] = {"start": self.fit.start, "values": self.fit.values, "spread": self.fit.spread}
        return whole | {"rows": self._rows()}
