"""Try every small edit of every formula of a plan."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np
import sympy
from sympy.functions.elementary.piecewise import ExprCondPair

from ...core.errors import InputError, RecordError
from ...core.notation.nodes import unevaluated
from ...core.notation.symbols import Meaning, Var
from ...core.notation.types import Expr
from ...core.records import EquationRecord
from ...core.runtime.plan import Plan
from ..cases import is_costly
from . import clock
from .edits import Edit, Editor
from .evidence import Candidate, Evidence, Explanation, Grouped, by_group
from .sieve import Sieve, Trees, can_sift

BATCH = 400
SELECTOR = Var("edit_number", Meaning("edit_number", "1", ""))
Texts = Mapping[EquationRecord, str]
Family = Callable[[Editor], Iterator[Edit]]


@dataclass(frozen=True, eq=False)
class Slip:
    """One edit, or the same one in several equations."""

    edits: Mapping[EquationRecord, Edit]
    texts: Texts  # before it

    @property
    def first(self) -> Edit:
        return next(iter(self.edits.values()))

    @property
    def after(self) -> dict[EquationRecord, str]:
        return {equation: edit.applied(self.texts[equation]) for equation, edit in self.edits.items()}

    def on_top_of(self, first: "Slip") -> "Slip | None":
        """None if both change the same piece of text."""
        moved = {e: edit.after(first.edits[e]) if e in first.edits else edit for e, edit in self.edits.items()}
        edits = {equation: edit for equation, edit in moved.items() if edit}
        return Slip(edits, {**self.texts, **first.after}) if len(edits) == len(moved) else None

    @property
    def sentence(self) -> str:
        return f"{self.first.what} in {', '.join(equation.id for equation in self.edits)}."

    @property
    def formulas(self) -> tuple[tuple[str, str, str], ...]:
        marked = {equation: edit.marked(self.texts[equation]) for equation, edit in self.edits.items()}
        return tuple((e.id, f"{e.head} = {ours}", f"{e.head} = {theirs}") for e, (ours, theirs) in marked.items())


class Trial(NamedTuple):
    slip: Slip
    trees: Trees
    predicted: Any  # on the few cases
    distance: float


def _selected(trees: Sequence[Expr], start: int = 0) -> Expr:
    """The tree that SELECTOR picks, by halving, so that the choice is never nested deeply."""
    if all(tree is trees[0] for tree in trees):
        return trees[0]
    half = len(trees) // 2
    below = unevaluated(sympy.Lt, SELECTOR, sympy.Integer(start + half))
    pairs = ((_selected(trees[:half], start), below), (_selected(trees[half:], start + half), sympy.true))
    return unevaluated(sympy.Piecewise, *(unevaluated(ExprCondPair, *pair) for pair in pairs))


class Search:
    def __init__(self, rows: Evidence, report: Callable[[], None] = lambda: None) -> None:
        self.rows, self.plan, self.report = rows, rows.submission.plan, report
        self.few = rows.sample(9 if is_costly(self.plan) else 24, hold_out=True)
        self.can_sift = can_sift(self.plan) and len(self.few.grouped) == 1
        program, reading = self.plan.program, self.plan.setting.reading
        self.texts = {equation: equation.formula(reading) for equation in program.equations}
        self.known = {*program.inputs, *program.values}
        self.parsed: dict[EquationRecord, dict[str, Expr]] = defaultdict(dict)
        self.nearest: list[Trial] = []  # single slips, by their distance from the results

    def tree(self, equation: EquationRecord, text: str) -> Expr:
        return equation.names.parse(text, equation.parts, self.parsed[equation])

    def trees(self, texts: Texts) -> dict[EquationRecord, Expr]:
        return {equation.shared: self.tree(equation, text) for equation, text in texts.items()}

    def _symbols(self, equation: EquationRecord, text: str) -> dict[str, str]:
        own = self.tree(equation, text).atoms(Var)
        others = (v for names in equation.names.chain() for v in names.symbols.values() if v in self.known)
        plain = (
            v for v in (*sorted(own, key=str), *others) if not (v.meaning.axis or v.meaning.values or v.meaning.choices)
        )
        return {v.name: v.meaning.unit_text for v in plain if v != equation.output}

    def slips(self, texts: Texts, equations: Sequence[EquationRecord], family: Family) -> list[Slip]:
        """Each edit by itself, and then wherever the same text recurs: code often works that out once."""
        found = []
        alike: dict[tuple[str, ...], list[tuple[EquationRecord, Edit]]] = defaultdict(list)
        for equation in equations:
            text = texts[equation]
            editor = Editor(text, self._symbols(equation, text))
            edits = editor.conditions() if self.rows.is_blank else family(editor)
            for edit in sorted(edits, key=lambda edit: edit.rank):
                found.append(Slip({equation: edit}, texts))
                start, end, new = edit.changes[0]
                if len(edit.changes) == 1 and (text[start].isalpha() or end - start > 4):
                    old = text[start:end] + (text[end:].partition(")")[0] if text[end : end + 1] == "(" else "")
                    alike[old, new, edit.what].append((equation, edit))
                    alike[f"{old} before {text[end : end + 3]}", new].append((equation, edit))  # a longer part recurs
                elif len(edit.changes) == 1 and text[end : end + 1] == " ":  # an operator, known by what follows
                    alike[text[start : end + 5], new].append((equation, edit))
        for places in (places for places in alike.values() if len(places) > 1):
            joined: dict[EquationRecord, Edit] = {}
            for equation, edit in places:
                earlier = joined[equation].changes if equation in joined else ()
                joined[equation] = edit._replace(changes=tuple(dict.fromkeys((*earlier, *edit.changes))))
            found += [Slip({e: edit}, texts) for e, edit in joined.items() if len(edit.changes) > 1]
            found += [Slip(joined, texts)] * (len(joined) > 1)
        found += [slip for helper in equations if family is Editor.mix_ups for slip in self._at_one_call(texts, helper)]
        return found

    def _at_one_call(self, texts: Texts, helper: EquationRecord) -> Iterator[Slip]:
        """Code may write a helper's formula out for each of its uses, and slip in one."""
        name, _, parameter = helper.head.rstrip(")").partition("(")
        calls = sorted({call for text in texts.values() for call in re.findall(rf"\b{name}\(\w+\)", text)})
        for call in calls if parameter.isidentifier() and len(calls) > 1 else ():
            body = re.sub(rf"\b{parameter}\b", call[len(name) + 1 : -1], texts[helper])
            places = {e: [m.span() for m in re.finditer(rf"\b{re.escape(call)}", text)] for e, text in texts.items()}
            editor = Editor(body, self._symbols(helper, body))
            for edit in (*editor.edits(), *editor.in_numbers()):
                what, new = f"{edit.what} within {call}", f"({edit.applied(body)})"
                edits = {e: Edit(what, tuple((*at, new) for at in spans), 3) for e, spans in places.items() if spans}
                yield Slip(edits, texts)

    def parsed_slips(self, slips: Sequence[Slip]) -> list[tuple[Slip, dict[EquationRecord, Expr]]]:
        found, seen = [], set()
        for slip in slips:
            with suppress(RecordError, InputError, TypeError, ValueError, AttributeError, LookupError):
                trees = self.trees(slip.after)
                if (key := tuple(trees.items())) not in seen:
                    found.append((slip, trees))
                    seen.add(key)
        return found

    def _plan(self, overrides: Mapping[EquationRecord, Expr], *extra: Var) -> Plan:
        setting = replace(self.plan.setting.with_trees(overrides), tentative=True)
        return Plan(self.plan.record, [*self.plan.given, *extra], setting)

    def _compiled(self, usual: Trees, batch: Sequence[Trees]) -> Any:
        """Where sifting cannot be used. Slips run one by one, so that a loop runs only if it is picked."""
        touched = {record for trees in batch for record in trees}
        chosen = {record: _selected([trees.get(record, usual[record]) for trees in batch]) for record in touched}
        plan = self._plan({**usual, **chosen}, SELECTOR)

        def compute(arrays: dict[Any, Any]) -> Any:
            found = np.full((len(batch), *plan.shape(arrays | {SELECTOR: np.asarray(0.0)})), np.nan)
            for number in takewhile(lambda _: not clock.is_late(), range(len(batch))):
                found[number] = plan.compute([plan.program.result], arrays | {SELECTOR: np.asarray(float(number))})[0]
            return found.reshape(len(batch), -1)

        return by_group(self.few.grouped, compute, len(batch))

    def _predictions(self, base: Texts, batch: Sequence[Trees]) -> Any:
        """A row of results on the few cases for each set of trees."""
        usual = self.trees(base)
        try:
            return Sieve(self.plan, usual, batch).singles(self.few) if self.can_sift else self._compiled(usual, batch)
        except (RecordError, InputError, ArithmeticError, ValueError, TypeError, RecursionError):
            if len(batch) == 1 or clock.is_late():
                return np.full((len(batch), len(self.few.theirs)), np.nan)
            return np.vstack(
                [self._predictions(base, half) for half in (batch[: len(batch) // 2], batch[len(batch) // 2 :])]
            )

    def predictor(self, texts: Texts) -> Callable[[Grouped], Any]:
        plan = self._plan(self.trees(texts))
        return lambda grouped: by_group(grouped, lambda arrays: plan.compute([plan.program.result], arrays)[0])

    def _tried(self, texts: Texts, equations: Sequence[EquationRecord], family: Family) -> Iterator[Trial]:
        slips = [] if clock.is_late() else self.slips(texts, equations, family)
        first, largest = (BATCH, BATCH) if self.can_sift else (8, BATCH // 4)
        for some in clock.paced(len(slips), first, largest):
            self.report()
            if batch := self.parsed_slips(slips[some]):
                predicted = self._predictions(texts, [trees for _, trees in batch])
                distances = np.where(np.isfinite(predicted).any(axis=1), self.few.distance(predicted), 1)
                for (slip, trees), row, distance in zip(batch, predicted, distances.tolist(), strict=True):
                    yield Trial(slip, trees, row, distance)

    def confirmed(self, slips: Sequence[Slip]) -> Iterator[Candidate]:
        """The slips together, on all the rows."""
        texts = dict(self.texts)
        for slip in slips:
            texts |= slip.after
        predict = self.predictor(texts)
        if (verdict := self.rows.verdict(predict(self.rows.grouped))) and verdict[0]:
            equations = tuple(dict.fromkeys(equation.id for slip in slips for equation in slip.edits))
            text, formulas = " And: ".join(slip.sentence for slip in slips), sum((slip.formulas for slip in slips), ())
            found = Explanation("formula" if len(slips) == 1 else "pair", text, *verdict, equations, formulas=formulas)
            yield Candidate((0.5, len(slips), sum(slip.first.rank for slip in slips), len(equations)), found, predict)

    def groups(self) -> list[list[EquationRecord]]:
        """The method's own Recommendation comes first, and then those that it calls on."""
        own = [e for e in self.texts if e.recommendation is self.plan.record.recommendation]
        return [group for group in (own, [e for e in self.texts if e not in own]) if group]

    def _exact(self, tried: Iterable[Trial]) -> list[Slip]:
        return sorted((trial.slip for trial in tried if not trial.distance), key=lambda slip: slip.first.rank)

    def singles(self, equations: Sequence[EquationRecord], family: Family = Editor.edits) -> list[Candidate]:
        tried = list(self._tried(self.texts, equations, family))
        self.nearest += tried
        self.nearest.sort(key=lambda trial: (round(trial.distance, 9), trial.slip.first.rank))
        return [found for slip in self._exact(tried)[:25] for found in self.confirmed([slip])]

    def leads(self) -> Iterator[Slip]:
        """The single slips that come closer than the reference does, the closest first, and no two alike."""
        last = self.few.distance(self.few.reference)
        seen: set[float] = set()
        for slip, _, _, distance in self.nearest:
            if 0 < distance < last and round(distance, 9) not in seen:
                seen.add(round(distance, 9))
                yield slip

    def second(
        self, first: Slip, equations: Sequence[EquationRecord], family: Family = Editor.edits
    ) -> list[Candidate]:
        tried = self._tried({**self.texts, **first.after}, equations, family)
        return [found for slip in self._exact(tried)[:6] for found in self.confirmed([first, slip])]
