"""Results from a Python or MATLAB function, called as its wiring says."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.runtime.inputs.convert import from_quantity
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Procedure
from .cases import Held
from .code.columns import Column, columns_of
from .code.program import RETURN, Program, Trace
from .submission import Answers, Submission
from .tolerance import Precision, Tolerance, agree
from .vectors import cases_for, step_meanings
from .wiring.notation import Quantity, names_in, offset_of, paths_in, result_from
from .wiring.probes import quantities
from .wiring.search import calls_for, returned_by
from .wiring.wire import Wiring, is_converted, wire

_LAST_BITS = 2 * np.finfo(float).eps
_FAR = 1e-6  # of a result: more than the last bits of an argument can account for


class _Caller:
    def __init__(self, plan: Plan, program: Program, wiring: Wiring) -> None:
        self.plan, self.program, self.wiring = plan, program, wiring
        self.output = plan.record.output.meaning

    def _known(self, inputs: dict[str, Any], count: int) -> dict[str, Quantity]:
        read = {name for text in self.wiring.as_dict().values() for name in names_in(text)} - inputs.keys()
        steps = [step for step in self.plan.program.intermediates if step.name in read]
        cases = Submission(self.plan, inputs, np.arange(count), {}, {})
        values = cases.compute([step.node for step in steps]) if steps else []
        return quantities(self.plan, inputs, {step.name: x for step, x in zip(steps, values, strict=True)})

    def run(self, inputs: dict[str, Any], count: int, traced: bool) -> tuple[list[Trace], dict[str, Any], Any]:
        """The calls, the numbers that came back by their path, and the results."""
        known = self._known(inputs, count)
        calls = calls_for(self.wiring.given, known, count)
        traces = self.program.run(calls, traced)
        if not any(trace.returned or trace.hung for trace in traces):  # what it prints may say why
            self.program.run(calls[:1], traced=False, quiet=False)
        returned = returned_by(traces, self.output)
        return (
            traces,
            returned,
            np.array(np.broadcast_to(result_from(self.wiring.result, self.output, returned, known), count)),
        )

    def answers(self, inputs: dict[str, Any], count: int) -> Answers:
        traces, returned, results = self.run(inputs, count, traced=True)
        columns = columns_of(traces)
        if not columns:  # their source is not at hand, but what they return may hold intermediates
            others = returned.keys() - set(paths_in(self.wiring.result))
            columns = [Column(RETURN + path, returned[path], [], []) for path in returned if path in others]
        for column in columns:
            column.is_returned &= any(f".{column.variable}".endswith(path) for path in paths_in(self.wiring.result))
        return Answers(results, columns)


def _off_the_edges(cases: Submission, wiring: Wiring) -> Submission:
    """A value that is converted on its way in may land on either side of a boundary, so none is tried right on one."""
    plan = cases.plan
    converted = {name for text in wiring.given.values() if is_converted(plan, text) for name in names_in(text)}
    nodes = {node for symbol, node in plan.program.inputs.items() if symbol.meaning.argument in converted}
    on_edge = np.zeros(len(cases.rows), dtype=bool)
    for branch in (branch for branch in plan.program.branches if not nodes.isdisjoint(branch.node.free)):
        left, right = cases.compute(branch.node.args)
        on_edge |= (left == right) & (left != 0)
    return cases.subset(np.flatnonzero(~on_edge)) if not on_edge.all() else cases


def _lost_in_conversion(cases: Submission, wiring: Wiring, results: Any) -> Any:
    """The cases in which the last bit of a converted value explains why their result is not ours.

    A zenith angle of 90° cannot say whether the elevation is 0° or 1e-14°, and under a square root that shows.
    """
    plan, known = cases.plan, quantities(cases.plan, cases.inputs, {})
    (reference,) = cases.compute([plan.program.result])
    reach = np.zeros(len(results))
    for text in wiring.given.values():
        names = names_in(text)
        if len(names) != 1 or names[0] not in known or not is_converted(plan, text):
            continue
        meaning, values = known[names[0]]
        step = _LAST_BITS * offset_of(text, meaning)
        for moved in (values - step, values + step) if step else ():
            inputs = cases.inputs | {names[0]: np.clip(moved, meaning.interval.low, meaning.interval.high)}
            (other,) = replace(cases, inputs=inputs).compute([plan.program.result])
            reach = np.fmax(reach, abs(other - reference))
    allowed = Tolerance().allowed(reference, results, None)
    is_rounding = reach < _FAR * abs(reference)  # and no jump at a branch
    return is_rounding & agree(results, reference, allowed + reach) & ~agree(results, reference, allowed)


def _regardless_of_dummies(caller: _Caller, cases: Submission, results: Any) -> tuple[Any, str]:
    """The cases whose result does not depend on the parameters for which we have no value, and a note on them."""
    wiring = caller.wiring
    other = replace(wiring, given=wiring.given | dict.fromkeys(wiring.dummies, "2"))
    again = _Caller(caller.plan, caller.program, other).run(cases.inputs, len(results), traced=False)[-1]
    kept, names = np.flatnonzero(np.isclose(again, results, 0, 0, equal_nan=True)), ", ".join(wiring.dummies)
    if len(kept) == len(results):
        return kept, f"These parameters are none of ours, and make no difference: {names}."
    advice = f"Give their values with --map, as in --map {wiring.dummies[-1]}=1.5."
    if not len(kept):
        raise InputError(f"The result depends on parameters that are none of ours: {names}. {advice}")
    left_out = len(results) - len(kept)
    return (
        kept,
        f"{left_out} cases were left out, for they depend on parameters that are none of ours: {names}. {advice}",
    )


def _named_steps(plan: Plan, traces: Sequence[Trace], returned: Mapping[str, Any]) -> dict[str, Any]:
    """The intermediates that they return under our names."""
    found = {}
    for name, meaning in step_meanings(plan).items():
        if (path := f".{name}") in returned:
            found[name] = returned[path].copy()
            for row, trace in enumerate(traces):
                if path in trace.units:
                    try:
                        found[name][row] = from_quantity(meaning, trace.units[path])
                    except InputError:
                        found[name][row] = np.nan
    return found


def _precision(values: Any) -> Precision:
    return Precision().including(repr(x).removesuffix(".0") for x in values.tolist())


def from_function(
    procedure: Procedure, program: Program, edition: int | None, reading: str, count: int | None,
    fixed: Mapping[str, Any] | None, names: Mapping[str, str],
) -> Submission:  # fmt: skip
    """Call it once a case. An argument that it lacks stays at its default, if it has one."""
    held = Held.read(procedure.record, fixed)
    wiring = wire(procedure, program, edition, reading, held, names)
    plan, meanings = procedure.plan(wiring.arguments, edition, reading), procedure.record.meanings
    held = replace(held, lists={**{n: v for n, v in wiring.worded().items() if n not in held.names}, **held.lists})
    lacking = [name for name in wiring.lacking if name not in held.values]
    defaults = {n: meanings[n].default for n in lacking if meanings[n].default is not None and n not in held.names}
    at_defaults = {name: value if meanings[name].choices else float(value or 0) for name, value in defaults.items()}
    inputs, purposes = cases_for(plan, count, replace(held, values={**held.values, **at_defaults}))
    cases = _off_the_edges(Submission(plan, inputs, np.arange(1, len(purposes) + 1), {}, {}), wiring)
    caller, started = _Caller(plan, program, wiring), time.monotonic()
    traces, returned, results = caller.run(cases.inputs, len(cases.rows), traced=False)
    seconds = (time.monotonic() - started) / len(traces)
    notes = [*program.notes, *wiring.notes]
    kept = np.arange(len(results))
    if wiring.dummies:
        kept, note = _regardless_of_dummies(caller, cases, results)
        notes.append(note)
    if len(lost := np.flatnonzero(_lost_in_conversion(cases, wiring, results))):
        kept = np.setdiff1d(kept, lost)
        notes.append(f"Cases left out, as the last bit of a converted argument moves their result: {len(lost)}.")
    cases, traces, results = cases.subset(kept), [traces[row] for row in kept], results[kept]
    returned = {path: values[kept] for path, values in returned.items()}
    outputs = {**_named_steps(plan, traces, returned), "result": results}
    precision = {name: _precision(values) for name, values in outputs.items()}
    (path, *_) = paths_in(wiring.result)
    if path in returned and np.any(returned[path] != results):  # their digits are those of their own unit
        factors = (results / returned[path])[np.isfinite(results) & (returned[path] != 0)]
        if len(factors) and np.ptp(factors) <= 1e-12 * abs(factors[0]):
            precision["result"] = replace(_precision(returned[path]), scale=abs(float(factors[0])))
    return replace(
        cases, outputs=outputs, precision=precision, notes=notes, wiring=wiring.as_dict(), lacking=lacking, held=held,
        problems={row: trace.problem for row, trace in enumerate(traces) if trace.problem}, ask=caller.answers,
        seconds_a_case=seconds, unreached=[row for row, trace in enumerate(traces) if trace.is_untried],
    )  # fmt: skip
