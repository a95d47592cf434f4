"""The report of a validation, and its sentences."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from textwrap import dedent
from typing import Any

from ..moved import restore_with_defaults
from .diagnosis.departures import Departure, Explanation
from .diagnosis.effects import Effect

_NOT_IN_JSON = ("rows", "errors", "verdicts", "sources")


@dataclass(frozen=True)
class Report:
    """`passed` and `failed` count cases. `worst` has the failures that are furthest off, or else the largest errors.

    `departures` are the places where their code differs, the costliest first. They are `accounted` for if nothing
    else differs in the cases that have a result. `refused` describes the cases that have none.
    """

    method: str
    edition: int
    reading: str
    passed: int
    failed: int
    tolerance: str
    max_error: float
    worst: list[dict[str, Any]]
    branches: list[dict[str, Any]]
    first_divergence: dict[str, Any] | None
    explanations: list[Explanation]
    diagnosis: str
    notes: list[str]
    # For every case: its row, its relative error, and whether it passed.
    rows: Any = field(repr=False, compare=False)
    errors: Any = field(repr=False, compare=False)
    verdicts: Any = field(repr=False, compare=False)
    untested: list[str] = field(default_factory=list)  # the arguments that can change the result, and did not vary
    place: dict[str, Any] | None = None  # where the fault lies, if nothing explains it
    wiring: dict[str, str] = field(default_factory=dict)  # what each parameter or heading of theirs was taken for
    refused: list[dict[str, Any]] = field(default_factory=list)  # each with `where`, `cases`, `problem`, `answered`
    accounted: bool = False
    departures: list[Departure] = field(default_factory=list)
    verdict: str = ""  # how far off it is on ordinary links, and to which side
    effect: Effect | None = None  # the same in numbers
    measured_on: str = ""  # "ordinary links", or "rows of yours" for a table
    timed_out: bool = False
    sources: dict[str, Sequence[str]] = field(default_factory=dict, repr=False, compare=False)

    __setstate__ = restore_with_defaults

    @property
    def ok(self) -> bool:
        return self.passed > 0 and not self.failed

    def __bool__(self) -> bool:
        return self.ok

    @property
    def headline(self) -> str:
        verdict = "conforms to" if self.ok else "does not conform to"
        subject = f"{self.method} (edition {self.edition}, {self.reading})"
        if not self.passed and sum(refusal["cases"] for refusal in self.refused) == self.failed:
            verdict = "gave no result, so it could not be compared with"
        return f"It {verdict} {subject}: {self.passed} passed, {self.failed} failed."

    def as_dict(self) -> dict[str, Any]:
        fields = {name: value for name, value in vars(self).items() if name not in _NOT_IN_JSON}
        fields["explanations"] = [asdict(found) for found in self.explanations]
        fields["departures"] = [asdict(found) for found in self.departures]
        return {"ok": self.ok, **fields, "effect": asdict(self.effect) if self.effect else None}

    def __str__(self) -> str:
        lines = [self.headline, self.verdict, *refusal_texts(self)]
        for number, departure in enumerate(self.departures, 1):
            lines += [f"{number}. {departure_title(departure)}", f"   {departure_text(self, departure)}"]
            lines += [f"   {line}" for line in departure_lines(self, departure)]
        lines += [self.diagnosis, wiring_text(self), self.tolerance, *self.notes]
        lines += [describe_case(case) for case in self.worst[:3] if not case["passed"]]
        return "\n".join(line for line in lines if line)


def wiring_text(report: Report) -> str:
    """Empty where their names are ours."""
    pairs = [
        (a, b) for a, b in report.wiring.items() if a.replace(" [", "[") not in (b, b.partition("[")[0], f"{b}[1]")
    ]
    if not pairs or pairs == [("result", report.wiring.get("result"))] and not report.departures:
        return ""
    return "Wiring: " + "; ".join(f"{theirs} = {ours}" for theirs, ours in report.wiring.items()) + "."


def refusal_texts(report: Report) -> Iterator[str]:
    for at, refusal in enumerate(report.refused):
        count, answered = refusal["cases"], refusal.get("answered", 0)
        cases = "case" if count + answered == 1 else "cases"
        if answered:
            which = f"{count} of the {count + answered} {cases}"
        elif at and not refusal["where"]:
            which = f"{count} other {cases}"
        else:
            which = f"{count} {cases}"
        where = f" where {refusal['where']}" if refusal["where"] else ""
        yield f"No result in {which}{where}: {refusal['problem']}."


def departure_title(departure: Departure) -> str:
    what = ", ".join(filter(None, [departure.kind, *departure.equations[:4]]))
    if departure.file is None:
        return what[0].upper() + what[1:]
    path = Path(departure.file)
    name = str(path.relative_to(Path.cwd())) if path.is_relative_to(Path.cwd()) else path.name
    if departure.source:
        return f"{name}:{departure.line}, {departure.variable} ({what})"
    return f"{name}, {'column ' if departure.language == 'table' else ''}{departure.variable} ({what})"


def departure_text(report: Report, departure: Departure) -> str:
    effect = departure.effect
    if not effect.links:
        elsewhere = f"; elsewhere, up to {effect.shown(effect.worst_anywhere)}" if effect.worst_anywhere else ""
        return f"{departure.text} Alone: nothing on {report.measured_on}{elsewhere}."
    sizes = f"{effect.shown(effect.typical)} typically, {effect.shown(effect.worst)} at worst"
    return f"{departure.text} Alone: {sizes}, on {effect.links} of {effect.among} {report.measured_on}."


def departure_lines(report: Report, departure: Departure) -> list[str]:
    """Their line, our equation and the fix. Without their source, what their formula seems to be."""
    guessed = next((found for found in report.explanations if found.equations[:1] == (departure.equation,)), None)
    if guessed and guessed.formulas and not departure.source and not departure.argument:
        lines = formula_lines(guessed)
    else:
        lines = [
            f"{label} {text}" for label, text in (("yours:", departure.source), ("ours: ", departure.ours)) if text
        ]
    if not (fix := departure.fix):
        return lines
    first = next(number for number, other in enumerate(report.departures, 1) if other.fix == fix)
    if report.departures[first - 1] is not departure:
        return [*lines, f"The fix of {first} mends this too."]
    if not departure.source:
        where = "in the first row"
    elif fix.last_line < fix.line:
        where = f"after line {fix.last_line}"
    else:
        where = f"for line {fix.line}" if fix.line == fix.last_line else f"for lines {fix.line} to {fix.last_line}"
    if fix.file and fix.file != departure.file:
        where += f" of {Path(fix.file).name}"
    return [*lines, f"fix, {where}:", *(f"    {line}" for line in dedent(fix.text).splitlines())]


def formula_lines(found: Explanation) -> list[str]:
    pairs = (((f"{name}, ours:  ", ours), (f"{name}, theirs:", theirs)) for name, ours, theirs in found.formulas[:3])
    return [" ".join(line) for pair in pairs for line in pair]


def show_case(inputs: dict[str, Any]) -> str:
    return " ".join(
        f"{name}={value:.10g}" if isinstance(value, float) else f"{name}={value}" for name, value in inputs.items()
    )


def describe_case(case: dict[str, Any]) -> str:
    theirs = case["problem"] or f"{case['theirs']:.12g}"
    return f"Row {case['row']} ({show_case(case['inputs'])}): {theirs}, against {case['reference']:.12g}."
