"""Find the number in a guess: a constant, a factor, a threshold or a clamp.

A smooth one is fitted on a few rows by Newton's method, and is then cut to the fewest digits that hold on all. The rows
only bracket a threshold, so there round numbers are tried.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .edits import Kind
from .guesses import Guess
from .problem import Explained, Problem, digits_in

_FITTED = 8  # numbers of one round whose fit is carried to the end
_STARTS = np.array([1e-3, 0.1, 0.3, 0.6, 0.9, 1, 1.1, 1.5, 3, 10, 1e3, -1])


def _first_that_holds(problem: Problem, guess: Guess, values: Sequence[float]) -> Explained | None:
    """Of the values that mend most, the first."""
    if problem.clock.is_late():
        return None
    holds = problem.few.holds(problem.few.predicted(guess, np.array(values)[:, None]))
    mended = np.where(holds[:, ~problem.few.failing].all(axis=1), holds[:, problem.few.failing].sum(axis=1), 0)
    if not mended.any():
        return None
    kept = np.array(values)[mended == mended.max()][:60]
    rows = problem.predicted(guess, kept[:, None])
    found = [problem.judged(guess, row) for row in rows]
    best = max(range(len(kept)), key=lambda at: own.mended if (own := found[at]) else 0)
    return (own := found[best]) and own._replace(guess=guess.at(float(kept[best])))


def bracketed(problem: Problem, guess: Guess) -> Explained | None:
    """What a threshold may have become. The rows only bracket it, so their own and the roundest come first."""
    printed = guess.number or 1.0
    if guess.kind is Kind.CLAMP:
        near = {0.0, *(digit * 10.0**power for digit in (1, 2, 3, 4, 5, 6, 8) for power in range(-3, 3))}
        near |= {15.0, 25.0, 35.0, 55.0, 1e-6, *np.unique(problem.theirs[problem.failing])[:2].tolist()}
    else:
        near = {float(f"{printed * factor:.{n}g}") for factor in np.geomspace(0.01, 100, 300) for n in (1, 2)}
        near |= {float(f"{printed * factor:.3g}") for factor in np.linspace(0.97, 1.03, 31)}
    values = sorted(near | problem.written, key=lambda x: (x not in problem.written, digits_in(x), abs(x - printed)))
    if guess.kind is not Kind.CLAMP:  # beyond all the cases, a threshold is a test that is missing
        far = problem.holds(problem.predicted(guess, np.array([[-1e9], [1e9]])))
        if far.all(axis=1).any():
            return None
    return _first_that_holds(problem, guess, values)


def _misfit(problem: Problem, guess: Guess, values: Any) -> tuple[Any, Any]:
    """For each value: the residuals on the failing rows, and their slope."""
    steps = 1e-7 * np.where(values == 0, 1, abs(values))
    predicted = problem.predicted(guess, np.concatenate([values, values + steps])[:, None])[:, problem.failing]
    theirs = problem.theirs[problem.failing]
    scale = 1e-3 * np.median(abs(theirs)) or 1e-30
    residuals = np.nan_to_num(np.arcsinh(predicted / scale) - np.arcsinh(theirs / scale), nan=50, posinf=50, neginf=50)
    here, beside = np.split(residuals, 2)
    return here, (beside - here) / steps[:, None]


def _start(problem: Problem, guess: Guess) -> float:
    theirs, ours = problem.theirs[problem.failing], problem.ours[problem.failing]
    if guess.kind is Kind.OFFSET and not guess.arguments:
        return float(np.median(theirs - ours)) or 1.0
    if guess.kind is Kind.FACTOR:
        return float(np.nan_to_num(np.median(theirs / ours), posinf=1, neginf=1)) or 1.0
    return guess.number or 1.0


def fitted(problem: Problem, offered: Sequence[Guess]) -> Iterator[Explained | None]:
    """Each row says where the number should go. For the right number, most rows say the same."""
    starts = []
    for guess in (guess for guess in offered if not problem.clock.is_late()):
        values = _start(problem, guess) * _STARTS
        for _ in range(2):
            residuals, slopes = _misfit(problem.few, guess, values)
            moves = _median(np.where(slopes != 0, residuals / slopes, np.nan))
            left = np.median(abs(residuals - slopes * moves[:, None]), axis=1)
            best = int(np.argmin(np.nan_to_num(left + 0.1 * np.median(abs(residuals), axis=1), nan=np.inf)))
            values = values[best] - np.nan_to_num(moves[best]) * np.array([1, 0.5, 0])
        starts.append((float(np.nan_to_num(left[best], nan=np.inf)), guess, values))
    for _, guess, values in sorted(starts, key=lambda start: start[0])[:_FITTED]:
        for _ in range(8):
            residuals, slopes = _misfit(problem.few, guess, values)
            best = int(np.argmin(np.median(abs(residuals), axis=1)))
            move = _median(np.where(slopes != 0, residuals / slopes, np.nan))[best]
            values = values[best] - np.nan_to_num(move) * np.array([1, 0.3, 0])
        roundings = dict.fromkeys(float(f"{values[0]:.{digits}g}") for digits in range(1, 13))
        yield _first_that_holds(problem, guess, [0.0, *roundings] if guess.kind is Kind.IGNORED else list(roundings))


def _median(values: Any) -> Any:
    """Of each row's numbers; NaN if it has none."""
    ordered = np.sort(values, axis=1)  # NaN goes last
    middle = np.maximum(np.isfinite(values).sum(axis=1) - 1, 0) // 2
    return ordered[np.arange(len(values)), middle]
