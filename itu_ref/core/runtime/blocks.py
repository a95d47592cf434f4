"""Run a graph on arrays, in blocks that fit the cache.

A method makes dozens of temporary arrays. At full size each would go out to main memory and back, so the input is cut
into tiles, and the whole kernel runs on one tile at a time. Arguments are never broadcast to full size: what depends
on a single number is computed once, and what depends on one axis only is computed along that axis.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import product

import numpy as np

from ..compiler.graph import Node, reachable
from ..compiler.primitives.forms import BLOCK, Function
from ..compiler.primitives.integral import rule
from ..compiler.targets.arrays import NumpyPrinter
from ..compiler.targets.printer import Kernel
from ..notation.symbols import Var
from ..notation.types import Array, Values

Arrays = Mapping[Var, Array]
Block = tuple[Callable[[Values], Values], Sequence[Values]]  # what picks its place in a full array, and its results


def load(kernel: Kernel) -> Function:
    scope: dict[str, Values] = dict(kernel.namespace)
    exec(compile(kernel.source, "<itu_ref kernel>", "exec"), scope)
    return scope["kernel"]


def load_for_floats(kernel: Kernel) -> Function:
    data = [node.data if node.op == "grid" else np.array(node.data, dtype=float) for node in kernel.data]
    return partial(load(kernel), data)


def _tiles(shape: Sequence[int], budget: int) -> Iterator[tuple[slice, ...]]:
    """Cut the longest axis first, so that a tile keeps short axes whole and shares work along them."""
    tile = list(shape)
    while (size := math.prod(tile)) > budget:
        # NumPy's inner loop runs along the last axis, so that is cut only when far longer than the others.
        lengths = [*(8 * length for length in tile[:-1]), tile[-1]]
        axis = lengths.index(max(lengths))
        if tile[axis] == 1:
            axis = tile.index(max(tile))
        others = size // tile[axis]
        tile[axis] = max(budget // others, 1) if others == 1 else (tile[axis] + 1) // 2
    cuts = ([slice(i, i + step) for i in range(0, n, step)] for n, step in zip(shape, tile, strict=True))
    return product(*cuts)


def _weight(node: Node) -> int:
    """About how many values a node holds at once for each element."""
    if node.op == "integral":
        return len(rule(node.data)[0])
    if node.is_call("Q2"):
        return 32
    return 2 if node.op == "sum" else 1


def _fitted(tile: tuple[slice, ...], shape: tuple[int, ...]) -> tuple[slice, ...]:
    """The tile for an array that is broadcast along some axes."""
    return tuple(cut if n > 1 else slice(None) for cut, n in zip(tile, shape, strict=True))


def _quietly(function: Function, *arguments: Values) -> Values:
    """A branch that an element does not take may divide by zero there. Live faults are found afterwards."""
    with np.errstate(all="ignore"):
        return function(*arguments)


class Runner:
    """Holds one graph's kernels: one for each choice of outputs, and of the inputs that are arrays."""

    def __init__(self, inputs: Mapping[Var, Node]) -> None:
        self.inputs = inputs
        self._kernels: dict[object, tuple[Function, int]] = {}

    def _kernel(self, outputs: tuple[Node, ...], varying: tuple[Node, ...], uniform: bool) -> tuple[Function, int]:
        key = (outputs, varying, uniform)
        if key not in self._kernels:
            kernel = NumpyPrinter(outputs, list(self.inputs.values()), varying, uniform).kernel()
            # An integral holds a value for each of its nodes, so its blocks are shorter.
            inner = [n for n in reachable(outputs) if not n.free.isdisjoint(varying)]
            self._kernels[key] = load_for_floats(kernel), max(map(_weight, inner), default=1)
        return self._kernels[key]

    def blocks(self, outputs: Sequence[Node], arrays: Arrays, shape: tuple[int, ...]) -> Iterator[Block]:
        if not math.prod(shape):
            return
        # The longest axis goes last, where NumPy's inner loop runs.
        order = sorted(range(len(shape)), key=shape.__getitem__)
        fixed, varying, longest = [], {}, 1
        for symbol, node in self.inputs.items():
            array = np.asarray(arrays[symbol])
            if symbol.meaning.axis:
                longest = max(longest, len(array))
            elif array.size > 1:
                varying[node] = array.reshape((1,) * (len(shape) - array.ndim) + array.shape).transpose(order)
            fixed.append(array if symbol.meaning.axis or array.size > 1 else np.float64(array.item()))
        uniform = len({array.shape for array in varying.values()}) == 1
        kernel, weight = self._kernel(tuple(outputs), tuple(varying), uniform)
        block = _quietly(kernel, len(shape), *fixed)
        if not varying:
            yield (lambda full: full), block
            return
        if weight > 1:  # a measured profile is integrated up to 64 pieces at a time
            weight *= min(longest, 64)
        budget = max(BLOCK // weight, 1)
        for tile in _tiles([shape[axis] for axis in order], budget):
            parts = [array[tile if uniform else _fitted(tile, array.shape)] for array in varying.values()]
            results = _quietly(block, *(np.ascontiguousarray(part, dtype=float) for part in parts))
            yield (lambda full, tile=tile: full.transpose(order)[tile]), results  # type: ignore[misc]
