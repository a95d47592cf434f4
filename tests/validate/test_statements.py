"""Their statements are read as arithmetic that can be worked out again.

The witness is their own code: replaying the calls with another x must give what the code gives when called with it.
"""

import shutil

import numpy as np
import pytest

from itu_ref.validate.code.columns import columns_of
from itu_ref.validate.code.expressions import text_of
from itu_ref.validate.code.octave import OctaveProgram
from itu_ref.validate.code.octave_syntax import from_matlab
from itu_ref.validate.code.python import load_function
from itu_ref.validate.code.statements import Read

X = np.linspace(1.13, 8.87, 12)
OTHER = X * 1.004
HEAD = """import bisect, math, types
from dataclasses import dataclass
import numpy as np
from scipy import special
ROWS = [(0.7, 1.5, 2.25), (-0.3, 4.0, 1.75), (1.9, 6.5, 3.125)]
KNOTS = np.arange(1.0, 21.0)
FITS = {"h": {"line": [0.25, 1.5]}, "v": {"line": [0.75, -0.5]}}
"""
needs_octave = pytest.mark.skipif(not shutil.which("octave"), reason="GNU Octave is not installed")


class Theirs:
    def __init__(self, program):
        self.program = program
        self.columns = columns_of(program.run([{"x": float(x)} for x in X], traced=True))
        self.result = [column for column in self.columns if column.is_returned][-1]

    def named(self, variable):
        return [column for column in self.columns if column.variable == variable]

    def gives(self, xs):
        return [list(trace.returned.values())[-1] for trace in self.program.run([{"x": float(x)} for x in xs], False)]

    def replayed(self, xs):
        """By the recipes alone, which may read only statements that are in columns."""
        visible = {statement for column in self.columns for statement in column.statements}
        known = {self.named("x")[0].statements[0]: np.asarray(xs)[..., None]}

        def read(variable):
            found = variable.values
            for at, option in enumerate(variable.options):
                if (rows := variable.chosen == at).any():
                    found = np.where(rows[:, None], worked_out(option), found)
            return found

        def worked_out(statement):
            assert statement in visible
            if statement not in known:
                is_unchanged = all(np.allclose(read(v), v.values, equal_nan=True) for v in statement.inputs)
                found = statement.values if is_unchanged else np.nan
                for term, _, cases in statement.recipes:
                    found = np.where(cases[:, None], term.value(read, {}), found)
                known[statement] = found
            return known[statement]

        orders = np.array([statement.order for statement in self.result.statements])
        return read(Read(self.result.statements, orders.argmax(axis=0), np.nan))[..., 0]

    def check(self):
        both = self.replayed(np.array([OTHER, X]))
        assert both.dtype == float
        assert both == pytest.approx(np.array([self.gives(OTHER), self.gives(X)]), rel=1e-9)


@pytest.fixture
def python(folder):
    def traced(code):
        (folder / "sample.py").write_text(HEAD + code)
        return Theirs(load_function("sample.py:f"))

    return traced


@pytest.fixture
def matlab(folder):
    def traced(code):
        (folder / "f.m").write_text(code)
        return Theirs(OctaveProgram("f.m"))

    return traced


@pytest.mark.parametrize("expression", [
    "max(x, 3, 9 - x) + min([x, 5.5, x * x])",
    "np.select([x < 3, x < 6], [x, 2 * x], default=x**2) + np.select([x > 4], [x])",
    "np.polyval([0.5, -2, 3], x) + np.polynomial.polynomial.polyval(x, (1, 2, 3))",
    "math.fsum([x, 1] + [a * x for a, _, _ in ROWS]) * math.prod((x, 2, x + 1))",
    "special.sindg(x) + special.cosdg(x) + math.erf(x / 9) + special.erfc(x / 9) + np.cbrt(x) * np.sign(x - 4)",
    "x * math.floor(x) + math.ceil(x) + (2 < x <= 6) * x + x.real + np.clip(x, None, 5)",
    "np.interp(x, [0, 4, 10], [1, 5, 2]) + np.interp(np.log(x), np.log(KNOTS), KNOTS**2)",
    "ROWS[bisect.bisect([3, 6], x)][2] * x + ROWS[-1][0]",
    "sum(a * math.exp(-((x - b) / c) ** 2) for a, b, c in ROWS)",
    "np.array(ROWS)[:, 0] @ np.exp(-x / np.array(ROWS).T[2]) + (np.array(ROWS) * x).sum(axis=1)[1]",
    "{name: np.polyval(fit['line'], x) for name, fit in FITS.items()}['v'] + np.average([x, 2], weights=[1, x])",
    "abs(1 / (2 + 1j * x)) + ((x + 1j) ** 1.5).imag + (complex(x, 2) * complex(1, x).conjugate()).real",
])  # fmt: skip
def test_arithmetic_is_replayed(python, expression):
    python(f"def f(x):\n    return {expression}").check()


PYTHON = {
    "namespace": """
def widen(state):
    state.width = 2 * state.x + 1
def narrow(s):
    s.width /= 1 + s.x**2
    s.total = s.width + 3
def f(x):
    st = types.SimpleNamespace(x=x)
    for step in (widen, narrow):
        step(st)
    return st
""",
    "dict": """
def fill(d, scale):
    d["b"] = d["a"] * scale
def f(x):
    out = {"a": x + 1}
    fill(out, x / 2)
    out["b"] += 4
    out["c"] = out["a"] / out["b"]
    return out
""",
    "objects": """
@dataclass
class Dish:
    size: float
    def __post_init__(self):
        self.area = self.size**2
class Link:
    SHARE = 0.6
    def __init__(self, dish):
        self.dish = dish
def f(x):
    near, far = Link(Dish(x)), Link(Dish(x + 5))
    return near.dish.area / far.dish.area * Link.SHARE
""",
    "lists": """
def pair(y):
    return 0, 1, y**2
def f(x):
    factors = [x]
    factors.append(1 + x)
    a, b = (factor / 3 for factor in factors)
    _, _, c = pair(x + 2)
    twice = lambda y: 2 * y
    return math.prod(factors) + twice(a) * b + c
""",
    "handed back": """
def checked(a, b):
    return a, b
def f(x):
    a, b = checked(x + 1, x * x)
    return a / b
""",
    "complex": """
def permittivity(f):
    eps = complex(3.5)
    for step, corner in ((70 + f, 17.0), (2.0, 600.0)):
        eps += step / (1 - 1j * f / corner)
    return eps
def f(x):
    eps = permittivity(x)
    return (2 + eps.real) / eps.imag
""",
    "gaussians": """
def f(x):
    total = 0.1 * x
    for a, b, c in ROWS:
        z = (x - b) / c
        total += a * math.exp(-z * z)
    return 10**total
""",
    "eight passes": """
def f(x):
    total = 0.0
    for c in (1, 2, 3, 4, 5, 6, 7, 8):
        total = total * x + c
    return total
""",
    "nested loops": """
def f(x):
    total = x
    for row in ROWS:
        for k in range(3):
            total += row[k] * x**k
    return total
""",
    "passes that differ": """
def f(x):
    total = x
    for k in range(int(x / 2) + 1):
        total = math.sqrt(total + k * x)
    return total
""",
    "search of a long table": """
def f(x):
    for i in range(len(KNOTS) - 1):
        low, high = KNOTS[i] / 2, KNOTS[i + 1] / 2
        if low <= x < high:
            share = (x - low) / (high - low)
            return 1 + share
""",
    "mask": """
def f(x):
    y = np.array([x]) ** 2
    y[y > 20] = 20
    return y + x
""",
}


@pytest.mark.parametrize("name", PYTHON)
def test_python_is_replayed(python, name):
    python(PYTHON[name]).check()


MATLAB = {
    "structure": """function out = f(x)
  s.a = x + 1;
  s = widened(s);
  s.b /= 2;
  out = s;
  out.c = out.a*out.b;
end
function t = widened(t)
  t.b = nthroot(t.a, 3) + acosd(1/t.a) + asind(1/t.a);
end
""",
    "arrays": """function A = f(x)
  a = {[0.7 -0.3 1.9], [1.5, 4 - 1, -6.5]};
  T = [1 2 3; 4 5 6; 7 8 9; 10 11 12];
  y = [0.5 -2]*x + [1 2];
  for n = 1:2
    for j = 1:numel(a{n})
      y(n) = y(n) + a{n}(j)*exp(-(10*(x - j))^2);
    end
  end
  B = x^2;
  B(x > 5) = 25;
  G = imag((x + 1i)^1.5);
  z = 1/(1 + 2i*x);
  A = sum(y(1:2).^2) + y(end) + T(:,1)'*exp(-x./T(:,3)) + polyval([3 -1 2], x) + interp1([0 4 9], [1 5 2], x) ...
      + B + G + real(z);
end
""",
}


@needs_octave
@pytest.mark.parametrize("name", MATLAB)
def test_matlab_is_replayed(matlab, name):
    theirs = matlab(MATLAB[name])
    theirs.check()
    assert not {"n", "j", "t.a", "out.a", "out.b"} & {column.variable for column in theirs.columns}


def test_a_field_is_one_column_at_the_statement_that_set_it(python):
    theirs = python(PYTHON["dict"])
    fields = [(column.variable, column.sites[0].text) for column in theirs.columns if "." in column.variable]
    assert fields == [
        ("out.a", 'out = {"a": x + 1}'), ("d.b", 'd["b"] = d["a"] * scale'), ("out.b", 'out["b"] += 4'),
        ("out.c", 'out["c"] = out["a"] / out["b"]'),
    ]  # fmt: skip


def test_a_loop_variable_is_one_column_whose_recipe_has_the_earlier_cells(python):
    start, total = python(PYTHON["gaussians"]).named("total")
    assert len(start.statements) == 1 and len(total.statements) == 2
    (recipe,) = total.statements[-1].recipes
    assert {0.7, 1.5, 2.25, -0.3, 4.0, 1.75} <= {term.number for term in recipe.term.within()}


@pytest.mark.parametrize("body", [
    "return np.interp(x, [0, 4, 10], [1, x, 2])",
    "return sum(x / k for k in range(1, 30))",
    "y = x\n    for k in range(8):\n        y = y - (y * y - x) / (y + y + 9)\n    return y",
    "y = x\n    for k in range(3):\n        y = 1 + math.lgamma(y + 2)\n    return y",
])  # fmt: skip
def test_what_cannot_be_worked_out_again_is_unknown(python, body):
    assert np.isnan(python(f"def f(x):\n    {body}").replayed(OTHER)).all()


def test_a_row_of_a_table_has_no_recipe_and_its_use_has_one(python):
    theirs = python("def f(x):\n    a, b, _ = ROWS[int(x / 3)]\n    return a * x + b")
    assert not theirs.named("a")[0].statements[0].recipes and theirs.result.statements[0].recipes


def test_the_total_of_a_long_loop_is_one_number_and_its_terms_are_a_profile(python):
    loop = "for h in range(100):\n        term = math.exp(-h / x)\n        total += term"
    theirs = python(f"def f(x):\n    total = 0.0\n    {loop}\n    return total**-0.6")
    assert theirs.named("total")[-1].samples is None and theirs.named("term")[0].samples is not None
    assert theirs.result.statements[0].recipes


def test_a_long_loop_reads_the_function_that_it_calls(python):
    loop = "for h in range(100):\n        total += thin(h, x)"
    thin = "def thin(h, x):\n    return math.exp(-h / x)"
    theirs = python(f"{thin}\ndef f(x):\n    total = 0.0\n    {loop}\n    return total")
    (*_, total) = theirs.named("total")
    assert any(earlier.site.text.startswith("return math.exp") for earlier in total.statements[-1].earlier())


def test_a_global_that_changes_is_not_taken_for_a_constant(python):
    theirs = python("def f(x):\n    globals()['LATEST'] = [x]\n    return 2 * LATEST[0]")
    assert not theirs.result.statements[0].recipes


def test_a_complex_result_is_still_no_result(python):
    program = python("def f(x):\n    return x if x > 2 else x + 1j").program
    assert "not a real number" in program.run([{"x": 1.0}], traced=True)[0].problem


@pytest.mark.parametrize(("code", "read_as"), [
    ("[1 -2, a - b c']", "[1, -2, a - b, c]"),
    ("[1 2; 3 4]", "[[1, 2], [3, 4]]"),
    ("T{2}(:, 1:n) + 2i", "T(2)(:, colon(1, n)) + 2j"),
])  # fmt: skip
def test_matlab_matrices_and_ranges(code, read_as):
    assert text_of(from_matlab(code), is_matlab=True) == read_as
