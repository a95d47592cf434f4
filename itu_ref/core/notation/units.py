"""Exact unit algebra, and a bounded parser for unit strings.

Pint resolves each name. The arithmetic is done here because Pint's exponents are floats and
its parser evaluates whatever it is given, `m**9**9**9` included.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

import pint
import sympy

from ..errors import InputError, shorten
from .registry import exact_registry, ureg
from .types import Exact

MAX_UNIT_LENGTH = 80
MAX_EXPONENT = 40
_USUAL = "GHz MHz THz kHz Hz km m mm cm um nm dB deg rad mrad urad hPa mbar K s h hr W sr Np degC degF kg N units ft"
RECASED = {name.lower(): name for name in _USUAL.split()}  # for units typed in another letter case
_PLURALS = ("days", "hrs", "kts", "mins", "secs", "rads")

Powers = tuple[tuple[str, Fraction], ...]


def _merge(powers: Iterable[tuple[str, Fraction]]) -> Powers:
    total: dict[str, Fraction] = {}
    for name, power in powers:
        total[name] = total.get(name, Fraction(0)) + power
    return tuple((name, power) for name, power in total.items() if power)


@dataclass(frozen=True)
class Unit:
    """A product of powers. Two units are equal when both dimension and scale are."""

    dimension: frozenset[tuple[str, Fraction]] = frozenset()
    scale: frozenset[tuple[str, Fraction]] = frozenset()  # powers of primes and of π
    offset: Fraction = Fraction(0)  # kelvins at the zero of a lone °C or °F
    names: Powers = field(default=(), compare=False)

    def __mul__(self, other: "Unit") -> "Unit":
        names = _merge(self.names + other.names)
        return product(names)

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1

    def __pow__(self, exponent: Fraction | int) -> "Unit":
        return product(_merge((name, power * exponent) for name, power in self.names))

    def __str__(self) -> str:
        def part(name: str, power: Fraction) -> str:
            symbol = ureg.get_symbol(name)
            if power == 1:
                return str(symbol)
            return f"{symbol}^{power}" if power.denominator == 1 else f"{symbol}^({power})"

        above = " ".join(part(name, power) for name, power in self.names if power > 0)
        return (above or "1") + "".join(f"/{part(name, -power)}" for name, power in self.names if power < 0)

    @property
    def factor(self) -> Exact:
        """The size in base units, as an exact SymPy number."""
        bases = ((sympy.pi if name == "pi" else sympy.Integer(name), power) for name, power in self.scale)
        return sympy.Mul(*(base ** sympy.Rational(power) for base, power in bases))

    def to_pint(self) -> pint.Unit:
        powers = {name: int(power) if power.denominator == 1 else float(power) for name, power in self.names}
        return ureg.Unit(pint.util.UnitsContainer(powers))


ONE = Unit()


@lru_cache(maxsize=512)
def _named(name: str) -> Unit:
    registry = exact_registry()
    factor, root = registry.get_root_units(pint.util.UnitsContainer({name: 1}), check_nonmult=False)
    bases = {base: Fraction(power) for base, power in (1 * root).unit_items()}
    scale = {str(prime): Fraction(int(n)) for prime, n in sympy.factorrat(sympy.Rational(factor)).items()}
    if "pi" in bases:
        scale["pi"] = bases.pop("pi")
    offset = registry.Quantity(Fraction(0), name).to("kelvin").magnitude if bases == {"kelvin": 1} else 0
    return Unit(frozenset(bases.items()), frozenset(scale.items()), Fraction(offset))


@lru_cache(maxsize=2048)
def product(names: Powers) -> Unit:
    """The unit with these powers of canonical Pint names."""
    parts = [(_named(name), power) for name, power in names]
    dimension = _merge((base, n * power) for unit, power in parts for base, n in unit.dimension)
    scale = _merge((base, n * power) for unit, power in parts for base, n in unit.scale)
    offset = parts[0][0].offset if len(parts) == 1 and parts[0][1] == 1 else Fraction(0)
    return Unit(frozenset(dimension), frozenset(scale), offset, names)


def canonical_name(name: str) -> str | None:
    """Pint's name for a unit, or None when the registry lacks it."""
    try:
        found = str(exact_registry().get_name(name))
    except pint.PintError:
        return None
    # Pint takes any final s for a plural, and so would read `degs` for `°S`, and `kms` for km/s as km.
    is_plural = name[-1:] == "s" and 1 < len(name) < 5 and name not in _PLURALS and found == canonical_name(name[:-1])
    return None if found.endswith("pi") or is_plural else found


_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᐟ−º·⋅×", "0123456789-/-°***") | {0x2103: "°C", 0x2109: "°F"}
_SPELLINGS = [
    (re.compile(r"(?:°|\bdeg(?:rees?)?)[ _]?([CFK])(?:elsius|ahrenheit|elvin)?\b"), r"deg\1"),
    (re.compile(r"^([CF])$"), r"deg\1"),
    (re.compile(r"°"), "deg "),  # the space keeps a letter after it from passing as a plural
    (re.compile(r"(?<=[^\W_])\.(?=[^\W\d_])"), "*"),
    (re.compile(r"\bmb\b"), "mbar"),
    (re.compile(r"\bper\b(?! ?cent)"), "/"),
    (re.compile(r"\bper cent\b"), "%"),
    (re.compile(r"\bN[- ]units?\b"), "N_unit"),
    (re.compile(r"\bdimensionless\b|^-$"), "1"),
]
_NAME = re.compile(r"\s*([^\W\d]+|[%‰])")
_RATIO = r"[-+]?\d{1,3}(?:\.\d{1,17})?(?:\s*/\s*[1-9]\d{0,2})?"
_EXPONENT = re.compile(rf"\s*(?:\*\*|\^)\s*(?:[({{]\s*({_RATIO})\s*[)}}]|({_RATIO}))|\(({_RATIO})\)|({_RATIO})")
_MARK = re.compile(r"\s*([()*/]|1(?![\d.]))")


class _Reader:
    """Recursive descent over `factor (('*' | '/' | ' ') factor)*`."""

    def __init__(self, text: str) -> None:
        self.original = text
        self.text = text.strip().translate(_SUPERSCRIPTS)
        for pattern, spelling in _SPELLINGS:
            self.text = pattern.sub(spelling, self.text)
        self.text, self.at = self.text.rstrip(), 0

    def fail(self, why: str) -> InputError:
        return InputError(f"cannot read the unit {shorten(self.original)}: {why}")

    def take(self, pattern: re.Pattern[str], only: str = "") -> str | None:
        match = pattern.match(self.text, self.at)
        if not match or (only and match[1] != only):
            return None
        self.at = match.end()
        return next(group for group in match.groups() if group)

    def unit(self) -> Unit:
        result = self.factor()
        while self.text[self.at :].lstrip()[:1] not in ("", ")"):
            if self.take(_MARK, "/"):
                result /= self.factor()
            else:
                self.take(_MARK, "*")
                result *= self.factor()
        return result

    def factor(self) -> Unit:
        if self.take(_MARK, "1"):
            return ONE
        if self.take(_MARK, "("):
            base = self.unit()
            if not self.take(_MARK, ")"):
                raise self.fail("a bracket is not closed")
        elif name := self.take(_NAME):
            if not (known := canonical_name(name)):
                cased = RECASED.get(name.lower(), name)
                hint = f", but {cased} is" if cased != name else ""
                raise self.fail(f"{name!r} is not a known unit{hint}")
            base = product(((known, Fraction(1)),))
        else:
            raise self.fail("expected a unit's name with at most one exponent, such as m**(-2/3)")
        if written := self.take(_EXPONENT):
            top, _, bottom = written.partition("/")
            base **= (Fraction(top) / int(bottom or 1)).limit_denominator(1000)
        if any(abs(power) > MAX_EXPONENT for _, power in base.names):
            raise self.fail(f"exponents are limited to {MAX_EXPONENT}")
        return base


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Read a unit such as `dB/km`, `m**(-2/3)`, `m^-2/3`, `mm h-1` or `°C`."""
    if len(text) > MAX_UNIT_LENGTH:
        raise InputError(f"cannot read the unit {shorten(text)}: it is over {MAX_UNIT_LENGTH} characters")
    reader = _Reader(text)
    unit = reader.unit() if reader.text else ONE
    if reader.at < len(reader.text):
        raise reader.fail("a bracket is not opened")
    return unit
