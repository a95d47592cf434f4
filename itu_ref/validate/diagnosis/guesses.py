"""Guesses at what their code has in place of some of our steps.

A guess changes formulas, and so is a revision as a draft is; or it gives an argument other values. It may hold one
number, FREE, that is yet to be found.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations, product
from typing import Any, NamedTuple

from ...core.errors import RecordError
from ...core.records import READINGS, EquationRecord
from ...core.records.older import older_forms
from ...core.records.revision import Revision
from ..steps import FREE, Formula, Step, integrals_in, key_of
from ..units import usual_units
from ..worksheet import Run
from .edits import Edit, Editor, Kind
from .likeness import numbers_in
from .slips import MISTAKES

_COUNTS = 12  # up to which a number in their line is more likely a power or a count than an argument
# Times its default, what an argument may be held at. The top of the turbulence may be a satellite's height.
_LOWEST, _HIGHEST = 0.3, 3000

Family = Callable[[Editor], Iterable[Edit]]


class Rewrite(NamedTuple):
    """One equation as they seem to have it: an edit of our formula, or of an older one."""

    ours: Formula
    edit: Edit
    older: Formula | None = None

    @property
    def theirs(self) -> Formula:
        base = self.older or self.ours
        return base._replace(text=self.edit.applied(base.text))

    def marked(self) -> tuple[str, str]:
        if self.older:
            return self.ours.text, self.edit.applied(self.older.text, "«»")
        return self.edit.marked(self.ours.text)


UNEDITED = Edit("", ())


@dataclass(frozen=True, eq=False)
class Guess:
    """`number` is where the search for FREE starts. With `is_threshold`, the cases only bracket it."""

    kind: Kind
    text: str
    rewrites: Mapping[EquationRecord, Rewrite] = field(default_factory=dict)
    arguments: Mapping[Step, Formula] = field(default_factory=dict)
    rank: float = 0
    subject: str = ""
    number: float | None = None
    is_threshold: bool = False
    value: float | None = None  # of FREE, once it is found
    remark: str = ""
    is_written: bool = False  # that value stands in their source

    @cached_property
    def revision(self) -> Revision:
        theirs = {key_of(equation): rewrite.theirs for equation, rewrite in self.rewrites.items()}
        return Revision(
            changed={key: replace(f.record, text=f.text, _trees={}) for key, f in theirs.items() if f.record}
        )

    def laid_on(self, run: Run, free: Any = None) -> Run:
        given = run.varied(free=free)
        pins = {step: given.evaluated(formula, run.sheet.top) for step, formula in self.arguments.items()}
        return run.varied(pins, self.revision, free)

    def at(self, value: float) -> "Guess":
        """With a number in the place of FREE."""
        digits = f"{value:.12g}"
        written = f"({digits})" if value < 0 else digits

        def filled(rewrite: Rewrite) -> Rewrite:
            changes = tuple((start, end, new.replace(FREE, written)) for start, end, new in rewrite.edit.changes)
            return rewrite._replace(edit=rewrite.edit._replace(changes=changes))

        is_rough = self.is_threshold and self.kind is Kind.CONSTANT
        return replace(
            self, text=self.text.replace("{}", f"about {digits}" if is_rough else digits), value=value,
            rewrites={equation: filled(rewrite) for equation, rewrite in self.rewrites.items()},
            arguments={step: f._replace(text=f.text.replace(FREE, written)) for step, f in self.arguments.items()},
        )  # fmt: skip

    def formulas(self) -> tuple[tuple[str, str, str], ...]:
        """For each equation: its id, our formula and theirs, with the difference between « and »."""
        marked = {equation: rewrite.marked() for equation, rewrite in self.rewrites.items()}
        return tuple((e.id, f"{e.head} = {ours}", f"{e.head} = {theirs}") for e, (ours, theirs) in marked.items())


def _equations(steps: Iterable[Step]) -> list[EquationRecord]:
    return list(
        dict.fromkeys(equation for step in steps for equation in step.equations if equation not in step.vouched)
    )


def _ids(equations: Iterable[EquationRecord]) -> str:
    return ", ".join(equation.id for equation in equations)


def _one_line(record: EquationRecord, text: str) -> Formula:
    return Formula(record, " ".join(text.split()))


def older_guesses(run: Run, steps: Sequence[Step], lacking: Sequence[Step] = ()) -> Iterator[Guess]:
    """Each older text or named variant, in all the equations that it has otherwise and in each alone."""
    texts: dict[str, dict[EquationRecord, Rewrite]] = defaultdict(dict)
    for equation in _equations(steps):
        ours = run.whole_formula(equation)
        if equation.draft:
            texts["the published text"][equation] = Rewrite(
                ours, UNEDITED, _one_line(equation.published, equation.published.text)
            )
        for form in older_forms(equation.published):
            if (older := _one_line(form.record, form.record.text)).text != ours.text:
                texts[form.name][equation] = Rewrite(ours, UNEDITED, older)
    for name, rewrites in texts.items():
        groups = [{equation: rewrite} for equation, rewrite in rewrites.items()]
        for group in [*groups, rewrites] if len(groups) > 1 else groups:
            yield Guess(Kind.EDITION, f"It follows {name} in place of {_ids(group)}.", group, subject=name)
    for step in (step for step in lacking if step in steps):
        stand_ins = (record for record in run.sheet.plan.record.equations if record.output == step.symbol)
        for form in (form for record in stand_ins for form in older_forms(record.published)):
            text = f"It takes no {step.name}, and works one out by {form.name}."
            yield Guess(Kind.IGNORED, text, {}, {step: _one_line(form.record, form.record.text)}, subject=step.name)


def reading_guesses(run: Run, steps: Sequence[Step]) -> Iterator[Guess]:
    """A slip of one edition's text may well be carried into code that is checked against another."""
    found: dict[tuple[str, str], dict[EquationRecord, Rewrite]] = defaultdict(dict)
    for equation in (equation for equation in _equations(steps) if not equation.draft):
        ours = run.whole_formula(equation)
        for view in (equation.at(edition) for edition in equation.numbers):
            for reading, erratum in ((r, e) for r in READINGS for e in view.errata):
                try:
                    theirs = _one_line(equation, view.formula(reading, erratum))
                except RecordError:
                    continue
                if theirs.text != ours.text:
                    text = f"It takes the {reading} reading of {erratum.id}. The audit says: {erratum.summary}"
                    found[reading, text].setdefault(equation, Rewrite(ours, UNEDITED, theirs))
    for (reading, text), rewrites in found.items():
        yield Guess(Kind.READING, text, rewrites, subject=reading)


def _argument_guess(kind: Kind, step: Step, formula: str, said: str, **more: Any) -> Guess:
    text = f"The argument {step.name} {said}."
    return Guess(kind, text, {}, {step: Formula(None, formula)}, subject=step.name, **more)


def usual_values(step: Step) -> list[float]:
    """Those at which code is likeliest to hold an argument."""
    meaning = step.meaning
    values = [meaning.default, *(value for value, _ in meaning.naming.words)]
    return list(dict.fromkeys(float(value) for value in values if value is not None and not meaning.choices))


def assumable_values(run: Run, step: Step) -> list[float]:
    """For an argument that they lack: its usual values, one at which a formula of ours drops out, and ground level."""
    formulas = [run.formula(reader).text for reader in run.sheet.readers(step)]
    neutral = [x for text in formulas for x in numbers_in(text) if f"{step.symbol.name}/{x:g})" in text]
    is_above_ground = step.name in ("station_height", "antenna_height")
    return list(dict.fromkeys([*usual_values(step), *neutral, *([0.0] if is_above_ground else [])]))


def _held(run: Run, step: Step, region: Sequence[Step], written: Collection[float]) -> Iterator[Guess]:
    meaning = step.meaning
    for index, choice in enumerate(meaning.choices):
        yield Guess(
            Kind.VARIANT, f"It takes {step.name} = {choice}.", {}, {step: Formula(None, str(index))}, 0, step.name
        )
    said = "is ignored, and always {}" if step.symbol in run.sheet.plan.given else "is {} here, and not its default"
    for value in usual_values(step):
        held = _argument_guess(Kind.IGNORED, step, repr(value), said.format(meaning.show(value)), value=value)
        yield held
        yield from _with_a_neighbour(run, held, step, region)
    default = 0.0 if meaning.choices else float(meaning.default or 0)
    if default and step.symbol not in run.sheet.plan.given:
        numbers = (number for number in written if number > _COUNTS)
        for number, unit in product(numbers, usual_units(meaning.unit_text)[:2]):  # such as the top of an integral
            if _LOWEST < (value := number / unit.factor) / default < _HIGHEST and value != default:
                held = _argument_guess(Kind.IGNORED, step, repr(value), said.format(meaning.show(value)), value=number)
                yield replace(held, is_written=True)
    if meaning.span and not meaning.choices:
        middle = sum(meaning.span) / 2 or 1.0
        yield _argument_guess(Kind.IGNORED, step, FREE, said.format(meaning.show("{}")), number=middle, rank=1)


def _with_a_neighbour(run: Run, held: Guess, step: Step, region: Sequence[Step]) -> Iterator[Guess]:
    """Code that has no polarisation takes the coefficients of a level path too, and so drops the elevation there."""
    readers = [reader for reader in run.sheet.readers(step) if reader in region and reader.equation]
    shared = [o for o in run.sheet.arguments.values() if o is not step and all(o in r.inputs for r in readers)]
    for other in shared if readers and step.meaning.naming.words else ():
        rewrites = {}
        for equation in _equations(readers):
            ours = run.whole_formula(equation)
            places = re.finditer(rf"\b{other.symbol.name}\b", ours.text)
            rewrites[equation] = Rewrite(ours, Edit("", tuple((*place.span(), "0") for place in places)))
        text = f"{held.text} And {other.name} is taken as 0 in {_ids(rewrites)}."
        yield replace(held, text=text, rewrites=rewrites, rank=0.5)


def argument_guesses(
    run: Run, region: Sequence[Step], misread: Sequence[Step], written: Collection[float]
) -> Iterator[Guess]:
    """`misread` are the arguments that no agreeing step has shown to be read aright. `written` are their numbers."""
    for step in misread:
        name, meaning = step.name, step.meaning
        yield from _held(run, step, region, written)
        if step.symbol not in run.sheet.plan.given or meaning.choices:
            continue
        for operation, mistake in MISTAKES.get(meaning.unit_text, ()):
            yield _argument_guess(Kind.UNIT, step, name + operation, mistake, rank=-1.5)
        if meaning.unit_text == "1" and meaning.interval.high <= 1:
            yield _argument_guess(Kind.UNIT, step, f"{name}*100", "is used as a percentage", rank=-1.5)
            yield _argument_guess(Kind.UNIT, step, f"{name}/100", "is taken for a percentage", rank=-1.5)
        if meaning.unit_text == "deg" and meaning.interval.high == 90:
            yield _argument_guess(Kind.ARGUMENT, step, f"90 - {name}", "is taken as the angle from the zenith")
        yield _argument_guess(
            Kind.OFFSET, step, f"{name} + {FREE}", f"is off by {meaning.show('{}')}", number=1.0, rank=1
        )
        if meaning.naming.complement:
            yield _argument_guess(Kind.ARGUMENT, step, f"100 - {name}", f"is taken as the {meaning.naming.complement}")
    for step in (step for step in region if step.symbol in run.sheet.plan.given and step.meaning.span):
        for function, side in (("max", "least"), ("min", "most")) if not step.meaning.axis else ():
            said, clamped = f"is held to at {side} {step.meaning.show('{}')}", f"{function}({step.name}, {FREE})"
            yield _argument_guess(Kind.CLAMP, step, clamped, said, number=1.0, is_threshold=True)
    given = [step for step in misread if step.symbol in run.sheet.plan.given and not step.meaning.choices]
    for a, b in combinations(given, 2):
        swapped = {a: Formula(None, b.name), b: Formula(None, a.name)}
        yield Guess(Kind.ARGUMENT, f"The arguments {a.name} and {b.name} are swapped.", {}, swapped)


def whole_guesses(run: Run, region: Sequence[Step]) -> Iterator[Guess]:
    """A step that is right but for a factor, an offset or a clamp."""
    target = region[-1]

    def around(step: Step, kind: Kind, before: str, after: str, text: str, **more: Any) -> Guess:
        assert step.equation
        ours = run.whole_formula(step.equation, step.scope.reading)
        start = ours.text.index(own := run.formula(step).text)
        edit = Edit("", ((start, start, before), (start + len(own), start + len(own), after)))
        return Guess(kind, text, {step.equation: Rewrite(ours, edit)}, **more)

    if not target.equation:
        return
    name = "The result" if target is run.sheet.result else target.name
    for other in usual_units(target.meaning.unit_text)[1:]:
        text = f"{name} is in {other.unit}, not in {target.meaning.unit_text}: the reference times {other.factor:.6g}."
        yield around(
            target, Kind.FACTOR, "(", f")*{other.factor!r}", text, subject=other.unit, value=other.factor, rank=-9
        )
    yield around(target, Kind.FACTOR, "(", f")*{FREE}", f"{name} is the reference times {{}}.", number=1.0)
    plus = f"{name} is the reference plus {target.meaning.show('{}')}."
    yield around(target, Kind.OFFSET, "(", f") + {FREE}", plus, number=1.0)
    for step in (step for step in region if step.equation and step.inputs and not step.is_branch):
        for function, side in (("max", "least"), ("min", "most")):
            text = f"{step.name} is held to at {side} {step.meaning.show('{}')}."
            yield around(step, Kind.CLAMP, f"{function}(", f", {FREE})", text, number=1.0, is_threshold=True)


def _symbols(run: Run, equation: EquationRecord, text: str) -> dict[str, str]:
    """The names that a formula has or could have had, with their units."""
    users = run.sheet.users(key_of(equation))
    declared = {name: v for names in reversed(list(equation.names.chain())) for name, v in names.symbols.items()}
    at_hand = {step.symbol for step in run.sheet.steps if step not in users and step.upstream.isdisjoint(users)}
    own = [declared[name] for name in dict.fromkeys(re.findall(r"[A-Za-z_]\w*", text)) if name in declared]
    found = (v for v in (*own, *declared.values()) if v in own or v in at_hand)
    return {v.name: v.meaning.unit_text for v in found if not (v.meaning.axis or v.meaning.values or v.meaning.choices)}


def _is_open(edit: Edit, text: str, equation: EquationRecord, region: Sequence[Step]) -> bool:
    """An integral and the formula around it are separate steps, and only one of them may be in doubt."""
    own = {step.integral for step in region if step.equation is equation}
    if not own or "integral(" not in text or text.startswith("integral(") and len(integrals_in(text)[0]) == len(text):
        return True
    spans = [(text.index(part), text.index(part) + len(part)) for part in integrals_in(text)]
    places = (
        next((at for at, (first, last) in enumerate(spans) if first < start and end < last), None)
        for start, end, _ in edit.changes
    )
    return all(place in own for place in places)


class _Place(NamedTuple):
    equation: EquationRecord
    edit: Edit
    in_condition: bool


def edit_guesses(run: Run, region: Sequence[Step], family: Family, on_top_of: Guess | None = None) -> Iterator[Guess]:
    """Each edit of a family in one place, and wherever it recurs. With `on_top_of`, edits of that guess's formulas."""
    ours = {equation: run.whole_formula(equation) for equation in _equations(region)}
    bases = {e: rewrite.theirs for e, rewrite in on_top_of.rewrites.items()} if on_top_of else {}
    alike: dict[tuple[str, str], list[_Place]] = defaultdict(list)
    for equation, formula in (ours | bases).items():
        editor = Editor(formula.text, _symbols(run, equation, formula.text))
        tests = [(n.col_offset, n.end_col_offset or 0) for n in editor.nodes if editor.in_a_condition(n)]
        for edit in (edit for edit in family(editor) if _is_open(edit, formula.text, equation, region)):
            place = _Place(equation, edit, any(a <= edit.changes[0][0] < b for a, b in tests))
            alike[edit.what, f"{equation.id} {edit.changes}"].append(place)
            if edit.kind is not Kind.FORMULA:
                alike[edit.what, equation.id].append(place)
                alike[edit.what, f"{equation.id} {place.in_condition}"].append(place)
                alike[edit.what, ""].append(place)
            if edit.part:
                alike[edit.what, f"{edit.part} {edit.changes[0][2]}"].append(place)
    totals = {what: len(places) for (what, scope), places in alike.items() if not scope}
    for places in dict.fromkeys(tuple(places) for places in alike.values()):
        joined: dict[EquationRecord, Edit] = {}
        for equation, edit, _ in places:
            joined[equation] = joined[equation].joined(edit) if equation in joined else edit
        first = places[0].edit
        is_one_of_several = len(alike.get((first.what, places[0].equation.id), ())) > len(places)
        text = f"{first.what} in {_ids(joined)}{', in one place' if is_one_of_several else ''}."
        rewrites = {e: Rewrite(ours[e], edit, bases.get(e)) for e, edit in joined.items()}
        # Of two that fit, the wider says more: nothing in the cases tells them apart.
        rank = first.rank - 0.1 * len(places) / totals.get(first.what, len(places))
        is_threshold = first.kind is Kind.CLAMP or all(place.in_condition for place in places)
        number = 1.0 if first.kind is Kind.CLAMP else first.number
        guess = Guess(first.kind, text, rewrites, {}, rank, first.subject, number, is_threshold and number is not None)
        if on_top_of:
            rewrites = {**on_top_of.rewrites, **rewrites}
            guess = replace(
                guess,
                kind=Kind.PAIR,
                text=text if text == on_top_of.text else f"{on_top_of.text} And: {text}",
                rewrites=rewrites,
            )
        yield guess


def one_call_guesses(run: Run, region: Sequence[Step], family: Family) -> Iterator[Guess]:
    """Code may write a helper's formula out for each of its uses, and slip in one."""
    texts = {equation: run.whole_formula(equation) for equation in _equations(region)}
    for helper, formula in texts.items():
        name, _, parameter = helper.head.rstrip(")").partition("(")
        calls = sorted({call for other in texts.values() for call in re.findall(rf"\b{name}\(\w+\)", other.text)})
        for call in calls if parameter.isidentifier() and len(calls) > 1 else ():
            body = re.sub(rf"\b{parameter}\b", call[len(name) + 1 : -1], formula.text)
            places = {e: [m.span() for m in re.finditer(rf"\b{re.escape(call)}", f.text)] for e, f in texts.items()}
            for edit in family(Editor(body, _symbols(run, helper, body))):
                new = f"({edit.applied(body)})"
                rewrites = {
                    equation: Rewrite(texts[equation], Edit("", tuple((*at, new) for at in spans)))
                    for equation, spans in places.items()
                    if spans
                }
                text = f"{edit.what} within {call}, in {_ids(rewrites)}."
                yield Guess(edit.kind, text, rewrites, {}, edit.rank + 3, edit.subject, edit.number)
