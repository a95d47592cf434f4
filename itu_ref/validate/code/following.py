"""Follow each number through the traces: which statement set it, and which statements read it.

A variable is a *holder* of values, by their paths within it. A statement that sets a part replaces only that part, and
one that passes an object on shares its values. So a value stays that of the statement that really set it, under
whatever name it is read. Python's objects are known by their identity, and MATLAB's structures by their contents.
"""

import ast
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from .program import SHORT, Assigned, Entered, Language, Leaves, Left, Site, Trace

Call = tuple[tuple[object, int], ...]  # the functions under way, each with how often its caller had called it


@dataclass(eq=False)
class Step:
    """One statement in one call, over all the cases."""

    call: Call
    site: Site
    slots: dict[tuple[str, str | None], "Slot"] = field(default_factory=dict)
    named: dict[str, dict["Slot", None]] = field(default_factory=lambda: defaultdict(dict))  # by the path read
    results: set["Slot"] = field(default_factory=set)  # of the functions that it calls
    callers: dict["Step", None] = field(default_factory=dict)  # if it takes a function's parameters

    def reads(self) -> set["Slot"]:
        return self.results.union(*(slots for step in (self, *self.callers) for slots in step.named.values()))


@dataclass(eq=False)
class Slot:
    """One number that a step sets. With no `path`, it is a value that holds none, such as a word or a function."""

    step: Step
    target: str
    path: str | None
    values: dict[int, list["Value"]] = field(default_factory=lambda: defaultdict(list))  # by case, one for each pass

    @property
    def site(self) -> Site:
        return self.step.site

    @property
    def name(self) -> str:
        return self.target + (self.path or "")


@dataclass(eq=False, slots=True)
class Run:
    """One time that a step ran."""

    step: Step
    order: int
    read: dict[str, "Value"]
    called: list["Returned"]
    caller: "Run | None" = None


@dataclass(eq=False, slots=True)
class Value:
    slot: Slot
    run: Run
    number: Any  # a float, or a profile's samples
    origin: Site  # the statement that worked it out, past any that copied it


Holder = dict[str, Value]


@dataclass(slots=True)
class Returned:
    function: str
    outputs: list[Holder]


@dataclass(eq=False)
class _Scope:
    """One call, over all the cases."""

    call: Call
    steps: dict[Site, Step] = field(default_factory=dict)
    inner: dict[tuple[object, int], "_Scope"] = field(default_factory=dict)
    outputs: dict[tuple[str, str], dict[Slot, None]] = field(default_factory=lambda: defaultdict(dict))


@dataclass
class _Frame:
    scope: _Scope
    name: str = ""
    holders: dict[str, Holder] = field(default_factory=dict)
    calls: Counter[object] = field(default_factory=Counter)
    run: Run | None = None  # the latest
    targets: list[str] = field(default_factory=list)  # those that it has set so far
    called_by: dict[Site, list[Returned]] = field(default_factory=dict)  # the latest, for each statement in a loop
    # Of the functions that the statement under way has called:
    parameters: list[Run] = field(default_factory=list)
    called: list[Returned] = field(default_factory=list)


def _under(holder: Holder, prefix: str) -> Holder:
    """The values at a path and within it, by the rest of their paths."""
    if not prefix:
        return dict(holder)
    within = prefix + "."
    return {path[len(prefix) :]: value for path, value in holder.items() if path == prefix or path.startswith(within)}


def _is_same(value: Value | None, number: Any) -> bool:
    if value is None or type(value.number) is not type(number):
        return False
    if isinstance(number, float):
        return value.number == number or (number != number and value.number != value.number)
    return bool(value.number.tobytes() == number.tobytes())


def _part_set(event: Assigned, run: Run) -> str:
    """The path of the part that a statement sets, if that is plain. It counts as set even if its value is unchanged."""
    site = event.site
    index = run.read.get(site.index)
    if index and isinstance(index.number, float) and index.number.is_integer():
        first = 1 if site.source.language is Language.MATLAB else 0
        return f".{int(index.number) - first}"
    return site.part.removeprefix(event.name)


def _is_a_structure(leaves: Leaves) -> bool:
    return any(path[1:2].isalpha() for path in leaves) and leaves.keys() != {".real", ".imag"}


class Follower:
    """`slots` are in the order first met. `returned` are those that the outermost call gave back."""

    def __init__(self, traces: Iterable[Trace]) -> None:
        self.slots: list[Slot] = []
        self.returned: set[Slot] = set()
        self._scopes = [_Scope(())]
        for row, trace in enumerate(traces):
            self._row, self._stack = row, [_Frame(self._scopes[0])]
            self._objects: dict[int | None, Holder] = {}
            for order, event in enumerate(trace.events):
                if isinstance(event, Assigned):
                    self._assign(event, self._run(event, order))
                elif isinstance(event, Entered):
                    self._enter(event)
                elif len(self._stack) > 1:
                    self._leave(event)
            self.returned.update(value.slot for value in results_in(self._stack[0].called))

    def alternatives(self) -> Iterator[Iterable[Slot]]:
        """For each place where a number is read, the slots that it came from."""
        for scope in self._scopes:
            yield from scope.outputs.values()
            for step in scope.steps.values():
                yield from step.named.values()

    def _enter(self, event: Entered) -> None:
        frame = self._stack[-1]
        frame.calls[event.function] += 1
        key = (event.function, min(frame.calls[event.function], SHORT))
        if key not in frame.scope.inner:
            frame.scope.inner[key] = _Scope((*frame.scope.call, key))
            self._scopes.append(frame.scope.inner[key])
        self._stack.append(_Frame(frame.scope.inner[key], event.name))

    def _leave(self, event: Left) -> None:
        frame = self._stack.pop()
        outputs = {name: dict(frame.holders.get(name, {})) for name in event.outputs}
        self._stack[-1].called.append(Returned(frame.name, list(outputs.values())))
        for name, holder in outputs.items():
            for path, value in holder.items():
                frame.scope.outputs[name, path][value.slot] = None

    def _holder(self, name: str) -> Holder | None:
        for frame in reversed(self._stack):
            if name in frame.holders:
                return frame.holders[name]
        return None

    def _read(self, site: Site) -> dict[str, Value]:
        read = {}
        for path in site.paths:
            name = path.partition(".")[0]
            if not (holder := self._holder(name)):
                continue
            prefix = path[len(name) :]
            if found := _under(holder, prefix):
                for rest, value in found.items():
                    read[path + rest] = value
                continue
            while prefix and prefix not in holder:  # such as `x.real`, of a real number
                prefix = prefix.rpartition(".")[0]
            if prefix in holder:
                read[name + prefix] = holder[prefix]
        return read

    def _run(self, event: Assigned, order: int) -> Run:
        """All the targets of one statement are set in one run, from what was there before any of them."""
        frame, site = self._stack[-1], event.site
        called, frame.called = frame.called, []
        if (
            frame.run
            and frame.run.step.site is site
            and frame.targets.count(event.name) < site.targets.count(event.name)
        ):
            frame.targets.append(event.name)
            if not site.is_several:
                return frame.run
            called = frame.run.called
        else:
            frame.targets = [event.name]
        if site.in_loop:  # of a long loop, the last pass is recorded, and the calls that it makes may not be
            called = frame.called_by[site] = called or frame.called_by.get(site, [])
        if site not in frame.scope.steps:
            frame.scope.steps[site] = Step(frame.scope.call, site)
        step = frame.scope.steps[site]
        run = frame.run = Run(step, order, self._read(site), called)
        for path, value in run.read.items():
            step.named[path][value.slot] = None
        if called:
            step.results.update(value.slot for value in results_in(called))
        for parameters in frame.parameters:
            parameters.caller, parameters.step.callers[step] = run, None
        frame.parameters = []
        if site.is_parameter and len(self._stack) > 1:
            self._stack[-2].parameters.append(run)
        return run

    def _assign(self, event: Assigned, run: Run) -> None:
        if not event.name:
            return
        name = event.name.partition(".")[0]
        prefix, holders = event.name[len(name) :], self._stack[-1].holders
        if not prefix and not event.site.sets_a_part:
            holder = self._objects.get(event.identity)
            values = self._values(event, run, self._passed_on(event, run) if holder is None else holder)
            if holder is not None:
                holder.update(values)
            holders[name] = values if holder is None else holder
            if event.identity:
                self._objects[event.identity] = holders[name]
            return
        holder = self._changed(name, event.owner if prefix else event.identity)
        before = _under(holder, prefix)
        if not event.site.sets_a_part:
            kept = self._objects.get(event.identity) or self._passed_on(event, run)
        else:
            others = (before.keys() & event.leaves.keys()) - {"", _part_set(event, run)}
            kept = {path: before[path] for path in before if path in others}
            if "" in before and before[""].number is not None:  # a mask may leave it as it was
                run.read[event.name], run.step.named[event.name][before[""].slot] = before[""], None
        values = self._values(event, run, kept)
        for path in before:
            del holder[prefix + path]
        holder.update((prefix + path, value) for path, value in values.items())

    def _changed(self, name: str, identity: int | None) -> Holder:
        """The holder of which a part is set. If no statement of the call made it, it outlives the call."""
        frame = self._stack[-1]
        holder = self._objects.get(identity, frame.holders.get(name, {}))
        if identity:
            self._objects[identity] = holder
        if name not in frame.holders:
            (self._stack[0] if identity else frame).holders[name] = holder
        return holder

    def _passed_on(self, event: Assigned, run: Run) -> Holder:
        """The MATLAB structure of which this one is a copy."""
        site, leaves = event.site, event.leaves
        if site.source.language is not Language.MATLAB or not _is_a_structure(leaves):
            return {}
        if site.is_parameter and len(self._stack) > 1:
            candidates = list(self._stack[-2].holders.values())
        elif isinstance(site.expression, ast.Call):
            candidates = [holder for returned in run.called for holder in returned.outputs]
        else:
            candidates = [_under(run.read, path) for path in site.paths]
        alike = (holder for holder in candidates if all(_is_same(holder.get(p), x) for p, x in leaves.items()))
        return next(alike, {})

    def _values(self, event: Assigned, run: Run, kept: Holder) -> Holder:
        """Those that are `kept`, but for any that the event shows to have changed."""
        values = dict(kept)
        for path, number in event.leaves.items():
            if not (kept and _is_same(kept.get(path), number)):
                values[path] = self._value(run, event.name, path, number)
        return values or {"": self._value(run, event.name, None, None)}

    def _value(self, run: Run, target: str, path: str | None, number: Any) -> Value:
        step = run.step
        if not (slot := step.slots.get((target, path))):
            slot = step.slots[target, path] = Slot(step, target, path)
            self.slots.append(slot)
        value = Value(slot, run, number, _origin(number, run))
        slot.values[self._row].append(value)
        return value


def results_in(called: Iterable[Returned]) -> Iterator[Value]:
    return (value for returned in called for holder in returned.outputs for value in holder.values())


def _origin(number: Any, run: Run) -> Site:
    """Where a number came from, if this statement only passed it on."""
    if isinstance(number, float) and number not in (0.0, 1.0):
        for earlier in (*run.read.values(), *results_in(run.called)) if run.called else run.read.values():
            if isinstance(earlier.number, float) and earlier.number == number and not earlier.slot.site.is_parameter:
                return earlier.origin
    return run.step.site
