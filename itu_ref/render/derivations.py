"""A derivation on its page: each line under the words that lead to it, and each comparison with a printed formula.

No formula here is typed for the page. The lines, the errors and the ranges are those of the check itself.
"""

import re
from collections.abc import Iterable, Sequence

from ..audit.physics import verdict
from ..core.records import EquationRecord
from ..core.theory import Claim, Conclusion, Derivation, Gap, Line, Source, conclusions_on, standing_of
from .formats.document import Folded, Formula, Heading, Link, Page, Span, Tex, anchor, joined
from .links import derivation_link, equation_link, finding_link
from .typeset import Typesetter


def _printed(equation: EquationRecord, derivation: Derivation) -> Link:
    """By its number, which needs its Recommendation only on the page of another."""
    cited = equation.oldest
    if not cited.is_numbered:
        return equation_link(cited, f"the formula “{cited.title}”")
    if cited.recommendation is derivation.home.topic.recommendation:
        return equation_link(cited, f"equation ({cited.number})")
    return equation_link(cited, f"equation ({cited.number}) of {cited.recommendation.name}")


def _lines(lines: Sequence[Line]) -> str:
    *first, last = (str(line.number) for line in lines)
    return f"lines {', '.join(first)} and {last}" if first else f"line {last}"


def _percent(share: float) -> str:
    return f"{float(f'{100 * abs(share):.2g}'):g} %"


def _rounding(conclusion: Conclusion, gap: Gap) -> str:
    if not conclusion.rounded:
        return ""
    if gap.exact_constant is not None and (exact := f"{gap.exact_constant:.5g}") != f"{float(conclusion.rounded):.5g}":
        return f", with {exact} rounded to {conclusion.rounded}"
    return f", to the rounding of {' and '.join(conclusion.rounded.split())}"


def _numbers(tex: str) -> set[str]:
    return set(re.findall(r"\d+\.?\d*", tex))


class _Writer:
    """Adds one derivation to a page."""

    def __init__(self, page: Page, derivation: Derivation) -> None:
        self.page, self.derivation, self.checked = page, derivation, verdict(derivation)
        self.typesetter = Typesetter(derivation.home.topic)

    def write(self) -> None:
        self.page.add(Heading(3, self.derivation.title, anchor(self.derivation.key)))
        for step in self.derivation.steps:
            if isinstance(step, Line) and step in self.checked.lines:
                self._line(step)
            elif isinstance(step, Conclusion) and step in self.checked.gaps:
                self._conclusion(step, self.checked.gaps[step])
            for fault in (fault for fault in self.checked.faults if fault.step is step):
                self.page.say(f"Under the draft this fails: {fault.why}.")

    def _origin(self, line: Line) -> list[Span]:
        """Where a line comes from."""
        if line.equation:
            return [_printed(line.equation.record, self.derivation)]
        if not line.parents:
            return [line.operation]
        first, *others = line.parents
        if first.derivation is not self.derivation:
            return [f"from line {first.number} of ", derivation_link(first.derivation)]
        origin: list[Span] = [f"{_lines([first])}: {line.operation}"]
        if others:
            origin += [f" with {_lines(others)}"]
        if line.stated:
            origin += [" with ", *joined(Tex(self.typesetter.typed(formula)) for formula in line.stated)]
        return origin

    def _line(self, line: Line) -> None:
        if line.source:
            opening: list[Span] = [f"Law: {line.name} ({line.source.short}). "]
        else:
            opening = ["[", *self._origin(line), "] "]
        self.page.say(f"{line.number}. ", *opening, *self.typesetter.prose(line.words), ":")
        if line.formula:
            self.page.add(Formula(self.typesetter.typed(line.formula)))
        elif line.equation:
            self._record(line, line.equation.record.oldest.latex)
        else:
            self.page.add(Formula(self.typesetter.line(self.checked.lines[line], bool(line.approximation))))
        if line.approximation and (gap := self.checked.gaps.get(line)):
            neglected = self.typesetter.prose(line.approximation.neglects)
            self.page.say("This neglects ", *neglected, f". The error is at most {_percent(gap.size)}.")
            self._ranges(gap)

    def _record(self, line: Line, printed: str) -> None:
        """As it is printed, and again if the later lines take it with other numbers."""
        self.page.add(Formula(printed))
        worked = self.typesetter.line(self.checked.lines[line])
        if not _numbers(worked) <= _numbers(printed):
            self.page.say("The lines below take it in this form:")
            self.page.add(Formula(worked))

    def _ranges(self, gap: Gap) -> None:
        shown: list[Span] = []
        for name, extent in sorted(gap.tried.items(), key=lambda item: item[0].lower()):
            unit = self.typesetter.unit(name)
            values = f"{extent.low:g}" if extent.low == extent.high else f"{extent.low:g} to {extent.high:g}"
            shown += [Tex(self.typesetter.typed(name)), f" {values} {unit}".rstrip(), "; "]
        if shown:
            self.page.add(Folded("Where this was tried", [*shown[:-1], "."]))

    def _outcome(self, conclusion: Conclusion, gap: Gap) -> list[Span]:
        line = f"line {conclusion.line.number}"
        if not conclusion.equation:
            cited = f" ({conclusion.source.short})" if conclusion.source else ""
            return [f"It is the same as {line}{_rounding(conclusion, gap)}{cited}:"]
        printed = _printed(conclusion.equation.record, self.derivation)
        subject: list[Span] = [printed._replace(text=printed.text[0].upper() + printed.text[1:])]
        if others := [_printed(equation.record, self.derivation) for equation in conclusion.through]:
            subject += [", with ", *joined(others, " and "), ","]
        if conclusion.claim is Claim.MEETS:
            return [*subject, f" is the same as {line}{_rounding(conclusion, gap)}:"]
        relation = "is a fit to" if conclusion.claim is Claim.FITS else "disagrees with"
        return [*subject, f" {relation} {line}. It is {conclusion.in_words(gap.size)} it:"]

    def _conclusion(self, conclusion: Conclusion, gap: Gap) -> None:
        opening = [*self.typesetter.prose(conclusion.words), ". "] if conclusion.words else []
        self.page.say("⇒ ", *opening, *self._outcome(conclusion, gap))
        if conclusion.equation:
            self.page.add(Formula(conclusion.equation.record.oldest.latex))
        else:
            self.page.add(Formula(self.typesetter.typed(conclusion.formula)))
        if conclusion.finding:
            name = self.derivation.home.topic.recommendation.name
            self.page.say("The audit reports this as ", finding_link(f"{name}/{conclusion.finding}"), ".")
        self._ranges(gap)


def add_derivation(page: Page, derivation: Derivation) -> None:
    _Writer(page, derivation).write()


def standing_line(equation: EquationRecord) -> list[Span]:
    """What a formula rests on, and the derivations that speak of it."""
    words = standing_of(equation).value
    line: list[Span] = [f"This is {words}."]
    if derivations := dict.fromkeys(conclusion.line.derivation for conclusion in conclusions_on(equation)):
        line += [" See ", *joined(map(derivation_link, derivations), "; "), "."]
    return line


def literature(derivations: Iterable[Derivation]) -> list[Source]:
    """The works that these derivations cite, in the order of their authors."""
    cited = {step.source for derivation in derivations for step in derivation.steps}
    return sorted(source for source in cited if source)
