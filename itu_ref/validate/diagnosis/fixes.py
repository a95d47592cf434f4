"""Make a fix: the lines to paste, and those of theirs that they replace.

`writing` gives our formula in their terms. Here we settle where it can go, so that it sets the one variable and
disturbs nothing else. No fix is better than a wrong one, so wherever that is in doubt there is none.
"""

import ast
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..code.columns import Column
from ..code.program import RETURN, SHORT, WRITTEN_NUMBER, Language, Site, Source
from ..units import Other
from . import habits
from .evidence import Evidence, Match
from .findings import Finding
from .languages import Branch, Cases, Matlab, Python, Spreadsheet, Unwritable
from .locating import Place, finished_at, written_at
from .writing import Spot, Writer

_LONGEST = 700  # characters in a line
_MAX_KEPT = 24  # lines of theirs that a fix may repeat between its parts
_SETS_NOTHING = re.compile(r"\s*(?:(?:if|elif|elseif)\b|(?:else|end|pass)\W*(?:[#%]|$)|raise\b|error\(|[#%]|$)")


@dataclass(frozen=True)
class Fix:
    """`text` replaces the lines of `file` from `line` to `last_line`.

    If the last is before the first, it goes in between. In a table, `line` counts columns.
    """

    text: str
    line: int
    last_line: int
    file: str = ""


class _Extent(NamedTuple):
    """The statements that set a variable, and the smallest block of lines that has them all."""

    sites: list[Site]
    first: int
    last: int


class _Slot(NamedTuple):
    """The lines that a fix takes, and the statements whose value it gives."""

    line: int
    last_line: int
    indent: str
    sites: list[Site]


def _indent(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


def _extent(place: Place) -> _Extent:
    sites = [site for site in place.column.sites if not site.is_parameter and site.in_loop == place.site.in_loop]
    if place.column.variable.partition(".")[0] == RETURN or len(sites) < 2:
        return _Extent([place.site], place.site.line, place.site.last_line)
    depth = 0  # of the `if` blocks that have them all in one branch
    while all(len(site.within) > depth for site in sites):
        if len({(site.within[depth], site.within[depth].branch_of(site.line)) for site in sites}) > 1:
            break
        depth += 1
    spans = [site.within[depth] if len(site.within) > depth else site for site in sites]
    return _Extent(sites, min(span.line for span in spans), max(span.last_line for span in spans))


def _can_be_replaced(evidence: Evidence, extent: _Extent) -> bool:
    """Whether those lines do nothing but set the variable."""
    sites, first, last = extent
    source = sites[0].source
    others = (site for column in evidence.every_column for site in column.sites if not site.is_parameter)
    if any(len(site.targets) > 1 for site in sites):
        return False
    if any(site.source is source and site not in sites and first <= site.line <= last for site in others):
        return False
    between = (line for line in range(first, last + 1) if not any(s.line <= line <= s.last_line for s in sites))
    return all(_SETS_NOTHING.match(source.lines[line - 1]) for line in between)


def _target(place: Place, language: Python) -> str:
    """What the statement sets, as the fix must write it. A part of an array can be set only in a loop over cases."""
    if place.column.variable == RETURN or isinstance(language, Spreadsheet):
        return place.column.variable
    target = language.variable(place.column)
    part = re.compile(rf"(?<![\w.]){re.escape(place.column.variable)}\s*[(\[{{][^=]*[)\]}}]\s*[-+*/]?=(?!=)")
    for site in place.column.sites:
        if part.search(site.text) and not (site.in_loop and f"{target}=" in site.text.replace(" ", "")):
            raise Unwritable
    return target


def _factor(evidence: Evidence, finding: Finding, column: Column) -> float:
    """What turns our unit into that of their variable."""
    same = (
        c
        for c in evidence.every_column
        if (c.variable, c.sites, c.call) == (column.variable, column.sites, column.call)
    )
    theirs = next(same, column).values  # the result's column is in our unit, whatever theirs is
    if finding.match.column is not evidence.result or np.allclose(theirs, column.values, 1e-12, 0, equal_nan=True):
        if finding.match.unit.offset:
            raise Unwritable
        return finding.match.unit.factor
    ratios = (theirs / column.values)[np.isfinite(theirs) & (column.values != 0)]
    if not len(ratios) or np.ptp(ratios) > 1e-9 * abs(ratios[0]):
        raise Unwritable
    return float(np.median(ratios))


def _suits_every_call(evidence: Evidence, finding: Finding, place: Place, used: Sequence[Column]) -> bool:
    """In a helper that is called several times, the fix must follow whatever changes from one call to the next."""
    calls = [c for c in evidence.every_column if place.site in c.sites and c.variable == place.column.variable]
    if len({column.call for column in calls}) < 2:
        return True
    agreed = {match.column for step, match in finding.walk.matches.items() if step not in finding.walk.pins}
    if any(evidence.first_of.get(column) in agreed - {finding.match.column} for column in calls):
        return False  # it is right for another caller
    function = place.column.call[-1][0]
    own = [column for column in evidence.every_column if column.call and column.call[-1][0] == function]
    read = {name for column in (place.column, *place.column.upstream) for site in column.sites for name in site.reads}
    followed = {other.variable for column in used for other in (column, *column.upstream) if other in own}
    parameters = {name for column in own for site in column.sites if site.is_parameter for name in site.targets}
    for name in (parameters & read) - followed:
        given = [column.values for column in own if column.variable == name and column.is_parameter]
        if not given or any(not np.array_equal(values, given[0], equal_nan=True) for values in given):
            return False
    return True


def _is_one_value(place: Place) -> bool:
    """A loop must be over the cases, or over the samples of a profile, and not over terms or polarisations."""
    column = place.column
    is_a_profile = column.passes > SHORT and column.samples is None
    return not place.site.in_loop or ((column.passes == 1 or is_a_profile) and column.variable not in place.site.reads)


def _inside_a_statement(place: Place, value: str) -> list[str] | None:
    """Where the value is a lambda's, or one of several that are returned, their Python statement with ours in it."""
    site, (name, _, key) = place.site, place.column.variable.partition(".")
    if name != RETURN:
        return None
    text = "\n".join(site.source.lines[site.line - 1 : site.last_line]).lstrip()
    try:
        statement, *others = ast.parse(text).body
    except SyntaxError:
        raise Unwritable from None
    match statement:
        case ast.Return() if not key and not others:
            return None
        case ast.Assign(value=ast.Lambda(body=part)) if not key:
            pass
        case ast.Return(value=ast.Tuple(elts=parts)) if key.isdecimal() and int(key) < len(parts):
            part = parts[int(key)]
        case _:
            raise Unwritable
    old = ast.get_source_segment(text, part) or ""
    if text.count(old) != 1:
        raise Unwritable
    return [text.replace(old, value)]


def _language(site: Site, first_row: int, on_arrays: bool) -> Python:
    if site.source.language is Language.TABLE:
        return Spreadsheet(first_row)
    kind = Matlab if site.source.language is Language.MATLAB else Python
    return kind(habits.library_at(site), habits.spellings_at(site), on_arrays)


def _lines(evidence: Evidence, finding: Finding, place: Place, spot: Spot, first_row: int) -> list[str]:
    writer = Writer(evidence, finding, spot, _language(place.site, first_row, on_arrays=False))
    cases = writer.cases(finding.step)
    is_code = place.site.source.language is not Language.TABLE
    if is_code and writer.tested and habits.may_be_arrays(writer.tested, place.site, evidence.every_column):
        writer = Writer(evidence, finding, spot, _language(place.site, first_row, on_arrays=True))
        cases = writer.cases(finding.step)
    if not _suits_every_call(evidence, finding, place, writer.used):
        raise Unwritable
    language, factor = writer.language, _factor(evidence, finding, place.column)
    branches = [Branch(test, writer.scaled(value, factor)) for test, value in cases.branches]
    cases = Cases(branches, writer.scaled(cases.otherwise, factor))
    lines = None
    if place.site.source.language is Language.PYTHON:
        lines = _inside_a_statement(place, language.choice(cases).text)
    inputs = list(dict.fromkeys(map(language.variable, writer.used)))
    lines = lines or language.statements(_target(place, language), cases, inputs)
    return [*sorted(language.imports), *lines]


def _stands_alone(extent: _Extent) -> bool:
    """Whether the block starts its line. A statement that follows a condition on one line cannot be cut out."""
    (site, *others), text = extent.sites, extent.sites[0].source.lines[extent.first - 1]
    is_a_block = others and any(branching.line == extent.first for branching in site.within)
    return bool(is_a_block) or not re.match(r"\s*(?:if|elif|else|elseif|for|while|case|otherwise|try|def|with)\b", text)


def _after_the_loop(evidence: Evidence, place: Place) -> Site | None:
    """For a sum that a loop builds up, the statement that first reads it."""
    column, site = place.column, place.site
    readers = {
        other for c in evidence.every_column if column in (c.reads or ()) and c.call == column.call
        for other in c.sites if column.variable in other.reads and other not in column.sites
    }  # fmt: skip
    first = min(readers, key=lambda reader: reader.line, default=None)
    if not first or first.in_loop or first.line <= max(own.last_line for own in column.sites):
        return None
    is_in_line = first.within == site.within[: len(first.within)] and _stands_alone(_Extent([first], first.line, 0))
    return first if is_in_line and column.variable in site.reads else None


def _slot(evidence: Evidence, place: Place) -> _Slot | None:
    """In place of their statements if that loses nothing, and else after them."""
    site, lines = place.site, place.site.source.lines
    if site.source.language is Language.TABLE:
        return _Slot(site.line, site.line, "", [site])
    if not _is_one_value(place):
        reader = _after_the_loop(evidence, place)
        return _Slot(reader.line, reader.line - 1, _indent(lines[reader.line - 1]), [site]) if reader else None
    extent = _extent(place)
    indent = _indent(lines[extent.first - 1])
    if not _stands_alone(extent) or (
        site.source.language is Language.PYTHON and not indent and site.targets != (RETURN,)
    ):
        return None  # outside a function, no argument is at hand
    if _can_be_replaced(evidence, extent):
        return _Slot(extent.first, extent.last, indent, extent.sites)
    return None if RETURN in site.targets else _Slot(extent.last + 1, extent.last, indent, extent.sites)


def _callers(evidence: Evidence, finding: Finding, place: Place) -> Iterator[Place]:
    """The variables that a helper's value is handed back to, as long as nothing else has been worked out from it."""
    copies, current = evidence.copies.get(finding.match.column, []), place.column
    for _ in copies:
        readers = [column for column in evidence.every_column if current in (column.reads or ())]
        if len(readers) != 1 or readers[0] not in copies or readers[0].is_parameter:
            return
        current = readers[0]
        if len(current.call) < len(place.column.call):
            yield Place(current, current.sites[-1], current.sites[-1].line)


def fix_for(evidence: Evidence, finding: Finding, first_row: int) -> Fix | None:
    """It goes where the step, or the part of it that is wrong, gets its value. A sheet's is for its `first_row`.

    If a helper lacks an input of the formula or serves other quantities too, the fix goes where it is called.
    """
    if finding.is_unguarded or finding.is_unplaced or (finding.fault and finding.fault.piece.back):
        return _with_the_number(finding)
    if finding.fault and finding.part:
        place = written_at(finding.fault.column, finding.rows)
        as_a_step = replace(finding, step=finding.part.step, match=Match(finding.fault.column, Other("", 1.0)))
        fix = _fix_at(evidence, as_a_step, place, first_row) if place and not finding.part.unit else None
        return fix or _with_the_number(finding)
    place = finished_at(evidence, finding)
    places = (place, *_callers(evidence, finding, place)) if place else ()
    fixes = (_fix_at(evidence, finding, other, first_row) for other in places)
    return next(filter(None, fixes), None) or _with_the_number(finding)


def _with_the_number(finding: Finding) -> Fix | None:
    """Their own line with one number put right, if that is all that is wrong with it."""
    if not (repair := finding.repair) or not isinstance(repair.needed, float) or repair.term.number is None:
        return None
    source, site = repair.site.source, repair.site
    lines = [line for number, line in source.numbers if number == repair.number and site.line <= line <= site.last_line]
    if len(lines) != 1:
        return None
    text = source.lines[lines[0] - 1]
    written = next((found for found in WRITTEN_NUMBER.finditer(text) if float(found[0]) == repair.number), None)
    if not written or repair.needed < 0:
        return None
    return Fix(f"{text[: written.start()]}{repair.needed:.12g}{text[written.end() :]}", lines[0], lines[0], source.path)


def _fix_at(evidence: Evidence, finding: Finding, place: Place, first_row: int) -> Fix | None:
    site, column = place.site, place.column
    if not finding.step.equation or finding.is_a_bypass or site.source.language is Language.PROGRAM:
        return None
    if site.is_parameter or site not in column.sites or not (slot := _slot(evidence, place)):
        return None
    rows = np.isfinite(column.values)
    if column.setters:
        rows &= [setter in slot.sites for setter in column.setters]
    try:
        lines = _lines(evidence, finding, place, Spot(column, slot.line, rows), first_row)
    except Unwritable:
        return None
    if max(map(len, lines)) > _LONGEST:
        return None
    return Fix("\n".join(slot.indent + text for text in lines), slot.line, slot.last_line, site.source.path)


def together(fixes: Sequence[Fix | None], source: Source) -> Fix | None:
    """One fix for several steps, if each has one and they stand close together. It repeats the lines between them."""
    known = sorted(dict.fromkeys(fix for fix in fixes if fix), key=lambda fix: (fix.line, fix.last_line))
    if None in fixes or len(known) < 2:
        return None if None in fixes else known[0]
    if source.language is Language.TABLE or any(fix.file != source.path for fix in known):
        return None
    lines, kept, reached = list[str](), 0, known[0].line - 1
    for fix in known:
        if fix.line <= reached:
            return None
        between = source.lines[reached : fix.line - 1]
        lines, kept, reached = [*lines, *between, fix.text], kept + len(between), fix.last_line
    return Fix("\n".join(lines), known[0].line, reached, source.path) if kept <= _MAX_KEPT else None
