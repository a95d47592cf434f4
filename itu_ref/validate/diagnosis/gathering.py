"""Choose the cases of a diagnosis, and get their values on them."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.runtime import sampling
from .. import rounding
from ..cases import off_round_values, ordinary_cases
from ..code.columns import Column
from ..submission import Answers, Submission
from ..tolerance import agree
from ..worksheet import Run, worksheet
from .evidence import EXACT, Clock, Evidence, evenly

MAX_ROWS = 240  # of the cases that were judged
LINKS, _NEAR = 96, 20
_CALLING_SECONDS = 3.0  # that their code may take on the cases again, if they are not traced
_SINGLE = 2e-5  # what single precision can do to a result


class Gathered(NamedTuple):
    """`cases` are those that both sides answer. The last of them, `is_link`, are ordinary links."""

    cases: Submission
    reference: Any
    allowed: Any
    is_link: Any
    links: int  # how many were tried
    evidence: Evidence | None  # None for a method that cannot be taken apart


def _chosen(submission: Submission, reference: Any, allowed: Any, most: int) -> Any:
    theirs = submission.outputs["result"]
    rows = max((rows for rows, _ in submission.grouped()), key=len)
    rows = rows[np.isfinite(theirs[rows]) & np.isfinite(reference[rows])]
    is_failing = ~agree(theirs, reference, allowed)[rows]
    if submission.columns and is_failing[rows < len(submission.columns[0].values)].sum() >= 10:
        is_read = rows < len(submission.columns[0].values)  # of a long table, only the first rows' other columns
        rows, is_failing = rows[is_read], is_failing[is_read]
    failing, passing = rows[is_failing], rows[~is_failing]
    chosen = (
        evenly(failing, max(2 * most // 3, most - len(passing))),
        evenly(passing, max(most // 3, most - len(failing))),
    )
    return np.sort(np.concatenate(chosen))


def _with_lacking_varied(cases: Submission) -> Submission:
    """Their results do not depend on an argument that they lack, so any value of it makes a fair case."""
    spread = sampling.candidates(cases.plan, len(cases.rows), seed=4)
    meanings = cases.plan.record.meanings
    varied = {name: spread[name] for name in cases.lacking if not meanings[name].axis}
    for name in (name for name in varied if meanings[name].naming.words):
        usual = [float(value) for value, _ in meanings[name].naming.words]
        varied[name][::2] = np.resize(usual, len(varied[name][::2]))
    return replace(cases, inputs=cases.inputs | varied)


def _with_links(cases: Submission, count: int) -> Submission:
    """First some cases near ordinary links, for those have few frequencies, and all at the rows of tables."""
    plan, links = cases.plan, ordinary_cases(cases.plan, cases.held, count)
    first = sampling.select(plan, links, np.arange(_NEAR) * 5 % sampling.size(plan, links))
    near = off_round_values(plan, cases.held, first, 0.1)
    size, inputs = _NEAR + sampling.size(plan, links), dict[str, Any]()
    for name, values in cases.inputs.items():
        if isinstance(values, list):
            inputs[name] = values + values[:1] * size
        else:
            inputs[name] = np.concatenate([values, near[name], links[name]])
    return replace(cases, inputs=inputs, rows=np.concatenate([cases.rows, np.zeros(size, dtype=int)]))


def _asked_again(cases: Submission, links: int) -> tuple[Submission, Answers] | None:
    """None if their code does not give what it gave before, as a program that ignores its input would not."""
    if not cases.ask:
        return None
    more = _with_links(cases, links)
    try:
        answers = cases.ask(more.inputs, len(more.rows))
    except InputError:
        return None
    before = cases.outputs["result"]
    if np.isclose(answers.results[: len(before)], before, 1e-6, 0).mean() < 0.9:
        return None
    return replace(more, outputs={"result": answers.results}), answers


def _on(columns: list[Column], rows: Any) -> list[Column]:
    """The same variables in some of the cases. A long table's columns may end before its cases do."""

    def cut(values: Any) -> Any:
        if values is None or not np.ndim(values):
            return values
        return np.where((rows < len(values)).reshape(-1, *[1] * (values.ndim - 1)), values[rows % len(values)], np.nan)

    twins = {}
    for column in columns:
        origins = [column.origins[row] for row in rows] if column.origins else []
        twins[column] = replace(column, values=cut(column.values), origins=origins, samples=cut(column.samples))
        twins[column].setters = [column.setters[row] for row in rows] if column.setters else []
        twins[column].traces = column.traces[rows] if column.statements else None
        twins[column].half_unit = np.nan_to_num(cut(column.half_unit))
    for column, twin in twins.items():
        twin.reads = None if column.reads is None else {twins[other] for other in column.reads}
    return list(twins.values())


def _result_column(theirs: Any, allowed: Any, columns: list[Column]) -> Column:
    """Their result in our unit, standing where the value that they return does."""
    returned = [column for column in columns if column.is_returned]
    same = [column for column in columns if np.allclose(column.values, theirs, 1e-13, 0)]
    related = (c for c in returned if np.isfinite(c.values).all() and not c.is_constant)
    source = next(iter(same), None) or next(related, None)
    if source is None:
        is_table = all(column.reads is None for column in columns)
        return Column("result", theirs, [], [], reads=None if is_table else set(returned), half_unit=allowed)
    reads = source.reads if same or source.reads is None else {source}
    return replace(source, values=theirs, half_unit=allowed, reads=reads)


def gathered(submission: Submission, reference: Any, allowed: Any, clock: Clock) -> Gathered:
    affordable = int(_CALLING_SECONDS / max(submission.seconds_a_case, 1e-9))
    rows = _chosen(submission, reference, allowed, min(MAX_ROWS, max(affordable, 40)))
    cases, reference, allowed = submission.subset(rows), reference[rows], allowed[rows]
    columns, judged = _on(submission.columns, rows), len(rows)
    if cases.lacking:
        cases = _with_lacking_varied(cases)
    if again := _asked_again(cases, min(LINKS, max(affordable // 2, 24))):
        cases, columns = again[0], again[1].columns
    theirs = cases.outputs["result"]
    if again or cases.lacking:
        reference = cases.compute([cases.plan.program.result])[0]
        usual = cases.tolerance.allowed(reference, theirs, cases.precision.get("result"))
        allowed = np.maximum(usual, np.concatenate([allowed, usual[judged:]]))
    kept = np.flatnonzero(np.isfinite(theirs) & np.isfinite(reference))
    links = len(theirs) - judged - _NEAR if again else 0
    cases, reference, allowed, columns = cases.subset(kept), reference[kept], allowed[kept], _on(columns, kept)
    cases = replace(cases, columns=columns)
    if evidence := _evidence(cases, reference, allowed, columns, clock):
        evidence.is_ordinary = kept >= judged
    return Gathered(cases, reference, allowed, kept >= judged + _NEAR, links, evidence)


def _evidence(cases: Submission, reference: Any, allowed: Any, columns: list[Column], clock: Clock) -> Evidence | None:
    (_, arrays), *others = cases.grouped()
    sheet = None if others else worksheet(cases.plan, arrays)
    if sheet is None:
        return None
    run, theirs = Run(sheet, arrays), cases.outputs["result"]
    # The worksheet's own rounding and quadrature must not count against them.
    own_error = np.nan_to_num(abs(run.result - reference), nan=np.inf)
    if np.median(own_error / np.maximum(abs(reference), 1e-300)) > 1e-4:
        return None
    slack = np.full(len(theirs), EXACT)
    if rounding.are_singles(theirs):
        slack, allowed = slack + _SINGLE, allowed + _SINGLE * abs(reference)
    elif any(np.any(column.half_unit) for column in columns):
        slack = np.clip(allowed / np.maximum(abs(reference), 1e-300), EXACT, 1e-2)
    allowed = 1.02 * allowed + 4 * own_error + 1e-10 * abs(theirs)
    return Evidence(run, _result_column(theirs, allowed, columns), columns, cases.lacking, slack, clock)
