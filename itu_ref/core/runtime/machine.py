"""`.compiled()`: machine code, by Numba."""

import ast
import copy
import math
from functools import cache

import numpy as np

from ..compiler.primitives.forms import Function
from ..compiler.targets import plain
from ..errors import InputError, require
from ..notation.types import Given
from .plan import Plan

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
    return values[int(index)] if 0 <= index < len(values) else math.nan


@cache
def compiled(plan: Plan, parallel: bool) -> Function:
    numba = require("numba", "jit")
    jit = numba.njit(error_model="numpy", nogil=True)
    function, grids = plain.result_function(plan.exact.program, "kernel")
    has_months = any(symbol.meaning.argument == "month" for symbol in plan.given)
    scope: dict[str, Given] = _NATIVE | {"cell": jit(_cell)}
    for name, grid in grids.items():
        values = grid.load(grid)
        scope[name] = values if type(values) is np.ndarray else values.whole(None if has_months else grid.annual_layers)
    for definition in [*plain.with_helpers([function], _NATIVE), function]:
        module = ast.Module([_ForNumba(scope).visit(copy.deepcopy(definition))], [])
        exec(compile(ast.fix_missing_locations(module), "<itu_ref kernel>", "exec"), scope)
        if definition is not function:
            scope[definition.name] = jit(scope[definition.name])
    kinds = [numba.float64[::1] if symbol.meaning.axis else numba.float64 for symbol in plan.given]
    if not parallel:
        return numba.njit(numba.float64(*kinds), error_model="numpy", nogil=True)(scope["kernel"])
    if any(symbol.meaning.axis for symbol in plan.given):
        raise InputError(f"{plan.record.id} takes sampled data here, and so has no parallel form.")
    return numba.vectorize([numba.float64(*kinds)], target="parallel")(scope["kernel"])
