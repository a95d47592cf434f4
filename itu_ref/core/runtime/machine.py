"""`.compiled()`: machine code, by Numba.

The kernel is the same plain function that the exports translate, rewritten here into Python that Numba compiles. For
arrays it is rewritten further, so that the processor can take several elements at once, one in each "lane" of a vector
register: no early returns, no branches around reads, and our own elementary functions from primitives/lanes.py.
"""

import ast
import copy
import math
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from types import FunctionType

import numpy as np

from ..compiler.primitives import lanes
from ..compiler.primitives.forms import Function
from ..compiler.targets import plain
from ..errors import InputError, require
from ..notation.types import Given
from .plan import Plan

CHUNK = 20_000  # elements that a thread takes at a time
_OPTIONS = {"error_model": "numpy", "nogil": True}
_RESERVED = ("int", "range", "list", "power", "gather")  # what the passes below write into a kernel
_NATIVE = {
    **{name: getattr(math, name) for name in ("pi", "inf", "nan", "exp", "expm1", "erfc", "sin", "cos", "tan", "atan")},
    **{name: getattr(math, name) for name in ("atan2", "sinh", "cosh", "log", "log10", "sqrt", "asin", "acos")},
    "floor": np.floor,
}


class _ForNumba(ast.NodeTransformer):
    """Counting from 1 in doubles, as Python's own. `tables` get the lists of constants, to be arrays."""

    def __init__(self, tables: dict[str, Given]) -> None:
        self.tables = tables

    def visit_Assign(self, node: ast.Assign) -> ast.AST | None:
        if not isinstance(node.value, ast.List):
            return self.generic_visit(node)
        self.tables[ast.unparse(node.targets[0])] = np.array(ast.literal_eval(node.value), dtype=float)
        return None

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        return ast.Constant(float(node.value)) if type(node.value) is int else node

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        self.generic_visit(node)
        return ast.parse(f"{ast.unparse(node.value)}[int({ast.unparse(node.slice)}) - 1]", mode="eval").body

    def visit_For(self, node: ast.For) -> ast.AST:
        self.generic_visit(node)
        node.iter = ast.parse(f"range(1, int({ast.unparse(node.iter).removeprefix('upto')}) + 1)", mode="eval").body
        return node


def _cell(values: Given, index: float) -> float:
    """It always reads, for a loop with a read that may be skipped is run one element at a time."""
    inside = (index >= 0) & (index < len(values))
    return values[np.uintp(index if inside else 0.0)] + (0.0 if inside else math.nan)


class _ForLanes(ast.NodeTransformer):
    """Powers become calls, and so do the additions of a sum, whose order may then be changed."""

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        """A kernel without loops refuses impossible input at its end, so that all elements take one way through."""
        self.generic_visit(node)
        if node.name != "kernel" or any(isinstance(inner, ast.For) for inner in ast.walk(node)):
            return node
        guards = [line for line in node.body if isinstance(line, ast.If) and isinstance(line.body[0], ast.Return)]
        *lines, last = (line for line in node.body if line not in guards)
        refused = " or ".join(f"({ast.unparse(guard.test)})" for guard in guards) or "False"
        node.body = [
            *lines,
            *ast.parse(f"return ({ast.unparse(last).removeprefix('return')}) + (nan if {refused} else 0)").body,
        ]
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        return _call("power", node) if isinstance(node.op, ast.Pow) else node

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        self.generic_visit(node)
        match node.value:
            case ast.BinOp(left, ast.Add()) as addition if ast.unparse(left) == ast.unparse(node.targets[0]):
                node.value = _call("gather", addition)
        return node


def _call(name: str, operation: ast.BinOp) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), [operation.left, operation.right], [])


def _kernel(plan: Plan, scope: dict[str, Given], jit: Function, *passes: ast.NodeTransformer) -> Function:
    """The function of one case, in Python. What it calls is compiled."""
    function, grids = plain.result_function(plan.exact.program, "kernel", _RESERVED)
    has_months = any(symbol.meaning.argument == "month" for symbol in plan.given)
    scope = scope | {"cell": jit(_cell)}
    for name, grid in grids.items():
        values = grid.load(grid)
        if type(values) is not np.ndarray:  # a stack of files, which machine code needs in one piece
            values = values.whole(None if has_months else grid.annual_layers)
        scope[name] = values
    for definition in [*plain.with_helpers([function], _NATIVE), function]:
        tree = copy.deepcopy(definition)
        for transformer in (*passes, _ForNumba(scope)):
            tree = transformer.visit(tree)
        exec(compile(ast.fix_missing_locations(ast.Module([tree], [])), "<itu_ref kernel>", "exec"), scope)
        if definition is not function:
            scope[definition.name] = jit(scope[definition.name])
    return scope["kernel"]


def _inlined(function: Function, order: str = "contract") -> Function:
    """A loop works on several elements at once only if all that it calls is written into it."""
    numba = require("numba", "jit")
    return numba.njit(fastmath={"contract", order}, forceinline=True, _nrt=False, **_OPTIONS)(function)


@cache
def _lane_functions() -> dict[str, Given]:
    scope = dict(vars(lanes))
    scope |= {f.__name__: _inlined(FunctionType(f.__code__, scope)) for f in lanes.FUNCTIONS}
    gather = _inlined(lambda total, term: total + term, "reassoc")
    return {f.__name__: scope[f.__name__] for f in lanes.FUNCTIONS} | {"gather": gather}


def _over_arrays(plan: Plan) -> Function:
    if any(symbol.meaning.axis for symbol in plan.given):
        raise InputError(f"{plan.record.id} takes sampled data here, and so has no parallel form.")
    kernel = _inlined(_kernel(plan, _NATIVE | _lane_functions(), _inlined, _ForLanes()))

    @cache
    def loop(varies: tuple[bool, ...]) -> Function:
        """One for each choice of arrays, so that what depends on the other arguments is worked out once."""
        names = [f"x{index}" for index in range(len(varies))]
        case = ", ".join(f"{name}[i]" if is_array else name for name, is_array in zip(names, varies, strict=True))
        scope = {"kernel": kernel}
        exec(f"def loop(out, {', '.join(names)}):\n for i in range(len(out)):\n  out[i] = kernel({case})", scope)
        return _inlined(scope["loop"])

    def call(*arguments: Given) -> Given:
        if len(arguments) != len(plan.given):
            raise InputError(
                f"This takes {', '.join(symbol.meaning.argument for symbol in plan.given)}, in that order."
            )
        for symbol, argument in zip(plan.given, arguments, strict=True):
            if type(argument) not in (np.ndarray, list, tuple) and not isinstance(argument, int | float | np.number):
                raise InputError(
                    f"{symbol.meaning.argument} is a {type(argument).__name__}, but machine code takes plain numbers "
                    "and arrays in raw units. The method itself heeds units, labels and masks."
                )
        arrays = {v: np.asarray(a, dtype=float) for v, a in zip(plan.given, arguments, strict=True)}
        shape = plan.shape(arrays)
        flat = [np.broadcast_to(a, shape).ravel() if a.size != 1 else a.item() for a in arrays.values()]
        run = loop(tuple(type(a) is not float for a in flat))
        out = np.empty(math.prod(shape))

        def share(start: int) -> None:
            run(*(a if type(a) is float else a[start : start + CHUNK] for a in (out, *flat)))

        with ThreadPoolExecutor(require("numba", "jit").get_num_threads()) as pool:
            list(pool.map(share, range(0, len(out), CHUNK)))
        return out.reshape(shape)[()]

    return call


@cache
def compiled(plan: Plan, parallel: bool) -> Function:
    numba = require("numba", "jit")
    if parallel:
        return _over_arrays(plan)
    kinds = [numba.float64[::1] if symbol.meaning.axis else numba.float64 for symbol in plan.given]
    return numba.njit(numba.float64(*kinds), **_OPTIONS)(_kernel(plan, _NATIVE, numba.njit(**_OPTIONS)))
