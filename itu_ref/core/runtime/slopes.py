"""`.gradient`: the derivative of a result by each numeric argument."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from ..compiler.derivatives import derivative
from ..compiler.graph import Node
from ..notation.types import Given
from . import ranges
from .plan import Plan


@cache
def _derivatives(plan: Plan) -> dict[str, Node]:
    program = plan.program
    numeric = {
        v.meaning: node
        for v, node in program.inputs.items()
        if not (v.meaning.axis or v.meaning.choices or v.meaning.whole)
    }
    return {meaning.argument: derivative(program.graph, program.result, node) for meaning, node in numeric.items()}


def gradient(plan: Plan, arguments: Mapping[str, Given], policy: str) -> dict[str, Given]:
    """Integrals are differentiated as they are written, and not in their closed forms."""
    arrays = plan.arrays(arguments)
    undefined = np.isnan(ranges.evaluate(plan, arrays, policy))
    nodes = _derivatives(plan.exact)
    slopes = plan.exact.compute(list(nodes.values()), arrays) if nodes else []
    return {name: np.where(undefined, np.nan, slope)[()] for name, slope in zip(nodes, slopes, strict=True)}
