"""The dimension check can fail."""

from dataclasses import replace

import pytest
import sympy

import itu_ref
from itu_ref import DimensionError
from itu_ref.core.notation import dimensions, nodes
from itu_ref.core.notation.symbols import Constant, Var
from itu_ref.core.notation.units import ONE
from itu_ref.core.recommendation import Scope

RECORDS = list(dict.fromkeys(equation.record.shared for equation in itu_ref.equations()))
STRICT = [record for record in RECORDS if not record.fit]


def in_other_unit(symbol):
    return Var(symbol.name, replace(symbol.meaning, unit_text=f"kg*({symbol.meaning.unit})"))


def mutants(record):
    """The result's unit, each constant's unit, and each exponent of a dimensioned base, changed one at a time."""
    if not record.output.meaning.flag:
        yield in_other_unit(record.output), record.expr
    searched = [path for path, node in nodes.walk(record.expr) if isinstance(node, nodes.Root)]
    for path, node in nodes.walk(record.expr):
        if any(path[: len(root) + 1] == (*root, 0) for root in searched):
            continue  # a function whose zero is sought may have any unit
        if type(node) is Constant and node.unit_text:
            yield record.output, nodes.replace_at(record.expr, path, Constant(node.digits, f"kg*({node.unit_text})"))
        elif node.is_Pow and dimensions.unit_of(node.base) not in (ONE, None):
            yield record.output, nodes.replace_at(record.expr, (*path, 1), nodes.exact(node.exp) + 1)
        elif isinstance(node, Var) and record.output.meaning.flag:
            yield record.output, nodes.replace_at(record.expr, path, in_other_unit(node))


@pytest.mark.parametrize("record", STRICT, ids=lambda record: record.id)
def test_a_changed_unit_or_exponent_is_caught(record):
    assert record.check_dimensions() in (dimensions.HOMOGENEOUS, dimensions.DIMENSIONED)
    changed = list(mutants(record))
    assert changed
    for output, expr in changed:
        with pytest.raises(DimensionError):
            dimensions.check(output, expr)


def test_only_true_fits_are_called_fits():
    fits = [record for record in RECORDS if record.fit]
    assert len(fits) < len(RECORDS) / 6
    for record in fits:
        with pytest.raises(DimensionError):
            dimensions.check(record.output, record.expr)


def test_every_limit_has_consistent_units():
    limits = {limit for procedure in [*RECORDS, *itu_ref.methods()] for limit in procedure.limits}
    assert len(limits) > 50
    for limit in limits:
        dimensions.check_condition(limit.expr)


SCOPE = Scope()
for name, unit in {"x": "m", "y": "km", "t": "deg", "p": "%", "A": "dB"}.items():
    SCOPE.symbol(name, unit, name)


@pytest.mark.parametrize("formula", [
    "x + y", "x*exp(x)", "x*sin(t)", "x*sind(p)", "x*2**x", "x**(x/1[m])", "x*10**(A/10)", "x*ln(p)",
    "cases((x, x > 0), y)", "cases((x, t > 5), x)", "integral(x, x, 0, x)", "integral(1, x, 0, y)", "y*scale(m/s)",
])  # fmt: skip
def test_each_kind_of_node_is_checked(formula):
    with pytest.raises(DimensionError):
        dimensions.check(SCOPE["x"], SCOPE.names.parse(formula))


@pytest.mark.parametrize("fit", [False, True])
@pytest.mark.parametrize("stranger", [sympy.besselj(0, 1), sympy.Symbol("z"), sympy.Float(1.5)])
def test_it_fails_closed_on_a_node_that_it_does_not_know(stranger, fit):
    with pytest.raises(DimensionError, match="does not know"):
        dimensions.check(SCOPE["x"], SCOPE["x"] * stranger, fit)
