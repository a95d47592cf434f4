"""What a diagnosis works on, and what it gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..submission import Submission
from ..tolerance import agree

Grouped = list[tuple[Any, dict[Any, Any]]]  # the positions of cases that share their samples, with their arrays


@dataclass(frozen=True)
class Explanation:
    """One slip. It is `complete` if it accounts for all the failing rows examined, and not just `explained` of them.

    `kind` is edition, reading, variant, ignored, boundary, abs, log, unit, sign, term, constant, factor, offset,
    argument, formula, pair or precision. `formulas` has, for each equation, its id, our form and what theirs seems
    to be, with the difference between « and ».
    """

    kind: str
    text: str
    complete: bool
    explained: int
    equations: tuple[str, ...] = ()
    subject: str = ""
    value: float | None = None
    formulas: tuple[tuple[str, str, str], ...] = ()


class Candidate(NamedTuple):
    rank: tuple[float, ...]  # the lower, the likelier
    explanation: Explanation
    predict: Callable[[Grouped], Any]


def by_group(grouped: Grouped, compute: Callable[[dict[Any, Any]], Any], *leading: int) -> Any:
    found = np.empty((*leading, sum(len(rows) for rows, _ in grouped)))
    for rows, arrays in grouped:
        found[..., rows] = compute(arrays)
    return found


@dataclass
class Evidence:
    """Some rows: their inputs, the reference, their results, and the tolerance."""

    submission: Submission
    reference: Any
    allowed: Any
    theirs: Any = field(init=False)
    failing: Any = field(init=False)

    def __post_init__(self) -> None:
        self.theirs = self.submission.outputs["result"]
        self.failing = ~agree(self.theirs, self.reference, self.allowed)
        self.grouped: Grouped = list(self.submission.grouped())
        self.relative = np.min(self.allowed / np.maximum(abs(self.reference), 1e-300), initial=1e-6)

    @property
    def is_blank(self) -> bool:
        """Whether every result is zero. Any lost factor would do that, so only a guard is worth naming."""
        return not np.nan_to_num(self.theirs).any()

    @property
    def is_thin(self) -> bool:
        """Whether many slips would fit by chance."""
        return bool(self.failing.sum() < 5 and self.relative >= 1e-6)

    def subset(self, which: Any) -> "Evidence":
        return Evidence(self.submission.subset(which), self.reference[which], self.allowed[which])

    def sample(self, size: int, hold_out: bool = False) -> "Evidence":
        """Evenly from the failing rows, those with a value first, and the passing ones. It may `hold_out` half."""
        failing, passing = np.flatnonzero(self.failing), np.flatnonzero(~self.failing)
        if hold_out:
            valued = failing[np.isfinite(self.theirs[failing])]
            failing = (valued if len(valued) > 3 else failing)[::2]
        shares = (max(size * 2 // 3, size - len(passing)), max(size // 3, size - len(failing)))
        picks = (
            rows[np.linspace(0, len(rows) - 1, min(n, len(rows))).astype(int)]
            for rows, n in zip((failing, passing), shares, strict=True)
        )
        return self.subset(np.sort(np.concatenate(list(picks))))

    def matches(self, predicted: Any) -> Any:
        """A crash or a NaN is matched by a prediction that has no value either.

        Code also crashes where arithmetic goes on, as at 1/(1/0). So a few crashes are let pass, if most are foreseen
        or if enough other rows bear the prediction out.
        """
        size = np.where(np.isfinite(predicted), abs(predicted), 0)
        close = agree(predicted, self.theirs, 1.02 * self.allowed + self.relative * size)
        # At a pole, such as 1/cos 90°, code in radians gives a huge number. Few cases lie on one.
        on_pole = ~np.isfinite(predicted) & (abs(self.theirs) > 1e6 * abs(self.reference)) & (self.reference != 0)
        close = close | (on_pole & (on_pole.mean(axis=-1, keepdims=True) < 0.5))
        crashed = ~np.isfinite(self.theirs)
        foreseen = crashed & ~np.isfinite(predicted)
        borne_out = (close & self.failing).sum(axis=-1, keepdims=True) >= max(4 * crashed.sum(), 4)
        return close | foreseen | (crashed & (borne_out | (2 * foreseen.sum(axis=-1, keepdims=True) > crashed.sum())))

    def verdict(self, predicted: Any) -> tuple[bool, int] | None:
        """Whether a prediction mends all the failures, and how many; None if it breaks a row or mends none."""
        matches = self.matches(predicted)
        mended = matches & self.failing & ~agree(predicted, self.reference, self.allowed / 2)
        # Many slips give a zero or no value, so those alone are no lead.
        informative = matches.all() or (mended & np.isfinite(self.theirs) & (self.theirs != 0)).sum() > 1
        if matches[~self.failing].all() and mended.any() and informative:
            return bool(matches.all()), int(mended.sum())
        return None

    def distance(self, predicted: Any) -> Any:
        """How far each prediction is from their results. It counts a row that is matched far above one that is near."""
        gap = abs(predicted - self.theirs) / np.maximum(abs(predicted) + abs(self.theirs), 1e-300)
        return np.where(self.matches(predicted), 0, np.nan_to_num(gap, nan=1) ** 0.5).mean(axis=-1)
