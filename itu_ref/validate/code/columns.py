"""Turn the traces of many calls into columns: one for each variable of theirs, with a value for each case.

A name may be set on several lines. Those that a later statement can read interchangeably, such as the branches of
an `if`, are one column. A name that is used again for something else is another column. Both are told from what
was actually read while the code ran, which also gives the columns that each one was computed from.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .program import SAMPLED_AT, SHORT, Assigned, Entered, Site, Trace
from .statements import Context, Statement, Terms, find_recipes

Call = tuple[tuple[object, int], ...]  # the functions under way, each with how often its caller had called it


@dataclass(eq=False)
class Column:
    """`values` are NaN where the variable was not set. A profile has `samples` instead, a row of them a case."""

    variable: str
    values: Any
    sites: list[Site]
    origins: list[Site | None]  # for each case, the statement that worked the value out, past any that copied it
    call: Call = ()
    reads: set["Column"] | None = None  # None where that is not known, as in a table
    half_unit: Any = 0.0  # of the last digit that was written
    samples: Any = None
    is_returned: bool = False
    setters: list[Site | None] = field(default_factory=list)  # for each case, the statement that set this variable
    passes: int = 1  # how often one case sets it at most, as far as that is recorded
    statements: list[Statement] = field(default_factory=list)  # how those work it out
    traces: Any = None  # for each case, its row in the statements' values
    points: Any = -1  # and the place in that row

    @property
    def is_parameter(self) -> bool:
        return all(site.is_parameter for site in self.sites)

    @property
    def is_a_cell(self) -> bool:
        """Of a table of numbers that is written out."""
        return self.is_constant and "." in self.variable and bool(self.sites) and len(self.sites[0].numbers) > 4

    @property
    def function(self) -> str:
        """The name of the function in which it is set."""
        function = self.call[-1][0] if self.call else None
        return getattr(function, "co_name", None) or getattr(function, "name", "")

    @cached_property
    def upstream(self) -> set["Column"]:
        found: set[Column] = set()
        waiting = [self]
        while waiting:
            fresh = (waiting.pop().reads or set()) - found
            found |= fresh
            waiting += fresh
        return found - {self}

    @cached_property
    def is_constant(self) -> bool:
        known = self.values[np.isfinite(self.values)]
        return len(known) > 0 and np.ptp(known) <= 1e-12 * abs(known[0])

    def may_feed(self, other: "Column") -> bool:
        return self is not other and (other.reads is None or self in other.upstream)

    def __repr__(self) -> str:
        return f"<{self.variable} at {[site.line for site in self.sites]}>"


class _Setting(NamedTuple):
    """One name, as one statement sets it in one call."""

    call: Call
    site: Site
    name: str


class _Value(NamedTuple):
    order: int
    value: Any
    origin: Site
    setter: Site


@dataclass
class _Frame:
    call: Call
    name: str = ""
    latest: dict[str, _Setting] = field(default_factory=dict)
    calls: Counter[object] = field(default_factory=Counter)
    # Of the functions that the statement under way has called:
    parameters: list[_Setting] = field(default_factory=list)
    results: list[_Setting] = field(default_factory=list)
    called: list[tuple[str, list[_Setting]]] = field(default_factory=list)  # each function's name and results


class _Collector:
    def __init__(self) -> None:
        self.values: dict[_Setting, dict[str, dict[int, _Value]]] = defaultdict(lambda: defaultdict(dict))
        self.repeats: dict[tuple[Site, str], dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
        self.reads: dict[_Setting, set[_Setting]] = defaultdict(set)
        self.alternatives: dict[object, set[_Setting]] = defaultdict(set)  # for each place where a name is read
        self.returned: set[_Setting] = set()
        self.earlier: dict[_Setting, set[_Setting]] = defaultdict(set)  # the same name before it, if it sets a part
        self.results: dict[_Setting, dict[tuple[str, int], set[_Setting]]] = defaultdict(lambda: defaultdict(set))
        self.callers: dict[_Setting, _Setting] = {}  # for a parameter, the statement that makes the call

    def add(self, row: int, trace: Trace) -> None:
        stack = [_Frame(())]
        attributes: dict[str, _Setting] = {}  # of objects, which outlive a call
        for order, event in enumerate(trace.events):
            frame = stack[-1]
            if isinstance(event, Assigned):
                self._assign(row, order, event, stack, attributes)
            elif isinstance(event, Entered):
                frame.calls[event.function] += 1
                call = (*frame.call, (event.function, min(frame.calls[event.function], SHORT)))
                stack.append(_Frame(call, event.name))
            elif len(stack) > 1:
                stack.pop()
                stack[-1].called.append((frame.name, [frame.latest[n] for n in event.outputs[:1] if n in frame.latest]))
                for name in (name for name in event.outputs if name in frame.latest):
                    stack[-1].results.append(frame.latest[name])
                    self.alternatives[frame.call, name].add(frame.latest[name])
        self.returned.update(stack[0].results)

    def _assign(
        self, row: int, order: int, event: Assigned, stack: list[_Frame], attributes: dict[str, _Setting]
    ) -> None:
        frame, (site, name, leaves) = stack[-1], event
        setting, read = _Setting(frame.call, site, name), []
        for other in site.reads:
            owner = next((outer for outer in reversed(stack) if other in outer.latest), None)
            if earlier := owner.latest[other] if owner else attributes.get(other):
                self.alternatives[frame.call, site, other].add(earlier)
                read.append(earlier)
        for parameter in frame.parameters:
            self.reads[parameter].update(read)
            self.callers.setdefault(parameter, setting)
        if site.sets_a_part and name in frame.latest:
            self.earlier[setting].add(frame.latest[name])
        names = [function for function, _ in frame.called]
        for at, (function, results) in enumerate(frame.called):
            self.results[setting][function, names[:at].count(function)].update(results)
        read += frame.results
        self.reads[setting].update(read)
        for path, value in leaves.items():
            self.values[setting][path][row] = _Value(order, value, self._origin(row, value, read) or site, site)
            if isinstance(value, float):
                self.repeats[site, name + path][row].append(value)
        (attributes if "." in name else frame.latest)[name] = setting
        if site.is_parameter and len(stack) > 1:
            stack[-2].parameters.append(setting)
        if name == site.targets[-1]:
            frame.parameters, frame.results, frame.called = [], [], []

    def _origin(self, row: int, value: Any, read: list[_Setting]) -> Site | None:
        """Where a value came from, if this statement only passed it on."""
        if not isinstance(value, float) or value in (0.0, 1.0):
            return None
        for earlier in (earlier for earlier in read if not earlier.site.is_parameter):
            for rows in self.values[earlier].values():
                if row in rows and isinstance(rows[row].value, float) and rows[row].value == value:
                    return rows[row].origin
        return None

    def groups(self) -> list[list[_Setting]]:
        """The settings that are one variable, in the order first met."""
        group = {setting: [setting] for setting in self.values}
        for settings in self.alternatives.values():
            known = [setting for setting in settings if setting in group]
            for other in known[1:]:
                if group[other] is not group[known[0]]:
                    joined = group[known[0]] + group[other]
                    group |= dict.fromkeys(joined, joined)
        return list({id(settings): settings for settings in group.values()}.values())


def _column(collector: _Collector, settings: Sequence[_Setting], path: str, count: int) -> Column:
    latest: dict[int, _Value] = {}
    for setting in settings:
        for row, found in collector.values[setting].get(path, {}).items():
            if row not in latest or found.order > latest[row].order:
                latest[row] = found
    sites = sorted({setting.site for setting in settings}, key=lambda site: site.line)
    column = Column(settings[0].name + path, np.full(count, np.nan), sites, [None] * count, settings[0].call, set())
    column.setters, column.traces = [None] * count, np.arange(count)
    for row, found in latest.items():
        column.origins[row], column.setters[row] = found.origin, found.setter
        if isinstance(found.value, float):
            column.values[row] = found.value
        else:
            _sample(column, row, found.value)
    for row, values in collector.repeats.get((sites[-1], column.variable), {}).items():
        column.passes = max(column.passes, len(values))
        if len(values) > SHORT:  # a loop, or a function under a quadrature
            _sample(column, row, np.array(values)[np.linspace(0, len(values) - 2, len(SAMPLED_AT)).astype(int)])
    column.is_returned = not collector.returned.isdisjoint(settings)
    return column


def _sample(column: Column, row: int, values: Any) -> None:
    if column.samples is None:
        column.samples = np.full((len(column.values), len(SAMPLED_AT)), np.nan)
    column.samples[row] = values


def _statement(collector: _Collector, setting: _Setting, path: str, count: int) -> Statement:
    column, order = _column(collector, [setting], path, count), np.full(count, -1)
    for row, found in collector.values[setting][path].items():
        order[row] = found.order
    values = column.values[:, None] if column.samples is None else column.samples
    return Statement(setting.site, column.variable, values, order)


class _Statements:
    """Each setting's statements, one for each number in its value."""

    def __init__(self, collector: _Collector, count: int) -> None:
        self.collector = collector
        self.of: dict[_Setting, dict[str, Statement]] = defaultdict(dict)
        for setting, paths in list(collector.values.items()):
            self.of[setting] = {path: _statement(collector, setting, path, count) for path in list(paths)}
        self.inner: dict[Statement, Statement] = {}  # by the statement that has them within it
        for setting, statements in list(self.of.items()):
            written = collector.callers.get(setting) if setting.site.is_parameter else setting
            if not (written and statements):
                continue
            terms = Terms(self._context(written, next(iter(statements.values())).order))
            for statement in statements.values():
                if written is setting and len(statements) == 1 and (inner := terms.inner(statement)):
                    self.inner[statement] = inner
                find_recipes(statement, terms)

    def _by_name(self, settings: Iterable[_Setting]) -> dict[str, list[Statement]]:
        found = defaultdict(list)
        for setting in sorted(settings, key=lambda setting: setting.site.line):
            for statement in self.of[setting].values():
                found[statement.name].append(statement)
        return found

    def _context(self, setting: _Setting, order: Any) -> Context:
        collector = self.collector
        named = (collector.alternatives.get((setting.call, setting.site, name), ()) for name in setting.site.reads)
        read = {earlier for settings in named for earlier in settings} | collector.earlier[setting]
        returned = self._by_name(collector.reads[setting] - read)
        results = {
            call: [self.of[result][""] for result in settings if "" in self.of[result]]
            for call, settings in collector.results[setting].items()
        }
        variables = self._by_name(read)
        return Context(setting.site, order, variables, results, [*returned.values(), *variables.values()])


def _with_inner_terms(columns: Sequence[Column], inner: Mapping[Statement, Statement]) -> Iterator[Column]:
    """An integral or a profile within a longer formula is a column too, just before that formula's."""
    for column in columns:
        for term in (inner[statement] for statement in column.statements if statement in inner):
            inputs = {option for read in term.inputs for option in read.options}
            reads = {c for c in column.reads or () if c.samples is not None or not inputs.isdisjoint(c.statements)}
            setters = [term.site if order >= 0 else None for order in term.order]
            own = replace(column, variable=term.name, sites=[term.site], reads=reads, statements=[term])
            own.setters, own.origins, own.is_returned = setters, setters, False
            if term.values.shape[1] > 1:
                own.values, own.samples = np.full(len(setters), np.nan), term.values
            else:
                own.values, own.samples = term.values[:, 0], None
            column.reads = {own, *(column.reads or ())}
            yield own
        yield column


def columns_of(traces: Sequence[Trace]) -> list[Column]:
    """Every variable that held a number, in the order in which the code first set them."""
    collector = _Collector()
    for row, trace in enumerate(traces):
        collector.add(row, trace)
    columns: list[Column] = []
    by_setting: dict[_Setting, list[Column]] = defaultdict(list)
    members: dict[Column, list[_Setting]] = {}
    with np.errstate(all="ignore"):
        statements = _Statements(collector, len(traces))
    for settings in collector.groups():
        for path in dict.fromkeys(path for setting in settings for path in collector.values[setting]):
            column = _column(collector, settings, path, len(traces))
            # A first value that is later overwritten, as by a clamp, is a column too.
            earlier = [setting for setting in settings if _is_overwritten(collector, setting, path, column)]
            for part, made_of in [
                *((_column(collector, [s], path, len(traces)), [s]) for s in earlier),
                (column, settings),
            ]:
                part.is_returned &= part is column
                part.statements = [statements.of[s][path] for s in made_of if path in statements.of[s]]
                columns.append(part)
                members[part] = made_of
                for setting in made_of:
                    by_setting[setting].append(part)
    for column, made_of in members.items():
        read = _through_others(collector, made_of, by_setting)
        column.reads = {other for setting in read for other in by_setting[setting]} - {column}
    return list(_with_inner_terms(columns, statements.inner))


def _is_overwritten(collector: _Collector, setting: _Setting, path: str, column: Column) -> bool:
    rows = collector.values[setting].get(path, {})
    if len(column.sites) == 1 or setting.site.in_loop or 2 * len(rows) < np.isfinite(column.values).sum():
        return False
    own = {row: found.value for row, found in rows.items() if isinstance(found.value, float)}
    return len(set(own.values())) > 1 and any(value != column.values[row] for row, value in own.items())


def _through_others(
    collector: _Collector, settings: Sequence[_Setting], by_setting: dict[_Setting, list[Column]]
) -> set[_Setting]:
    """The settings with columns that these read, directly or through variables that hold no number."""
    found: set[_Setting] = set()
    waiting = list(settings)
    while waiting:
        fresh = collector.reads[waiting.pop()] - found
        found |= fresh
        waiting += [setting for setting in fresh if not by_setting[setting]]
    return found


def shown(column: Column) -> str:
    """A column's name as the report gives it: `k`, `row[2]`, `self.loss`, or for what a function returns, `return`."""
    return re.sub(r"\.(\d+)\b", r"[\1]", column.variable)
