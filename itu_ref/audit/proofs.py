"""Prove formulas equal with SymPy, or compare them with mpmath."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import sympy

from ..core.claims import Derivation, Move
from ..core.errors import UnusedArgumentWarning
from ..core.notation import nodes
from ..core.notation.symbols import Var
from ..core.recommendation import Section
from ..core.records.algebra import unfold
from ..core.runtime import sampling
from ..core.runtime.procedure import Equation, Method
from ..drafts.overlay import IN_FORCE

DIGITS = 20
POINTS = 3


def written_out(
    equation: Equation, edition: int, where: Sequence[Equation], fixed: Mapping[str, Any], keep: Sequence[str]
) -> Any:
    """The right side in plain SymPy, with the `fixed` arguments put in."""
    given = {}
    for symbol in (v for e in (equation, *where) for v in e.arguments if v.meaning.argument in fixed):
        value, choices = fixed[symbol.meaning.argument], symbol.meaning.choices
        given[symbol] = sympy.Rational(choices.index(value) if choices else str(value))
    seen = equation.at(edition) if edition in equation.editions else equation
    return unfold(seen.record.expr, equation.record, edition, [step.record for step in where], given=given, keep=keep)


def _positive(*sides: Any) -> list[Any]:
    """Take symbols, unevaluated integrals, and sines of elevations as positive, as they are where the formulas hold."""
    names: dict[Any, Any] = {}

    def stand_in(node: Any) -> Any:
        return names.setdefault(node, sympy.Dummy(str(node)[:40], positive=True))

    def prepare(side: Any) -> Any:
        side = side.replace(lambda n: isinstance(n, sympy.Integral) and n.has(nodes.Call), stand_in)
        side = side.xreplace({v: stand_in(v) for v in side.atoms(Var)})
        side = side.replace(lambda n: isinstance(n, sympy.sin | sympy.cos), lambda n: n.func(sympy.expand(n.args[0])))
        return side.replace(
            lambda n: isinstance(n, sympy.sin) and n.args[0].has(sympy.pi) and not n.is_number, stand_in
        )

    return [prepare(side).doit() for side in sides]


def ratio(left: Any, right: Any) -> Any:
    a, b = _positive(left, right)
    return sympy.powsimp(sympy.expand_power_base(a / b))


def proved_equal(left: Any, right: Any) -> bool:
    """True only if SymPy reduces the difference to zero. The rewrites are tried from the cheapest up."""
    a, b = _positive(left, right)
    difference = a - b
    rewrites = (
        lambda e: e,
        lambda e: sympy.expand(sympy.numer(sympy.together(sympy.expand_log(e, force=True)))),
        lambda e: sympy.simplify(sympy.expand_log(sympy.expand(e), force=True)),
    )
    return any(rewrite(difference) == 0 for rewrite in rewrites)


@dataclass(frozen=True)
class Checked:
    """One step's verdict, and how it was reached."""

    holds: bool
    how: str
    gap: float = 0.0


def _values(derivation: Derivation, pair: Sequence[Equation], golden: bool) -> list[Any]:
    section: Section = derivation.section
    defined = {step.output for step in derivation.where}
    needed = dict.fromkeys(v for e in (*pair, *derivation.where) for v in e.arguments if v not in defined)
    arguments = [v for v in needed if not v.meaning.axis]
    chains = (section.method("step", "", "", *derivation.where, e, public=False).record for e in pair)
    methods = [Method(replace(chain, arguments=tuple(arguments))) for chain in chains]
    plans = [m.plan(m.inputs, derivation.edition) for m in methods]
    count = POINTS if golden else 200
    cases = sampling.candidates(plans[0], count, within=derivation.within, corners=not golden)
    cases |= {name: np.full(count, v if name in cases and cases[name].dtype.kind == "U" else float(v))
              for name, v in derivation.fixed.items() if name in cases}  # fmt: skip
    options = {"edition": derivation.edition, "out_of_range": "ignore"}
    with warnings.catch_warnings(action="ignore", category=UnusedArgumentWarning):  # the two sides share their inputs
        return [m.golden(**cases, **options, digits=DIGITS) if golden else m.raw(**cases, **options) for m in methods]


def _check_move(derivation: Derivation, before: Equation, move: Move) -> Checked:
    pair = (before, move.equation)
    if nodes.exact(before.record.expr) == nodes.exact(move.equation.record.expr):
        return Checked(False, "refused: it restates the step before", 1)
    if move.tolerance is not None:
        a, b = _values(derivation, pair, golden=False)
        gap = float(np.max(abs(b - a) / (np.max(abs(a)) if move.of_peak else abs(a))))
        scale = " of the peak" if move.of_peak else ""
        return Checked(gap <= move.tolerance, f"within {100 * gap:.2g} %{scale} at 200 points", gap)
    # Numbers first: they refute a false step at once, where SymPy might search for long.
    a, b = _values(derivation, pair, golden=move.numeric)
    gap = float(np.max(abs(b - a)) / np.max(abs(a)))
    if not gap <= (10.0 ** (2 - DIGITS) if move.numeric else 1e-9):
        return Checked(False, f"false: the two sides differ by {gap:.2g} of their size", gap)
    if move.numeric:
        return Checked(True, f"equal to {DIGITS - 2} digits at {POINTS} points, by mpmath")
    sides = (written_out(e, derivation.edition, derivation.where, derivation.fixed, derivation.keep) for e in pair)
    proved = proved_equal(*sides)
    return Checked(proved, "proved by SymPy" if proved else "SymPy could not prove it", 0.0 if proved else 1.0)


def check_derivation(derivation: Derivation) -> list[Checked]:
    """A verdict for each step after the first."""
    return _verdicts(derivation, tuple(draft.digest for draft in IN_FORCE))


@cache  # the docs show what the audit has just checked
def _verdicts(derivation: Derivation, drafts: tuple[str, ...]) -> list[Checked]:
    moves = derivation.moves
    return [_check_move(derivation, before.equation, move) for before, move in zip(moves, moves[1:], strict=False)]
