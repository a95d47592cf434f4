"""Check the steps of the derivations from physics."""

from functools import cache

import mpmath
import sympy
from scipy.special import hankel1

from ..core.claims import value
from ..core.notation.types import Expr
from ..core.theory import Printed, Recorded, Step, Theory, spelt_out
from ..drafts.overlay import in_force
from .findings import Outcome
from .proofs import Checked

DIGITS = 14
_WAVES = (sympy.sin, sympy.cos, sympy.besselj)


def _function(expr: Expr, x: Expr, digits: int) -> object:
    """With spare digits: integrands such as (1 - cos x)/x^(8/3) cancel near their ends."""
    plain = sympy.lambdify(x, expr, "mpmath")

    def function(point: mpmath.mpf) -> mpmath.mpf:
        with mpmath.workdps(digits):
            return plain(point)

    return function


def _wavy_tail(waves: Expr, x: Expr) -> Expr:
    """From 1 to infinity. A wave is the real part of one that decays up the imaginary axis, so it is taken there."""
    turning = sympy.exp(sympy.I * x)
    analytic = waves.subs({sympy.cos(x): turning, sympy.sin(x): -sympy.I * turning}).replace(
        sympy.besselj, sympy.hankel1
    )
    along = sympy.lambdify(x, analytic, [{"hankel1": hankel1}, "numpy"])
    return mpmath.quad(lambda y: (1j * along(complex(1, y))).real, [0, 5, 50], maxdegree=6)


def _integral(integral: Expr) -> Expr:
    (x, low, high), body = integral.limits[0], integral.function
    if high is not sympy.oo:
        return mpmath.quad(_function(body, x, 60), [low.evalf(30), high.evalf(30)])
    u = sympy.Dummy(positive=True)

    def smooth(part: Expr, of_u: Expr) -> Expr:
        """A sixth power takes away a fractional one at 0, or at infinity."""
        return mpmath.quad(_function(part.subs(x, of_u) * abs(of_u.diff(u)), u, 400), [0, 0.5, 1])

    waves = sympy.S.Zero
    if body.has(*_WAVES) and not body.has(sympy.exp):
        waves = sympy.Add(*(term for term in sympy.Add.make_args(sympy.expand(body)) if term.has(*_WAVES)))
    return (
        smooth(body, u**6)
        + smooth(sympy.expand(body) - waves if waves else body, u**-6)
        + (_wavy_tail(waves, x) if waves else 0)
    )


def _number(side: Expr | Recorded | Printed, point: dict[Expr, Expr]) -> float:
    if isinstance(side, Printed):
        return float(side.constant.exact)
    if isinstance(side, Recorded):
        given = {n: float(v.subs(point)) if isinstance(v, sympy.Expr) else v for n, v in side.arguments.items()}
        return float(value(side.procedure, **given))
    side = spelt_out(side).doit(integrals=False).subs(point)
    with mpmath.workdps(DIGITS + 5):
        return float(side.xreplace({i: sympy.Float(_integral(i), 20) for i in side.atoms(sympy.Integral)}).evalf(30))


def _check(step: Step) -> Checked:
    if step.kind == "assumption":
        return Checked(True, "an assumption")
    points = [dict(zip(step.at, map(sympy.nsimplify, row), strict=True)) for row in zip(*step.at.values(), strict=True)]
    pairs = [(_number(step.left, point), _number(step.right, point)) for point in points or [{}]]
    gap = max(abs(a - b) / abs(a) for a, b in pairs)
    where = f" at {len(points)} points" * (len(points) > 1)
    if step.kind == "approximation" and gap < 1e-12:
        return Checked(True, f"equal{where}, to rounding")
    if step.kind == "approximation":
        return Checked(gap <= step.tolerance, f"an approximation, within {100 * gap:.2g} %{where}", gap)
    if not gap <= 10.0**-DIGITS:
        return Checked(False, f"false: the two sides differ by {gap:.2g} of their size", gap)
    difference = spelt_out(step.left - step.right)
    if not difference.has(sympy.Integral) and sympy.simplify(difference.doit()) == 0:
        return Checked(True, "an identity, proved by SymPy")
    return Checked(True, f"an identity, checked to {DIGITS} digits{where} by mpmath")


def check_theory(theory: Theory) -> list[Checked]:
    """A verdict for each step."""
    return _verdicts(theory, in_force())


@cache  # the docs show what the audit has just checked
def _verdicts(theory: Theory, draft: str) -> list[Checked]:
    return [_check(step) for step in theory.steps]


def measure(theory: Theory) -> Outcome:
    verdicts = check_theory(theory)
    evidence = "; ".join(f"step {n}: {verdict.how}" for n, verdict in enumerate(verdicts, 1))
    failed = [verdict.gap for verdict in verdicts if not verdict.holds]
    place = f"{theory.home.topic.recommendation.name}: {theory.home.topic.title}"
    return Outcome(
        f"derivation-{theory.key}", "equivalence", place, f"{theory.title}.", not failed, "", "",
        f"S{evidence[1:]}.", max(failed, default=0),
    )  # fmt: skip
