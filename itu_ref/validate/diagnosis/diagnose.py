"""Find the slips that account for the failing rows without breaking the passing ones."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError, MissingDataError, RecordError
from ...core.records import EquationRecord
from ...core.runtime import sampling
from ...core.runtime.plan import Plan
from .. import rounding
from ..cases import is_costly
from ..submission import Submission
from ..tolerance import agree
from . import clock, fitting, marking, pairs, placing
from .edits import Editor
from .evidence import Candidate, Evidence, Explanation, Grouped, by_group
from .hypotheses import Turn, Variation, misread_inputs, other_versions, turns
from .knobs import Instrumented, instrumented
from .search import Search, Slip

MAX_ROWS = 600  # on which a hypothesis is verified
FIT_ROWS = 24  # on which all of them are first tried
SECONDS = 20  # until the search of edits stops
USUAL_SECONDS = 12  # of those, for the usual slips
LEADS = 12  # the single slips that a second is sought for
_ORDER = ("edition", "reading", "variant", "ignored", "boundary", "abs", "log", "unit", "argument", "sign", "term")
_SINGLE = "It is worked in single precision, and is otherwise right; --rtol 1e-4 would allow for that."
_THIN = "So few cases fail, with so few digits, that this is only a guess: give more of either."
Texts = Mapping[EquationRecord, str]


class Diagnosis(NamedTuple):
    explanations: list[Explanation]
    place: dict[str, Any] | None = None  # where no explanation is complete
    doubt: str = ""  # where the first two cannot be told apart


def _varied(variation: Variation, grouped: Grouped) -> Any:
    plan = variation.plan
    return by_group(grouped, lambda arrays: plan.compute([plan.program.result], variation.change(arrays))[0])


def _variations(rows: Evidence) -> Iterator[Candidate]:
    plan = rows.submission.plan
    for variation in (*other_versions(plan), *misread_inputs(plan)):
        try:
            verdict = None if clock.is_late() else rows.verdict(_varied(variation, rows.grouped))
        except InputError:  # it needs a map that the user lacks
            continue
        if verdict:
            found = Explanation(variation.kind, variation.text, *verdict, subject=variation.subject)
            yield Candidate((0, _ORDER.index(variation.kind), 0), found, partial(_varied, variation))


def _discrete(
    machine: Instrumented, candidates: Sequence[Turn], rows: Evidence, few: Evidence, texts: Texts
) -> Iterator[Candidate]:
    if not candidates:
        return
    first = machine.predict(few.grouped, [t.knobs for t in candidates], [t.value for t in candidates])
    promising = (few.matches(first) | few.failing).all(axis=1) & (few.matches(first) & few.failing).any(axis=1)
    order = np.argsort(few.distance(first) > 0, kind="stable")
    kept = [candidates[index] for index in order if promising[index]][:60]
    predictions = machine.predict(rows.grouped, [t.knobs for t in kept], [t.value for t in kept]) if kept else []
    for turn, predicted in zip(kept, predictions, strict=True):
        if (verdict := rows.verdict(predicted)) and turn.value is not None:
            shown = marking.formulas([machine.knobs[k] for k in turn.knobs], turn.value, texts)
            found = Explanation(turn.kind, turn.text, *verdict, turn.equations, turn.subject, formulas=shown)
            # A wrong unit in a condition alone switches a branch off, as a missing guard would.
            is_doubtful = turn.kind == "unit" and all(machine.knobs[k].in_condition for k in turn.knobs)
            yield Candidate(
                (0.8 * is_doubtful, _ORDER.index(turn.kind), 0.5 if turn.subject == "angle" else 1),
                found,
                partial(fitting.turned, machine, turn, turn.value),
            )


def _from_knobs(machine: Instrumented, rows: Evidence, texts: Texts, fit_anyway: bool) -> Iterator[Candidate]:
    candidates = turns(machine.knobs)
    size = FIT_ROWS // 2 if is_costly(rows.submission.plan) else FIT_ROWS
    found = list(_discrete(machine, [t for t in candidates if t.value is not None], rows, rows.sample(size), texts))
    yield from found
    if fit_anyway and not any(e.complete and e.kind not in ("term", "sign") for _, e, _ in found):
        few = rows.sample(size, hold_out=True)
        yield from fitting.constants(machine, [t for t in candidates if t.value is None], rows, few, texts)


def _usual_slips(rows: Evidence) -> list[Candidate]:
    found = [*_variations(rows), *fitting.whole_result(rows)]
    plan = rows.submission.plan
    machine, texts = instrumented(plan), {e: e.formula(plan.setting.reading) for e in plan.program.equations}
    # The knobs undo rewrites that keep digits near a singularity, so rows that need those are set aside.
    sound = agree(machine.predict(rows.grouped, [()], [1.0])[0], rows.reference, rows.allowed / 4)
    is_settled = any(explanation.complete and not rank[0] for rank, explanation, _ in found)
    if (sound & rows.failing).any():
        found += _from_knobs(machine, rows.subset(np.flatnonzero(sound)), texts, fit_anyway=not is_settled)
    return found


def _with_a_usual_slip(search: Search, first: Slip) -> Iterator[Candidate]:
    """An edit, and on top of it a changed constant or another of the usual slips."""
    plan, texts = search.plan, {**search.texts, **first.after}
    try:
        machine = Instrumented(Plan(plan.record, plan.given, plan.setting.with_trees(search.trees(texts))))
    except (InputError, RecordError):
        return
    for rank, second, predict in _from_knobs(machine, search.rows, texts, fit_anyway=True):
        if second.complete and (not rank[0] or rank[1] <= 6):
            equations = tuple(dict.fromkeys([*(equation.id for equation in first.edits), *second.equations]))
            text, formulas = f"{first.sentence} And: {second.text}", first.formulas + second.formulas
            found = replace(second, kind="pair", text=text, equations=equations, formulas=formulas)
            yield Candidate((2, *rank), found, predict)


def _edits(search: Search, has_other: bool) -> list[Candidate]:
    """The likelier and the cheaper searches come first, for time may run out."""
    own, *called = search.groups()
    if (found := search.singles(own)) or has_other or search.rows.is_thin:
        return found
    usual = partial(_with_a_usual_slip, search)
    return (
        search.singles(own, Editor.mix_ups)
        or search.singles(own, Editor.in_numbers)
        or pairs.sifted(search, usual)
        or pairs.from_leads(search, usual, 0, 1)
        or [found for group in called for found in search.singles(group)]
        or pairs.from_leads(search, usual, 1, LEADS)
    )


def _unforeseen(entry: Candidate, rows: Evidence) -> int:
    """In how many cases their code gave no value, though the explanation gives one."""
    crashed = ~np.isfinite(rows.theirs)
    return int((crashed & np.isfinite(entry.predict(rows.grouped))).sum()) if crashed.any() else 0


def _doubt(plan: Plan, first: Candidate, second: Candidate) -> str:
    """Whether some other case would tell two complete explanations apart."""
    cases = sampling.spread(plan, 60 if is_costly(plan) else 400, seed=5, corners=True)
    grouped = [(np.arange(sampling.size(plan, cases)), plan.arrays(cases))]
    a, b = first.predict(grouped), second.predict(grouped)
    gaps = np.where(np.isfinite(a) == np.isfinite(b), np.nan_to_num(abs(a - b) / (abs(a) + abs(b))), 1e-3)
    if not len(gaps) or gaps.max() < 1e-6:
        return "The first two give the same results on every case that was tried, so only their code can tell which."
    at = int(gaps.argmax())
    case = " ".join(f"{n}={v.item()}" for n, v in sampling.select(plan, cases, at).items() if not np.ndim(v))
    return f"These cases cannot tell the first two apart. This one would: {case} gives {a[at]:.6g} or {b[at]:.6g}."


def _distinct(found: Sequence[Candidate], rows: Evidence) -> list[Candidate]:
    """The same numbers from the same equations say nothing new, and nor does the same slip at a narrower scope."""
    kept: list[tuple[Candidate, Any]] = []
    for entry in found[:40]:
        new, predicted = entry.explanation, entry.predict(rows.grouped)
        for old, earlier in ((other.explanation, values) for other, values in kept):
            is_twin = (old.kind, old.subject) == (new.kind, new.subject) and new.kind not in ("formula", "pair")
            is_twin = (
                is_twin or old.text == new.text or bool(new.equations and set(new.equations) == set(old.equations))
            )
            if is_twin and np.allclose(earlier, predicted, rtol=1e-9, atol=0, equal_nan=True):
                break
        else:
            kept.append((entry, predicted))
    return [entry for entry, _ in kept][:5]


def _diagnose(rows: Evidence, progress: Callable[[float], None] | None) -> Diagnosis:
    started = time.monotonic()

    def report() -> None:
        if progress:
            progress(min((time.monotonic() - started) / SECONDS, 1))

    search = Search(rows, report)
    if rows.is_blank:
        with clock.allowing(SECONDS):
            guards = search.singles(search.groups()[0])
        return Diagnosis([entry.explanation for entry in _distinct(guards, rows)])
    report()
    with clock.allowing(USUAL_SECONDS):
        found = _usual_slips(rows)
    complete = [entry for entry in found if entry.explanation.complete]
    likely = (entry for entry in complete if not entry.rank[0] or fitting.is_plain_typo(entry.explanation))
    is_settled = any(not _unforeseen(entry, rows) for entry in likely)
    with clock.allowing(started + SECONDS - time.monotonic()):
        common = search.singles(search.groups()[0], Editor.commonest)
        complete += [entry._replace(rank=(0, _ORDER.index("unit") - 0.5, *entry.rank[2:])) for entry in common]
        if not (is_settled or common):
            complete += _edits(search, bool(complete))
    if not complete:
        leads = [
            e for e in found if e.explanation.kind == "boundary" or e.explanation.explained >= rows.failing.sum() / 4
        ]
        partial_ones = _distinct(sorted(leads, key=lambda entry: (-entry.explanation.explained, entry.rank)), rows)
        suspects = dict.fromkeys(
            equation.id for slip in islice(search.leads(), 30) for equation in list(slip.edits)[:1]
        )
        return Diagnosis([entry.explanation for entry in partial_ones], placing.place(rows, list(suspects)))
    ranked = _distinct(sorted(complete, key=lambda entry: (_unforeseen(entry, rows), entry.rank)), rows)
    explanations = [entry.explanation for entry in ranked]
    # A constant that multiplies the whole formula cannot be told from a factor, so the first names both.
    if {e.kind for e in explanations[:2]} in ({"factor", "constant"}, {"offset", "constant"}):
        first, second = explanations[:2]
        explanations[0] = replace(first, text=f"{first.text} Equally: t{second.text[1:]}")
    doubts = [_doubt(search.plan, *ranked[:2])] if len(ranked) > 1 else []
    doubts += [_THIN] * rows.is_thin
    if count := _unforeseen(ranked[0], rows):
        doubts.append(f"In {count} of the cases that have no result, the first explanation would have one.")
    return Diagnosis(explanations, doubt=" ".join(doubts))


def diagnose(
    submission: Submission, reference: Any, allowed: Any, progress: Callable[[float], None] | None = None
) -> Diagnosis:
    """The complete explanations, the likeliest first; failing those, the partial ones and where the fault lies."""
    with np.errstate(all="ignore"):
        rows = Evidence(submission, reference, allowed)
        rows = rows.subset(np.flatnonzero(np.isfinite(reference))).sample(MAX_ROWS)
        if not rows.failing.any() or not np.isfinite(rows.theirs).any():
            return Diagnosis([])
        if rounding.is_single_precision(rows.theirs, rows.reference):
            return Diagnosis([Explanation("precision", _SINGLE, True, int(rows.failing.sum()))])
        if rounding.are_singles(rows.theirs):  # the slip is then sought through that noise
            rows = Evidence(rows.submission, rows.reference, rows.allowed + 2e-5 * abs(rows.reference))
        try:
            return _diagnose(rows, progress) if rows.failing.any() else Diagnosis([])
        except MissingDataError:  # for a case of ours, not of theirs: the verdict stands without a diagnosis
            return Diagnosis([])
