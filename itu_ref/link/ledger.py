"""Run several methods on one link's arguments, and keep account of what they used and where they left their ranges."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from ..core.compiler.graph import reachable
from ..core.errors import InputError
from ..core.notation.symbols import Meaning
from ..core.notation.types import Array, Given, Mask
from ..core.records import Limit
from ..core.runtime import ranges
from ..core.runtime.procedure import Method
from .report import Entry, LinkReport


class Ledger:
    """`given` are the user's arguments in raw units; `known` adds what has been worked out from them."""

    def __init__(self, report: LinkReport, given: Mapping[str, Given], meanings: Mapping[str, Meaning]) -> None:
        self.report, self.given, self.meanings = report, given, meanings
        self.known = dict(given)
        self.counted: set[str] = set()
        self.hidden: Mask = np.array(False)
        self._outside: dict[str, Mask] = {}
        self._warned: set[tuple[str, str] | Limit | None] = set()

    def take(self, name: str, default: Given = None) -> Given:
        self.counted.add(name)
        return self.known.get(name, default)

    def enter(self, name: str, values: Given, unit: str, title: str, source: str) -> Array:
        self.report.entries[name] = Entry(np.asarray(values, dtype=float), unit, title, source)
        return self.report.entries[name].values

    def echo(self, name: str, title: str = "") -> None:
        meaning = self.meanings[name]
        self.enter(name, self.known[name], meaning.unit_text, title or meaning.description, "given")

    def run(
        self, method: Method, name: str = "", title: str = "", steps: Iterable[str] = (), **changes: Given
    ) -> dict[str, Array]:
        """The `result` and those `steps`, on the known arguments with some `changes`. A `name` reports it."""
        known = {n: value for n, value in (self.known | changes).items() if n in method.inputs and value is not None}
        is_paired = method.recommendation.name == ("P.618" if self.report.kind == "radio" else "P.1621")
        plan = method.plan(known, self.report.edition if is_paired and self.report.edition in method.editions else None)
        arrays = plan.arrays(known)
        result, broken = plan.survey(arrays)
        for limit, mask in ((limit, mask) for limit, mask in broken.items() if mask.any()):
            text = ranges.explain(plan, limit, arrays, mask)
            if limit and limit.hard:
                raise InputError(f"{method.id}: {text}.")
            self._outside[name or method.name] = self._outside.get(name or method.name, False) | mask
            key = (limit.text, limit.note) if limit else (method.id, "")
            if key not in self._warned:
                self._warned.add(key)
                self.report.warnings.append(f"{method.id}: {text}.")
        counted = (v.meaning.argument for v, node in plan.program.inputs.items() if node in plan.program.result.free)
        self.counted.update(argument for argument in counted if argument not in changes)
        self.report.editions += [equation.id.partition(":")[0] for equation in plan.program.equations]
        self.report.maps += [node.data.title for node in reachable(plan.outputs[:1]) if node.op == "grid"]
        if name:
            ours = re.search("not from a Recommendation", source := method.citation(plan.setting.edition))
            self.enter(
                name, result, method.output.meaning.unit_text, title or method.title, ours[0] if ours else source
            )
        nodes = {v.name: node for v, node in (plan.program.values | plan.program.inputs).items() if v.name in steps}
        found = plan.compute(list(nodes.values()), arrays) if nodes else []
        return dict(zip(nodes, found, strict=True)) | {"result": result}

    def see_above_horizon(self, elevation: Given) -> None:
        """Where the satellite is not in view, the rest goes on with NaN."""
        self.hidden = np.asarray(elevation) <= 0
        self.known["elevation"] = np.where(self.hidden, np.nan, elevation)

    def close(self) -> LinkReport:
        report = self.report
        shape = np.broadcast_shapes(*(entry.values.shape for entry in report.entries.values()))
        report.entries = {n: e._replace(values=np.broadcast_to(e.values, shape)) for n, e in report.entries.items()}
        report.problems = np.broadcast_to(np.where(self.hidden, "the satellite is below the horizon", ""), shape)
        outside = np.full(shape, "", dtype=object)
        for name, mask in self._outside.items():
            outside[np.broadcast_to(mask, shape)] += f"{name} "
        report.outside = np.strings.strip(outside.astype(str))
        report.editions, report.maps = sorted(set(report.editions)), sorted(set(report.maps))
        if idle := [name for name in self.given if name not in self.counted]:
            report.warnings.append(f"{', '.join(idle)} {'has' if len(idle) == 1 else 'have'} no effect on this link.")
        return report
