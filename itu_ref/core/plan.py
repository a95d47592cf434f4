"""A procedure compiled for one set of arguments, edition and reading."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from . import boundary, codegen, math_ops, numpy_ops, ranges
from .errors import InputError
from .graph import BINDERS, Node, reachable
from .lower import Lowered, Missing, Setting
from .missing import explain_missing
from .records import Limit
from .symbols import Var

if TYPE_CHECKING:
    from .procedure import Procedure

BLOCK = 16000  # elements; a dozen such arrays fit the L2 cache, and each stays below malloc's mmap threshold
MAX_SAMPLES = 100_000

Arrays = Mapping[Var, Any]


def _data(nodes: Sequence[Node]) -> list[Any]:
    return [node.data if node.op == "grid" else np.array(node.data, dtype=float) for node in nodes]


def _tiles(shape: Sequence[int], budget: int) -> Iterator[tuple[slice, ...]]:
    """Cut the longest axis first, so that a tile keeps short axes whole and shares work along them."""
    tile = list(shape)
    while (size := math.prod(tile)) > budget:
        axis = max(range(len(tile)), key=lambda i: tile[i] * 8 ** (i < len(tile) - 1))
        axis = axis if tile[axis] > 1 else tile.index(max(tile))
        others = size // tile[axis]
        tile[axis] = max(budget // others, 1) if others == 1 else (tile[axis] + 1) // 2
    cuts = ([slice(i, i + step) for i in range(0, n, step)] for n, step in zip(shape, tile, strict=True))
    return product(*cuts)


def _weight(node: Node) -> int:
    """About how many values a node holds for each element."""
    if node.op == "integral":
        return len(numpy_ops.rule(node.data)[0])
    return 32 if node.op == "sum" or node.is_call("Q2") else 1


def _fitted(tile: tuple[slice, ...], shape: tuple[int, ...]) -> tuple[slice, ...]:
    return tuple(cut if n > 1 else slice(None) for cut, n in zip(tile, shape, strict=True))


def _quietly(function: Any, *arguments: Any) -> Any:
    """A branch that an element does not take may divide by zero there. Live faults are found afterwards."""
    with np.errstate(all="ignore"):
        return function(*arguments)


class Plan:
    def __init__(self, procedure: "Procedure", given: Sequence[Var], setting: Setting) -> None:
        self.procedure, self.given, self.setting = procedure, tuple(given), setting
        self._kernels: dict[Any, Any] = {}
        try:
            self.lowered = Lowered(procedure, given, setting)
        except Missing:
            raise InputError(explain_missing(procedure, given, setting)) from None
        self.inputs = list(self.lowered.inputs.values())
        self.outputs = [self.lowered.result, *(node for _, node in self.lowered.limits)]
        self._check_nothing_is_ignored()

    def _check_nothing_is_ignored(self) -> None:
        needed = {leaf for node in self.outputs[:1] for leaf in node.free}
        for symbol, node in self.lowered.inputs.items():
            axis, companion = symbol.meaning.axis, self.procedure.inputs.get(symbol.meaning.companion)
            if companion and companion not in self.given:
                raise InputError(
                    f"{self.procedure.id} needs {companion.meaning.heading} with {symbol.meaning.argument}."
                )
            if axis and node not in needed:
                group = ", ".join(n for n, v in self.procedure.inputs.items() if v.meaning.axis == axis and v != symbol)
                hint = f"it goes with {group}, and gives way to a value that is passed directly"
                raise InputError(f"{self.procedure.id} would ignore {symbol.meaning.argument}: {hint}.")

    @property
    def uses_maps(self) -> bool:
        return any(node.op == "grid" for node in reachable(self.outputs))

    @cached_property
    def exact(self) -> "Plan":
        """The same without closed forms, for golden values."""
        return Plan(self.procedure, self.given, replace(self.setting, fast=False))

    @cached_property
    def _scalar(self) -> Any:
        if any(v.meaning.axis or v.meaning.whole for v in self.given):
            return None
        if any(node.op in BINDERS for node in reachable(self.outputs)):
            return None
        kernel = codegen.write(self.outputs, self.inputs, "math")
        meanings = [v.meaning for v in self.given]
        checks = [(m.argument, m.interval.low, m.interval.high, m.choices) for m in meanings]
        return kernel.function(math_ops.NAMESPACE), _data(kernel.data), checks

    def scalar(self, arguments: Mapping[str, Any]) -> Any:
        """The result for plain numbers inside every range. None sends anything else the general way."""
        if not self._scalar:
            return None
        kernel, data, checks = self._scalar
        values = []
        for name, low, high, choices in checks:
            value = arguments[name]
            if choices:
                value = choices.index(value) if type(value) is str and value in choices else None
            if not ((type(value) is int or isinstance(value, float)) and low <= value <= high):
                return None
            values.append(float(value))
        try:
            result, *inside = kernel(data, 0, *values)
        except (ArithmeticError, ValueError):
            return None
        return result if all(inside) and result - result == 0 else None

    def arrays(self, arguments: Mapping[str, Any]) -> dict[Var, Any]:
        """Raw arguments as arrays, with sampled data in ascending order."""
        arrays = {v: boundary.as_array(v.meaning, arguments[v.meaning.argument]) for v in self.given}
        return arrays | {v: arrays[v][order].astype(float) for v, order in self.sample_order(arrays).items()}

    def sample_order(self, arrays: Arrays) -> dict[Var, Any]:
        """Check each set of samples, and give the order that sorts it by its abscissae."""
        orders = {}
        for symbol in (v for v in self.given if v.meaning.axis):
            name, samples = symbol.meaning.argument, arrays[symbol]
            axis = self.procedure.inputs[symbol.meaning.axis]
            if samples.ndim != 1 or not 2 <= len(samples) <= MAX_SAMPLES:
                raise InputError(f"{name} must be one row of 2 to {MAX_SAMPLES} samples.")
            if axis not in arrays or arrays[axis].shape != samples.shape:
                raise InputError(f"{name} needs one sample for each of {axis.meaning.argument}.")
            if ranges.check_possible(symbol.meaning, samples):
                raise InputError(f"{name}[{np.argmax(np.isnan(samples))}] is NaN: leave that sample out.")
            if symbol == axis and len(np.unique(samples)) < len(samples):
                raise InputError(f"{name} has a value twice: each sample needs its own.")
            orders[symbol] = np.argsort(arrays[axis], kind="stable")
        return orders

    def shape(self, arrays: Arrays) -> tuple[int, ...]:
        shapes = {v.meaning.argument: np.shape(a) for v, a in arrays.items() if not v.meaning.axis and np.ndim(a)}
        try:
            return np.broadcast_shapes(*shapes.values())
        except ValueError:
            listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
            raise InputError(f"{self.procedure.id}: these shapes do not broadcast together: {listed}.") from None

    def undefined(self, arrays: Arrays, shape: tuple[int, ...]) -> Any:
        """Refuse impossible input. Return where an input is NaN, or None if nowhere."""
        gaps = [np.isnan(a) for v, a in arrays.items() if not v.meaning.axis and ranges.check_possible(v.meaning, a)]
        if not gaps:
            return None
        mask = np.zeros(shape, dtype=bool)
        for gap in gaps:
            mask |= gap
        return mask

    def _kernel(self, outputs: tuple[Node, ...], varying: tuple[Node, ...], uniform: bool) -> Any:
        key = (outputs, varying, uniform)
        if key not in self._kernels:
            kernel = codegen.write(outputs, self.inputs, "numpy", varying, uniform)
            # An integral holds a value for each of its nodes, so its blocks are shorter.
            inner = [n for n in reachable(outputs) if not n.free.isdisjoint(varying)]
            weight = max(map(_weight, inner), default=1)
            self._kernels[key] = kernel.function(numpy_ops.NAMESPACE), _data(kernel.data), weight
        return self._kernels[key]

    def blocks(self, outputs: Sequence[Node], arrays: Arrays, shape: tuple[int, ...]) -> Iterator[tuple[Any, Any]]:
        """Evaluate in cache-sized blocks. Each comes with a function that picks its place in a full array."""
        if not math.prod(shape):
            return
        # The longest axis goes last, where NumPy's inner loop runs.
        order = sorted(range(len(shape)), key=shape.__getitem__)
        fixed, varying, longest = [], {}, 1
        for symbol, node in self.lowered.inputs.items():
            array = np.asarray(arrays[symbol])
            if symbol.meaning.axis:
                longest = max(longest, len(array))
            elif array.size > 1:
                varying[node] = array.reshape((1,) * (len(shape) - array.ndim) + array.shape).transpose(order)
            fixed.append(array if symbol.meaning.axis or array.size > 1 else np.float64(array.item()))
        uniform = len({array.shape for array in varying.values()}) == 1
        kernel, data, weight = self._kernel(tuple(outputs), tuple(varying), uniform)
        block = _quietly(kernel, data, len(shape), *fixed)
        if not varying:
            yield (lambda full: full), block
            return
        budget = max(BLOCK // (weight * min(longest, 64) if weight > 1 else 1), 1)
        for tile in _tiles([shape[axis] for axis in order], budget):
            parts = [array[tile if uniform else _fitted(tile, array.shape)] for array in varying.values()]
            results = _quietly(block, *(np.ascontiguousarray(part, dtype=float) for part in parts))
            yield (lambda full, tile=tile: full.transpose(order)[tile]), results

    def compute(self, outputs: Sequence[Node], arrays: Arrays) -> list[Any]:
        """Any nodes of the graph as full float arrays, with no checks."""
        shape = self.shape(arrays)
        full = [np.empty(shape) for _ in outputs]
        for place, results in self.blocks(outputs, arrays, shape):
            for array, result in zip(full, results, strict=True):
                place(array)[...] = result
        return full

    def survey(self, arrays: Arrays) -> tuple[Any, dict[Limit | None, Any]]:
        """The result, and where each limit is broken. The key None is for results that are not finite."""
        shape = self.shape(arrays)
        undefined = self.undefined(arrays, shape)
        values = np.empty(shape)
        limits = [*(limit for limit, _ in self.lowered.limits), None]
        broken: dict[Limit | None, Any] = {}
        for place, (result, *inside) in self.blocks(self.outputs, arrays, shape):
            place(values)[...] = result
            for limit, holds in zip(limits, [*inside, np.isfinite(result)], strict=True):
                if numpy_ops.share(holds) != numpy_ops.ALL:
                    if limit not in broken:
                        broken[limit] = np.zeros(shape, dtype=bool)
                    place(broken[limit])[...] = np.logical_not(holds)
        if undefined is not None:
            values[undefined] = np.nan
            for mask in broken.values():
                mask[undefined] = False
        return values, {limit: broken[limit] for limit in limits if limit in broken}

    def evaluate(self, arrays: Arrays, policy: str) -> Any:
        """The result as a float or an array, with ranges enforced."""
        values, broken = self.survey(arrays)
        if (blank := ranges.enforce(self, arrays, broken, policy)) is not None:
            values[blank] = np.nan
        if self.procedure.output.meaning.flag and not np.isnan(values).any():
            values = values.astype(bool)
        return values if values.ndim else values.item()
