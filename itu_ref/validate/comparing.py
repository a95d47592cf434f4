"""Compare a submission with the reference."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.runtime import golden, sampling
from . import rounding
from .diagnosis.diagnose import Diagnosis, diagnose
from .refusals import refusals
from .report import Report
from .submission import Submission
from .tolerance import GENERAL_WIDTH, Tolerance, agree
from .vectors import defaulted, resolve

WORST = 10
GOLDEN_BELOW = 1e-11  # a tolerance under which the fast reference would itself be in question
GOLDEN_ROWS = 2000
STUB_ROWS = 10  # this many equal results, where the reference varies, are no accident of rounding


def _untested(submission: Submission) -> list[str]:
    plan, inputs = submission.plan, submission.inputs
    procedure, edition = resolve(plan.record.id), plan.setting.edition
    steps = {step.meaning.argument for step in plan.program.intermediates}
    left_out = [
        n for n in (*procedure.main_arguments(edition), *defaulted(procedure, edition)) if n not in {*inputs, *steps}
    ]
    held = [name for name, values in inputs.items() if type(values) is not list and (values == values[0]).all()]
    return [*held, *(name for name in left_out if procedure.inputs[name].meaning.default is not None)]


def _notes_on_coverage(submission: Submission, untested: list[str], found: Diagnosis) -> Iterator[str]:
    """What the verdict does not cover. Each argument is named once, and not if a departure is about it."""
    named = {departure.argument for departure in found.departures}
    if lacking := [n for n in untested if n in submission.lacking and n in submission.inputs and n not in named]:
        meanings = submission.plan.record.meanings
        values = ", ".join(f"{name} = {meanings[name].show(submission.inputs[name][0].item())}" for name in lacking)
        yield f"It takes no {' or '.join(lacking)}, so it was judged only at {values}."
    if held := [name for name in untested if name not in submission.lacking]:
        yield f"These can change the result, and were tested at one value only: {', '.join(held)}."
    if submission.missing:
        yield f"{submission.missing} of the cases that the file's header counts are missing; each is a failure."


def _relative(theirs: Any, reference: Any) -> Any:
    """Against the reference; absolute where that is zero, and infinite where there is no value."""
    with np.errstate(all="ignore"):
        error = abs(theirs - reference) / np.where(reference == 0, 1, abs(reference))
    return np.where(theirs == reference, 0, np.where(np.isnan(error), np.inf, error))


def _reference(submission: Submission, tolerance: Tolerance) -> Any:
    plan, found = submission.plan, np.empty(len(submission.rows))
    exact = tolerance.relative < GOLDEN_BELOW and len(found) <= GOLDEN_ROWS
    for rows, arrays in submission.grouped():
        if exact:
            case = {n: v[rows[0]] if type(v) is list else v[rows] for n, v in submission.inputs.items()}
            found[rows] = np.asarray(golden.evaluate(plan, case, 18, "ignore")[0], dtype=float)
        else:
            found[rows] = plan.survey(arrays)[0]
    return found


def _by_branch(submission: Submission, passed: Any, errors: Any) -> list[dict[str, Any]]:
    found = []
    for branch in submission.plan.program.branches:
        holds, left, right = submission.compute([branch.node, *branch.node.args])
        edge = (left == right) & (branch.node.data != "==")
        for side, members in (("true", (holds != 0) & ~edge), ("on the edge", edge), ("false", (holds == 0) & ~edge)):
            if members.any():
                found.append({
                    "equation": branch.equation.id, "condition": sampling.condition_text(branch), "side": side,
                    "cases": int(members.sum()), "failed": int((members & ~passed).sum()),
                    "max_error": float(errors[members].max()),
                })  # fmt: skip
    return found


def _first_divergence(submission: Submission, tolerance: Tolerance, passed: Any) -> dict[str, Any] | None:
    """The earliest intermediate that is off in many of the failing cases. A stray case must not hide the cause."""
    found: list[dict[str, Any]] = []
    for step in submission.plan.program.intermediates[:-1]:
        if (theirs := submission.outputs.get(step.name)) is not None:
            (reference,) = submission.compute([step.node])
            allowed = Tolerance(tolerance.rtol).allowed(reference, theirs, submission.precision.get(step.name))
            wrong = ~passed & ~agree(theirs, reference, allowed) & ~np.isnan(theirs) & ~np.isnan(reference)
            if wrong.any():
                at = int(wrong.argmax())
                found.append({
                    "name": step.name, "equation": ", ".join(dict.fromkeys(e.id for _, e in step.sources)),
                    "cases": int(wrong.sum()), "row": int(submission.rows[at]), "theirs": float(theirs[at]),
                    "reference": float(reference[at]),
                })  # fmt: skip
    most = max((step["cases"] for step in found), default=0)
    return next((step for step in found if 2 * step["cases"] >= most), None)


def _wording(submission: Submission, tolerance: Tolerance, reference: Any) -> str:
    theirs, precision = submission.outputs["result"], submission.precision.get("result")
    unit = submission.plan.record.output.meaning
    text = f"Tolerance: {tolerance.relative:g} relative, plus {unit.show(f'{tolerance.absolute(reference):.2g}')}."
    if precision and np.any(tolerance.rounding(theirs, precision) > tolerance.relative * abs(reference)):
        digits = f"{precision.significant} significant digits and {max(precision.decimals, 0)} decimals"
        if precision.width == GENERAL_WIDTH:
            digits += f", in {GENERAL_WIDTH} characters"
        text += f" The results are rounded, to at most {digits}, and are judged to those digits."
    return text


def compare(
    submission: Submission, tolerance: Tolerance, explain: bool = True, progress: Callable[[float], None] | None = None
) -> Report:
    submission = replace(submission, tolerance=tolerance)
    plan, theirs = submission.plan, submission.outputs["result"]
    reference = _reference(submission, tolerance)
    given = np.isfinite(theirs) & np.isfinite(reference)
    stub = given.sum() >= STUB_ROWS and not np.ptp(theirs[given]) and np.ptp(reference[given]) > 0
    if stub:
        note = f"Every result is {theirs[given][0]:.12g}, though the reference varies, so rounding excuses nothing."
        submission = replace(submission, precision={}, notes=[*submission.notes, note])
    allowed = tolerance.allowed(reference, theirs, submission.precision.get("result"))
    reach, rounded = rounding.by_inputs(submission, reference, allowed) if tolerance == Tolerance() else (0, "")
    reference, allowed = rounding.settled(submission, reference, allowed + reach)
    passed, errors = agree(theirs, reference, allowed), _relative(theirs, reference)
    failed = int((~passed).sum())

    def case(at: int) -> dict[str, Any]:
        problem = "the reference has no value" if np.isnan(reference[at]) else ""
        if np.isnan(theirs[at]):
            problem = "no result"
        return {
            "row": int(submission.rows[at]), "theirs": float(theirs[at]), "reference": float(reference[at]),
            "inputs": {n: v[at] if type(v) is list else v[at].item() for n, v in submission.inputs.items()},
            "error": float(errors[at]), "passed": bool(passed[at]), "problem": submission.problems.get(at, problem),
        }  # fmt: skip

    found = Diagnosis(accounted=not failed)
    if failed and explain and not (stub and theirs[given][0]):
        found = diagnose(submission, reference, rounding.for_diagnosis(submission, reference, allowed), progress)
    untested = _untested(submission)
    notes = [*submission.notes, *filter(None, [rounded]), *_notes_on_coverage(submission, untested, found)]
    # Failures come first, and of those the ones with a value, for the others are described as refusals.
    order = np.lexsort((-errors, ~np.isfinite(errors), passed))[: min(WORST, failed) or 3]
    return Report(
        plan.record.id, plan.setting.edition, plan.setting.reading, int(passed.sum()), failed + submission.missing,
        _wording(submission, tolerance, reference), float(errors.max()), [case(int(at)) for at in order],
        _by_branch(submission, passed, errors), _first_divergence(submission, tolerance, passed), found.explanations,
        found.summary.strip(), notes, submission.rows, errors, passed, untested, found.place, submission.wiring,
        refusals(submission, reference), found.accounted, found.departures, found.verdict, found.effect, found.where,
        found.timed_out, found.sources,
    )  # fmt: skip
