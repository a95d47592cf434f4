"""The leaves of a formula: symbols that carry their meaning, and constants as printed."""

import math
import re
import sys
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import sympy
from sympy.printing.printer import Printer

from .naming import Naming
from .types import Exact, Expr
from .units import Unit, parse_unit


@dataclass(frozen=True)
class Interval:
    """The values that are physically possible. An open end is stored as the next float inside."""

    low: float = -sys.float_info.max
    high: float = sys.float_info.max
    wording: str = "finite"

    @classmethod
    def parse(cls, text: str) -> "Interval":
        """Read `> 0`, `>= 0` or an interval such as `(0, 90]`."""
        if not text:
            return cls()
        if text.startswith(">"):
            text = f"{'[' if '=' in text else '('}{text.lstrip('>= ')}, inf)"
        low, high = (end.strip() for end in text[1:-1].split(","))
        has_low, has_high = text[0] == "[", text[-1] == "]"
        words = [f"{'at least' if has_low else 'above'} {low}"]
        if high != "inf":
            words.append(f"{'at most' if has_high else 'below'} {high}")
        return cls(
            float(low) if has_low else math.nextafter(float(low), math.inf),
            float(high) if has_high else math.nextafter(float(high), -math.inf),
            " and ".join(words),
        )


@dataclass(frozen=True)
class Meaning:
    """What a symbol stands for."""

    argument: str  # its name as a keyword argument
    unit_text: str
    description: str
    possible: str = ""
    span: tuple[float, float] | None = None  # typical values, for tests, vectors and examples
    default: str | None = None  # in `unit_text`, or one of `choices`
    tex: str = ""
    choices: tuple[str, ...] = ()  # a categorical argument, carried as an index into these
    flag: bool = False  # true or false
    whole: bool = False  # takes integer values only
    is_isolation: bool = False  # in dB, but better when greater, unlike a fade
    axis: str = ""  # for sampled data: the argument that holds its abscissae (itself, for those)
    companion: str = ""  # an argument without which this one would be ignored
    values: tuple[str, ...] = ()  # for a column of a printed table
    decay: int = 1  # for a variable integrated to infinity: about the e-folding length
    fewest: int = 2  # for abscissae: the least number of samples
    idle: str = ""  # what to tell a caller for whom this argument has no effect
    naming: Naming = Naming("")

    def __hash__(self) -> int:
        return hash((self.argument, self.unit_text))  # it is a key in every call with units

    @cached_property
    def unit(self) -> Unit:
        return parse_unit(self.unit_text)

    @cached_property
    def interval(self) -> Interval:
        return Interval(0, len(self.choices) - 1) if self.choices else Interval.parse(self.possible)

    @property
    def heading(self) -> str:
        """`name [unit]`, as in a table of cases."""
        return self.argument if self.choices or self.flag else f"{self.argument} [{self.unit_text}]"

    def show(self, number: object) -> str:
        """A number with this unit."""
        text = f"{number:.10g}" if isinstance(number, float) else str(number)
        return text if self.unit_text == "1" else f"{text} {self.unit_text}"


def tex_name(name: str) -> str:
    """`gamma_R` as a Greek letter with a subscript; a whole word stands upright."""
    stem, _, index = name.partition("_")
    stem = r"\lambda" if stem == "lam" else str(sympy.latex(sympy.Symbol(stem)))
    stem = rf"\mathrm{{{stem}}}" if stem.isalpha() and len(stem) > 2 else stem
    index = rf"\mathrm{{{index.replace('_', ',')}}}" if re.search("[a-z]{2}|_", index) else index
    return f"{stem}_{{{index}}}" if index else stem


class Var(sympy.Symbol):
    """A SymPy symbol that stands for a number in its meaning's unit."""

    meaning: Meaning

    def __new__(cls, name: str, meaning: Meaning) -> "Var":
        symbol: Var = sympy.Symbol.__xnew__(cls, name, real=True)
        symbol.meaning = meaning
        return symbol

    def __getnewargs_ex__(self) -> tuple[tuple[str, Meaning], dict[str, str]]:
        return (self.name, self.meaning), {}

    def _hashable_content(self) -> tuple[str, ...]:
        meaning = self.meaning
        return (
            self.name,
            meaning.argument,
            meaning.unit_text,
            meaning.description,
            meaning.possible,
        )

    @property
    def tex(self) -> str:
        return self.meaning.tex or tex_name(self.name)

    def _latex(self, printer: Printer) -> str:
        return self.tex


class Constant(sympy.AtomicExpr):
    """A printed number: an exact rational that remembers its digits, and its unit if it has one."""

    is_number = True
    is_real = True
    is_commutative = True
    digits: str
    unit_text: str

    def __new__(cls, digits: str, unit_text: str = "") -> "Constant":
        constant: Constant = sympy.AtomicExpr.__new__(cls)
        constant.digits, constant.unit_text = digits, unit_text
        return constant

    def __getnewargs__(self) -> tuple[str, str]:
        return self.digits, self.unit_text

    def _hashable_content(self) -> tuple[str, ...]:
        return self.digits, self.unit_text

    @property
    def exact(self) -> Exact:
        return sympy.Rational(Fraction(self.digits))

    @property
    def last_place(self) -> Fraction:
        """One unit of the last digit printed."""
        mantissa, _, exponent = self.digits.partition("e")
        return Fraction(10) ** (int(exponent or 0) - len(mantissa.partition(".")[2]))

    def doit(self, **hints: bool) -> Expr:
        return self.exact

    def _eval_evalf(self, prec: int) -> Expr:
        return self.exact._eval_evalf(prec)

    def _eval_is_positive(self) -> bool:
        return bool(self.exact > 0)

    def _eval_is_zero(self) -> bool:
        return bool(self.exact == 0)

    def _sympystr(self, printer: Printer) -> str:
        return self.digits

    def _pythoncode(self, printer: Printer) -> str:  # for a user's own `lambdify`
        return f"({printer._print(self.exact)})"

    _numpycode = _mpmathcode = _pythoncode

    def _latex(self, printer: Printer) -> str:
        mantissa, _, exponent = self.digits.partition("e")
        if not exponent:
            return mantissa
        power = f"10^{{{int(exponent)}}}"
        return power if mantissa == "1" else rf"{mantissa} \times {power}"


class Scale(Constant):
    """The exact factor that is physically one, such as 1000 m/km. The texts leave these implicit."""

    @property
    def exact(self) -> Exact:
        return 1 / parse_unit(self.unit_text).factor

    def _sympystr(self, printer: Printer) -> str:
        return f"({self.exact})"

    def _latex(self, printer: Printer) -> str:
        power = round(math.log10(self.exact))
        return f"10^{{{power}}}" if self.exact == sympy.Integer(10) ** power else str(sympy.latex(self.exact))


class Option(Constant):
    """One value of a categorical argument: its index in `digits`, and its label in `unit_text`."""

    def _sympystr(self, printer: Printer) -> str:
        return repr(self.unit_text)

    def _latex(self, printer: Printer) -> str:
        return rf"\text{{{self.unit_text.replace('_', ' ')}}}"
