"""Find the line of a finding.

The step's column says which statement finished the value. The slip itself may be earlier: in a variable that holds a
part of the formula, in the condition that chose the branch, or in a table of constants at the top of the file.
"""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from ..code.columns import Column
from ..code.program import RETURN, Branching, Language, Site
from ..steps import key_of
from ..worksheet import FAULTS, Run
from .edits import Kind
from .evidence import Evidence
from .findings import Finding
from .guesses import Guess
from .likeness import numbers_in
from .slips import plain

_BESIDE = 12  # characters of our formula


class Place(NamedTuple):
    column: Column
    site: Site
    line: int


def _usual_site(column: Column, rows: np.ndarray, past_copies: bool = True) -> Site | None:
    """The statement that gave the value in most of these rows."""
    sites = column.origins if past_copies else column.setters
    if not past_copies and column.origins:  # a statement that only reshapes the variable is not the one that sets it
        sites = [
            origin if origin in column.sites else site for site, origin in zip(sites, column.origins, strict=False)
        ]
    counts = Counter(site for row in np.flatnonzero(rows) if sites and (site := sites[row]))
    usual = max(counts, key=counts.__getitem__, default=column.sites[-1] if column.sites else None)
    if usual and column.variable in usual.reads:  # it only adds to a value that is wrong by itself in other rows
        earlier = (site for site in counts if site in column.sites and 5 * counts[site] > counts[usual])
        return min(earlier, key=lambda site: site.line, default=usual)
    return usual


def _at(column: Column, rows: np.ndarray, past_copies: bool = True) -> Place | None:
    site = _usual_site(column, rows, past_copies)
    return Place(column, site, _line_in(site, column)) if site else None


def _line_in(site: Site, column: Column) -> int:
    """One item of a returned dict or tuple may have a line of its own."""
    terms = [recipe.term.node for statement in column.statements for recipe in statement.recipes if recipe.site is site]
    if site.source.language is Language.PYTHON and "." in column.variable and len(terms) == 1:
        return getattr(terms[0], "lineno", site.line)
    return site.line


def _copies(evidence: Evidence, finding: Finding) -> list[Column]:
    """The variables that hold the step's value, those that set it before those that are only handed it."""
    copies = [copy for copy in evidence.copies.get(finding.match.column, ()) if copy.sites]
    return sorted(copies, key=lambda copy: copy.is_parameter)


def is_shared(evidence: Evidence, place: Place) -> bool:
    """Whether the statement is in a helper that serves other quantities too."""
    return (
        not place.site.is_global
        and len({column.call for column in evidence.every_column if place.site in column.sites}) > 1
    )


def finished_at(evidence: Evidence, finding: Finding) -> Place | None:
    """The statement that gives the step its value."""
    if finding.fault:
        return _of_a_fault(evidence, finding, finding.source or finding.fault.column)
    copies = _copies(evidence, finding)
    if not copies or finding.is_unguarded or finding.is_unplaced:
        return None
    return _at(copies[0], finding.rows, past_copies=finding.is_a_bypass)


def _call_of(evidence: Evidence, column: Column) -> Place | None:
    """The statement that calls the function in which a variable is set, past any helpers that only hand it on."""
    readers = (c for c in evidence.every_column if c.call == column.call[:-1] and column in c.upstream)
    reader = min((c for c in readers if not c.is_parameter), key=lambda c: len(c.upstream), default=None)
    if not reader:
        return None
    sites = (
        statement.site for statement in reader.statements if any(s.site in column.sites for s in statement.earlier())
    )
    site = next(sites, reader.sites[-1])
    place = Place(reader, site, site.line)
    is_handed_on = (
        reader.variable == RETURN and len(reader.call) > 1 and np.array_equal(reader.values, column.values, True)
    )
    return (_call_of(evidence, reader) if is_handed_on else None) or place


def _of_a_fault(evidence: Evidence, finding: Finding, column: Column) -> Place | None:
    """A helper that serves other quantities too is blamed only for a slip of its own. Otherwise its caller is."""
    place = written_at(column, finding.rows)
    if finding.is_in_the_call and (call := _call_of(evidence, column)):
        return call
    is_a_slip = finding.part or (finding.guess and finding.guess.kind is not Kind.EDITION)
    if place and is_shared(evidence, place) and not is_a_slip:
        callers = (_at(copy, finding.rows, past_copies=False) for copy in _copies(evidence, finding))
        return next((other for other in callers if other and not is_shared(evidence, other)), place)
    return place


def _parts(run: Run, finding: Finding) -> list[np.ndarray]:
    assert finding.guess
    edited = (step for e in finding.guess.rewrites for step in run.sheet.users(key_of(e)) if step in finding.region)
    values = (x for step in edited for x in run.parts(step).values())
    return [x for x in values if np.shape(x) == finding.rows.shape and x.dtype != bool]


def _holds_a_part(column: Column, parts: list[np.ndarray]) -> bool:
    known = np.isfinite(column.values)
    sizes = abs(column.values[known])
    return any(np.isclose(abs(part[known]), sizes, 1e-8, 0).mean() > 0.95 for part in parts)


def _first_wrong_part(evidence: Evidence, finding: Finding) -> Column | None:
    """The earliest variable that holds a part of the guessed formula, and no part of ours."""
    assert finding.guess
    try:
        ours, theirs = _parts(finding.run, finding), _parts(finding.guess.laid_on(finding.run), finding)
    except FAULTS:
        return None
    wrong = [
        c for c in finding.behind if not c.is_parameter and _holds_a_part(c, theirs) and not _holds_a_part(c, ours)
    ]
    return next((column for column in wrong if not any(other in column.upstream for other in wrong)), None)


def _line_with(number: float, places: list[Place]) -> Place | None:
    """Where a number is written: in these statements or their conditions, or else just once in their files."""
    for place in places:
        tests = {line for branching in place.site.within for line in branching.tests}
        for written, line in place.site.source.numbers:
            if written == number and (place.site.line <= line <= place.site.last_line or line in tests):
                return place._replace(line=line)
    sources = {place.site.source: place for place in places[::-1]}
    found = [
        (place, line) for source, place in sources.items() for written, line in source.numbers if written == number
    ]
    return found[0][0]._replace(line=found[0][1]) if len(found) == 1 else None


def changed_condition(guess: Guess) -> str:
    """Our comparison in which the guess makes its change, if it makes it in one."""
    for rewrite in guess.rewrites.values():
        text = (rewrite.older or rewrite.ours).text
        if guess.kind is Kind.BRANCH:
            return guess.subject
        for start, _, _ in rewrite.edit.changes[:1]:
            for found in re.finditer(r"(?:[^,()]|\([^,()]*\))*[<>](?:[^,()]|\([^,()]*\))*", text):
                if found.start() <= start < found.end():
                    clauses = re.finditer(r"(?:(?! and | or ).)+", found[0])
                    return next((c[0] for c in clauses if start - found.start() < c.end()), found[0])
    return ""


def _chooses(branching: Branching, sites: list[Site]) -> bool:
    """Not so an `if` that has all these statements in one branch."""
    return len(sites) == 1 or len({branching.branch_of(s.line) if branching in s.within else 0 for s in sites}) > 1


def _in_a_test(place: Place, condition: str, more: set[float]) -> Place:
    """Of the conditions that choose among a variable's statements, the one with our condition's numbers."""
    sites = place.column.sites
    around = {branching for site in sites for branching in site.within[-2:]}
    tests = sorted({line for branching in around if _chooses(branching, sites) for line in branching.tests})
    switches = (c for c in place.column.reads or () if np.isin(c.values, (0, 1)).all() and not c.is_parameter)
    tests += sorted(site.line for column in switches for site in column.sites if site.source is place.site.source)
    tests = [line for line in tests if re.search(r"[<>=]", place.site.source.lines[line - 1])]
    if place.site.source.lines and re.search(r"[<>]", place.site.text):
        tests.insert(0, place.site.line)
    wanted = {float(x) for x in re.findall(r"(?<![\w.])\d+\.?\d*", plain(condition))} | more
    nearest = place.site.within[-1].tests if place.site.within else []

    def merit(line: int) -> tuple[bool, bool]:
        return any(number in wanted and at == line for number, at in place.site.source.numbers), line in nearest

    best = max(tests, key=merit, default=None)
    if best is None or (wanted and not merit(best)[0]):
        return place
    return place._replace(line=best)


def culprits_of(finding: Finding) -> list[Place]:
    """The statements that mending points to. A table, or an argument of their own, is placed where it is used."""
    if finding.is_in_the_call:
        return []
    if not finding.part:
        if finding.is_from_a_table or not finding.step.equation or finding.is_frozen or finding.passed_on:
            return []
        if finding.guess and finding.guess.kind not in (Kind.READING, Kind.FACTOR, Kind.EDITION):
            return []
    places = (written_at(column, finding.rows) for column in finding.culprits)
    return list({place.site: place for place in places if place}.values())


def written_at(column: Column, rows: np.ndarray) -> Place | None:
    """A parameter's value is written in the call."""
    calls = [recipe.site for statement in column.statements for recipe in statement.recipes]
    if column.is_parameter and calls:
        return Place(column, calls[0], calls[0].line)
    return _at(column, rows, past_copies=False)


def _where_written(number: float, finding: Finding, place: Place) -> Place:
    holders_first = sorted(finding.behind, key=lambda column: np.nanmax(abs(column.values)) != number)
    earlier = (_at(column, finding.rows) for column in holders_first)
    return _line_with(number, [place, *filter(None, earlier)]) or place


def _is_in_the_integrand(finding: Finding) -> bool:
    """Whether the guess changes what is integrated, and not the limits or anything outside."""
    if not (finding.guess and finding.step.equation and (rewrite := finding.guess.rewrites.get(finding.step.equation))):
        return False
    integrands = re.finditer(r"integral\([^,]*", rewrite.ours.text)
    return any(found.start() < at < found.end() for found in integrands for at, _, _ in rewrite.edit.changes)


def _weighting(finding: Finding) -> Place | None:
    """The last statement that raises a profile's heights to a power. That may be far from the integral."""
    profiles = (column for column in finding.behind if column.samples is not None and not column.is_parameter)
    places = filter(None, (_at(column, finding.rows, past_copies=False) for column in profiles))
    powers = r"(?:\*\*|\^|,) ?\(? ?(?:\d+\.?0? ?/ ?\d|[01]\.\d{3})"  # a fraction, which no profile has
    return next((place for place in places if re.search(powers, place.site.text)), None)


def slip_at(evidence: Evidence, finding: Finding) -> Place | None:
    """The line to look at first."""
    place, guess = finished_at(evidence, finding), finding.guess
    if not place or finding.is_in_the_call:
        return place
    if guess and guess.kind is Kind.CLAMP and guess.arguments:
        clamped = guess.laid_on(finding.run).value(next(iter(guess.arguments)))
        holders = (
            column for column in finding.behind[::-1] if np.isclose(column.values, clamped, 1e-9, 0).mean() > 0.5
        )
        return _at(next(holders, place.column), finding.rows, past_copies=False)
    if guess and guess.kind is Kind.IGNORED and guess.is_written and guess.value:
        return _where_written(guess.value, finding, place)
    if finding.step.inner and not finding.part and _is_in_the_integrand(finding):
        place = _weighting(finding) or place
    culprits = culprits_of(finding)
    if culprits and not finding.left_out and all(culprit.site is not place.site for culprit in culprits):
        place = culprits[0]
    if not guess or not guess.rewrites or guess.arguments or guess.kind in (Kind.EDITION, Kind.READING):
        return place
    condition = changed_condition(guess)
    is_open = not finding.part and guess.kind not in (Kind.CONDITION, Kind.BOUNDARY, Kind.BRANCH)
    if is_open and (wrong := _first_wrong_part(evidence, finding)):
        place = _at(wrong, finding.rows) or place
    if condition:
        return _in_a_test(place, condition, {abs(guess.value)} if guess.value else set())
    if guess.value and guess.value > 0 and guess.number and numbers_in(repr(guess.value)):
        written = _where_written(guess.value, finding, place)
        # Many a small limit is 1e-6, and the slip is in using one.
        return place if guess.kind is Kind.CLAMP and written.site.is_global else written
    return _at_the_term(place, finding) or _within_the_statement(place, guess)


def _at_the_term(place: Place, finding: Finding) -> Place | None:
    """Of a Python statement on several lines, the one with the term that is wrong."""
    repair = finding.repair
    if not repair or repair.site is not place.site or place.site.source.language is not Language.PYTHON:
        return None
    return place._replace(line=getattr(repair.term.node, "lineno", place.line))


def _within_the_statement(place: Place, guess: Guess) -> Place:
    """Of a statement on several lines, the one with the constant that stands nearest to the change in our formula."""
    rewrite, site = next(iter(guess.rewrites.values())), place.site
    lines: dict[float, list[int]] = {}
    for number, line in site.source.numbers:
        if site.line <= line <= site.last_line:
            lines.setdefault(number, []).append(line)
    start, text = min((start for start, _, _ in rewrite.edit.changes), default=0), (rewrite.older or rewrite.ours).text
    for found in sorted(re.finditer(r"\d+\.\d+(?:e-?\d+)?", text), key=lambda found: abs(found.end() - start)):
        is_beside = found.start() - _BESIDE < start < found.end() + _BESIDE
        if is_beside and len(own := lines.get(float(found[0]), [])) == 1:
            return place._replace(line=own[0])
    return place
