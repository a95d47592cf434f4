"""What rounded inputs, single precision and the fast reference's own rounding can do to a comparison.

A file may show 12.3 GHz where its author's code had 12.3456. Our result for 12.3 then differs from theirs, though both
are right. So each input is moved by half its last place, and the tolerance takes in how far our result moves: its
*reach*. That could excuse a real slip, so the reach is kept as narrow as the file allows, and the report tells when a
case passes only through it.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ..core.errors import InputError, PrecisionError
from ..core.runtime import golden
from .submission import Submission
from .tolerance import Precision, agree, typical_size

COARSE = 8  # digits, up to which a value on a branch's edge may have been rounded onto it
DOUBTFUL_ROWS = 40  # golden values are slow, so no more near misses than this are looked into
_SHORT = 6  # digits of a result, up to which its inputs were probably rounded too
_ENOUGH_FAILURES = 5  # to seek a slip in


def _reach(submission: Submission, reference: Any, precisions: dict[str, Precision], across: bool) -> Any:
    """How far the result can move when each input moves by half its last place. `across` allows for a branch's jump."""
    plan, reach = submission.plan, np.zeros(len(reference))
    for name, precision in precisions.items():
        values, interval = submission.inputs[name], plan.record.inputs[name].meaning.interval
        half = np.where(values == 0, 0, precision.half_unit(values))
        if not half.any():
            continue
        moves = []
        for sign in (-1, 1):
            moved = submission.inputs | {name: np.clip(values + sign * half, interval.low, interval.high)}
            (results,) = replace(submission, inputs=moved).compute([plan.program.result])
            moves.append(np.nan_to_num(abs(results - reference), nan=0, posinf=0))
        move = np.maximum(*moves)
        if not across:  # a smooth formula moves about as far each way, so a far greater move is a jump
            move = np.minimum(move, 3 * np.minimum(*moves))
        reach += 1.01 * move  # the moves of several inputs do not quite add up
    return reach


def _looks_like_noise(errors: Any, scale: Any) -> bool:
    """Rounding errs both ways, and by a fair part of what it can."""
    ratios = (errors / np.where(scale > 0, scale, np.inf))[errors != 0]
    return len(ratios) >= 8 and 0.2 < np.mean(ratios > 0) < 0.8 and np.median(abs(ratios)) > 0.02


def _of_inputs(submission: Submission) -> dict[str, Precision]:
    """The precision of each input that can have been rounded."""
    meanings = submission.plan.record.meanings
    return {
        name: found for name, found in submission.precision.items()
        if name in submission.inputs and not (meanings[name].axis or meanings[name].choices or meanings[name].whole)
    }  # fmt: skip


def for_diagnosis(submission: Submission, reference: Any, allowed: Any) -> Any:
    """Where results are short, the inputs may be rounded too, and a slip is sought through that noise."""
    result = submission.precision.get("result")
    if result is None or result.significant > _SHORT:
        return allowed
    wider = allowed + _reach(submission, reference, _of_inputs(submission), across=True)
    failing = ~agree(submission.outputs["result"], reference, wider)
    return wider if np.count_nonzero(failing) >= _ENOUGH_FAILURES else allowed


def by_inputs(submission: Submission, reference: Any, allowed: Any) -> tuple[Any, str]:
    """What to add to the tolerance for a file's rounded inputs, and a note if that passes some row.

    A short input may be exact. So all are taken to have the digits of the file's longest number, results included;
    and to have only those of their own column if that passes every row, with errors that look like rounding.
    """
    theirs, own = submission.outputs["result"], _of_inputs(submission)
    passed = agree(theirs, reference, allowed)
    if passed.all() or not own:
        return 0, ""
    digits = max(found.significant for found in submission.precision.values())
    decimals = max(found.decimals for found in submission.precision.values())
    width = max(found.width for found in submission.precision.values())
    alike = {name: Precision(digits, decimals, width, found.scale) for name, found in own.items()}
    reach = _reach(submission, reference, alike, across=digits <= COARSE)
    if not agree(theirs, reference, allowed + reach).all():
        wider = _reach(submission, reference, own, across=True)
        errors = np.where(passed, 0, theirs - reference)
        if agree(theirs, reference, allowed + wider).all() and _looks_like_noise(errors, wider):
            reach = wider
    saved = np.count_nonzero(agree(theirs, reference, allowed + reach) & ~passed)
    if not saved:
        return reach, ""
    note = f"The inputs are rounded, and {saved} cases pass only as far as that can show; give all digits for more."
    return reach, note


def settled(submission: Submission, reference: Any, allowed: Any) -> tuple[Any, Any]:
    """Golden values where a near miss may be the reference's own, as where a formula cancels.

    Doubles can do no better there than ours, so the tolerance takes in what ours missed by. It returns the reference
    and the tolerance, so amended.
    """
    theirs, reference, allowed = submission.outputs["result"], reference.copy(), allowed.copy()
    typical = typical_size(reference) or 1
    near = agree(theirs, reference, 1e-6 * (abs(reference) + typical)) & ~agree(theirs, reference, allowed)
    misses = 0
    for row in sorted(np.flatnonzero(near), key=lambda row: abs(reference[row]))[:DOUBTFUL_ROWS]:
        case = {name: values[row] for name, values in submission.inputs.items()}
        try:
            exact = float(golden.evaluate(submission.plan, case, 18, "ignore")[0])
        except (PrecisionError, InputError):
            continue
        allowed[row] += 4 * abs(exact - reference[row])
        reference[row] = exact
        if not agree(theirs[row], exact, allowed[row]):
            misses += 1
        if misses == 2:  # the fault is theirs
            break
    return reference, allowed


def are_singles(theirs: Any) -> bool:
    """Whether these are numbers of single precision, written out in full."""
    in_range = (abs(theirs) < 1e38) & (abs(theirs) > 1e-37)
    values = np.unique(theirs[in_range])
    close = abs(values.astype(np.float32).astype(float) - values) <= 2e-15 * abs(values)
    is_telling = values * 1024 % 1 != 0  # a number such as 2.5 is exact in any precision
    return bool(close.all() and np.count_nonzero(is_telling) >= 5)


def is_single_precision(theirs: Any, reference: Any) -> bool:
    """Whether the errors are those of single precision: about 1e-7, and of no pattern."""
    sizes = abs(reference) + 1e-2 * np.median(abs(reference))
    errors = (theirs - reference) / np.where(sizes > 0, sizes, 1)
    if not np.isfinite(errors).all():
        return False
    if np.quantile(abs(errors), 0.9) >= 3e-5 or abs(errors).max() >= 1e-2:  # a few cases may cancel, and lose more
        return False
    typical = typical_size(errors)
    return 3e-9 < typical < 3e-6 and (are_singles(theirs) or _looks_like_noise(errors, np.full(len(errors), typical)))
