"""What a derivations.py writes with. It only declares: no formula is read until the derivation is checked.

A derivation is a list of lines. A law, a definition or a record starts one; every other line is made from earlier
ones by an operation, which works on the line before unless `on` names another. It ends in conclusions, each of which
compares a line with a record, or with a result from the literature.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial
from typing import Literal, NamedTuple

from ..errors import RecordError
from ..recommendation import Section
from ..records import Document
from ..runtime.procedure import Equation, equation_of
from . import algebra
from .formulas import Equality

# For a symbol, in the record's unit: its ends, a list of values, or one value.
Ranges = Mapping[str, tuple[float, float] | list[float] | float]
Scale = Literal["relative", "absolute", "of the peak"]


class Source(NamedTuple):
    """A book or a paper: what a law cites it by, and its full reference."""

    short: str
    full: str


@dataclass(frozen=True)
class Approximation:
    """What a step leaves out, and the largest relative error of that, to the digits given."""

    neglects: str
    error: str
    ranges: Ranges = field(default_factory=dict)
    given: Sequence["Given"] = ()


@dataclass(frozen=True, eq=False)
class Line:
    """One line of a derivation: how it is made, and the words that lead to it."""

    derivation: "Derivation"
    operation: str  # as the page names it
    words: str
    parents: tuple["Line", ...] = ()
    make: Callable[..., Equality] | None = None  # from the parents
    formula: str = ""  # of a law or a definition, as typed
    name: str = ""  # of a law
    source: Source | None = None  # of a law
    equation: Equation | None = None  # of a line that is a record
    stated: tuple[str, ...] = ()  # the equations that the operation was given: special cases, or a known integral
    approximation: Approximation | None = None

    @property
    def is_law(self) -> bool:
        return bool(self.source)

    @property
    def number(self) -> int:
        return self.derivation.lines.index(self) + 1

    def ancestry(self) -> Iterator["Line"]:
        """The lines that this one is made from, in any derivation, and then itself."""
        for parent in self.parents:
            yield from parent.ancestry()
        yield self


Given = Line | Equation | str  # each defines a symbol or a function, for the numbers of a comparison


class Claim(Enum):
    """What a conclusion says of its line. The methods of Derivation that have these names explain them."""

    MEETS = auto()
    DIFFERS = auto()
    FITS = auto()
    AGREES = auto()


@dataclass(frozen=True, eq=False)
class Conclusion:
    """A line, compared with a record or with a typed formula over the ranges of all their symbols."""

    claim: Claim
    line: Line
    words: str
    equation: Equation | None = None
    formula: str = ""
    source: Source | None = None
    rounded: str = ""  # the printed constants that are rounded; the others count as exact
    size: str = ""  # of a fit's error or of a disagreement: positive if the record is the larger
    finding: str = ""  # the key under which the audit reports a disagreement
    through: Sequence[Equation] = ()  # records that give the record's arguments, and are derived with it
    concerns: Equation | None = None  # which of `through` is the fit, or is at fault, if not the record itself
    given: Sequence[Given] = ()
    ranges: Ranges = field(default_factory=dict)
    scale: Scale = "relative"
    origin: float = 0  # a relative gap is that of the distance from this, as of n - 1

    @property
    def records(self) -> tuple[Equation, ...]:
        """Those whose standing it decides."""
        if not self.equation:
            return ()
        if self.claim is Claim.MEETS:
            return (self.equation, *self.through)
        return (self.concerns or self.equation,)

    def amount(self, size: float) -> str:
        """A gap in words, without its sign."""
        if self.scale == "absolute":
            unit = self.equation.output.meaning.unit_text if self.equation else "1"
            return f"{abs(size):.2g}" if unit == "1" else f"{abs(size):.2g} {unit}"
        share = f"{float(f'{100 * abs(size):.3g}'):g} %"
        return share if self.scale == "relative" else f"{share} of the peak"

    def in_words(self, size: float) -> str:
        """Such as `up to 13 % below`."""
        if not math.isfinite(size):
            return "at some points not comparable with"
        return f"up to {self.amount(size)} {'above' if size > 0 else 'below'}"


Step = Line | Conclusion

_DERIVATIONS: dict[Document, list["Derivation"]] = defaultdict(list)


def derivations_of(text: Document) -> list["Derivation"]:
    """Those that have been declared: import the Recommendation's derivations first."""
    return _DERIVATIONS[text]


def equation_in(section: Section, number: str) -> Equation:
    """An equation to which its topic's file gives no name, by its number in the default edition."""
    return next(equation_of(record) for record in section.equations if record.number == number)


class Derivation:
    """A chain from laws to records, shown on the page of the section `home`.

    Angles that the section has in degrees are radians in the lines, unless `in_degrees`. `given` and `ranges` serve
    all of its comparisons. `formerly` has the keys of released derivations that it has taken in.
    """

    def __init__(
        self, home: Section, key: str, title: str, *, given: Sequence[Given] = (), ranges: Ranges | None = None,
        in_degrees: bool = False, formerly: str = "",
    ) -> None:  # fmt: skip
        self.home, self.key, self.title = home, key, title
        self.given, self.ranges, self.in_degrees = list(given), dict(ranges or {}), in_degrees
        self.former_keys = formerly.split()
        self.steps: list[Step] = []
        derivations_of(home.topic.recommendation).append(self)

    @property
    def id(self) -> str:
        return f"{self.home.topic.recommendation.name}/derivation-{self.key}"

    @property
    def lines(self) -> list[Line]:
        return [step for step in self.steps if isinstance(step, Line)]

    @property
    def conclusions(self) -> list[Conclusion]:
        return [step for step in self.steps if isinstance(step, Conclusion)]

    @property
    def laws(self) -> list[Line]:
        """All that it rests on, with those of the derivations that it recalls."""
        return list(dict.fromkeys(earlier for line in self.lines for earlier in line.ancestry() if earlier.is_law))

    def _add(self, line: Line) -> Line:
        self.steps.append(line)
        return line

    def _own(self, line: Line | None) -> Line:
        if line and line.derivation is not self:
            raise RecordError(f"{self.id}: recall a line of {line.derivation.id} before you use it")
        return line or self.lines[-1]

    def _operate(
        self, operation: str, words: str, make: Callable[..., Equality], *lines: Line | None,
        stated: tuple[str, ...] = (), approximation: Approximation | None = None,
    ) -> Line:  # fmt: skip
        parents = tuple(map(self._own, lines))
        return self._add(Line(self, operation, words, parents, make, stated=stated, approximation=approximation))

    # Lines that start a chain

    def law(self, name: str, words: str, formula: str, source: Source) -> Line:
        """What is assumed, with the place in the literature where it can be looked up."""
        if not source:
            raise RecordError(f"{self.id}: the law {name!r} needs a reference")
        return self._add(Line(self, "law", words, formula=formula, name=name, source=source))

    def let(self, words: str, formula: str) -> Line:
        """A new name for something, or a form to be tried. It asserts nothing about nature."""
        return self._add(Line(self, "definition", words, formula=formula))

    def record(self, words: str, equation: Equation) -> Line:
        """A formula of a text, as it stands when the derivation is checked."""
        return self._add(Line(self, "record", words, equation=equation))

    def recall(self, words: str, line: Line) -> Line:
        """A line of another derivation."""
        return self._add(Line(self, "recall", words, (line,), lambda same: same))

    # Exact operations

    def substitute(self, words: str, *others: Line, on: Line | None = None) -> Line:
        """Put the right side of each of the `others` for its left, in turn."""
        return self._operate("substitute", words, algebra.substitute, on, *others)

    def put(self, words: str, *cases: str, on: Line | None = None) -> Line:
        """Take a special case, such as `h = 0`, or change a symbol's name or unit."""
        return self._operate("rewrite", words, partial(algebra.put, cases=cases), on, stated=cases)

    def solve(self, words: str, wanted: str, on: Line | None = None, negative: bool = False) -> Line:
        return self._operate("solve", words, partial(algebra.solve, wanted=wanted, negative=negative), on)

    def differentiate(self, words: str, variable: str, on: Line | None = None) -> Line:
        return self._operate("differentiate", words, partial(algebra.differentiate, variable=variable), on)

    def divide(self, words: str, divisor: str, on: Line | None = None) -> Line:
        return self._operate("divide", words, partial(algebra.divide, divisor=divisor), on)

    def multiply_out(self, words: str, on: Line | None = None) -> Line:
        return self._operate("multiply out", words, algebra.multiply_out, on)

    def factorise(self, words: str, on: Line | None = None) -> Line:
        return self._operate("factorise", words, algebra.factorise, on)

    def collect(self, words: str, factor: str, on: Line | None = None) -> Line:
        """Sort the right side into the term with `factor`, and the term without."""
        return self._operate("collect", words, partial(algebra.collect, factor=factor), on)

    def real_part(self, words: str, name: str, on: Line | None = None) -> Line:
        return self._operate("real part", words, partial(algebra.take_part, name=name, imaginary=False), on)

    def imaginary_part(self, words: str, name: str, on: Line | None = None) -> Line:
        return self._operate("imaginary part", words, partial(algebra.take_part, name=name, imaginary=True), on)

    def take_terms(self, words: str, name: str, having: str = "", lacking: str = "", on: Line | None = None) -> Line:
        """Name the part of an integral whose terms have some symbols, or lack them."""
        make = partial(algebra.take_terms, name=name, having=having, lacking=lacking)
        return self._operate("take terms", words, make, on)

    def change_variable(self, words: str, variable: str, change: Line, on: Line | None = None) -> Line:
        """In the integrals over `variable`, turn to the one that the line `change` defines."""
        make = partial(algebra.change_variable, variable=variable)
        return self._operate("change the variable", words, make, on, change)

    def integrate(self, words: str, variable: str, on: Line | None = None) -> Line:
        """Have SymPy do the elementary integrals over `variable`."""
        return self._operate("integrate", words, partial(algebra.integrate, variable=variable), on)

    def integrate_numerically(self, words: str, variable: str, on: Line | None = None) -> Line:
        """Have mpmath do the integrals over `variable`, term by term."""
        return self._operate("integrate", words, partial(algebra.integrate_numerically, variable=variable), on)

    def look_up(self, words: str, known: str, on: Line | None = None) -> Line:
        """Use `integral(...) = value`, which mpmath confirms."""
        return self._operate("integrate", words, partial(algebra.look_up, known=known), on, stated=(known,))

    # Approximations

    def expand(self, words: str, small: str, order: int, cost: Approximation, on: Line | None = None) -> Line:
        """Taylor's series in the symbols that are `small`."""
        make = partial(algebra.expand, quantities=small, order=order)
        return self._operate("expand", words, make, on, approximation=cost)

    def expand_cosines(self, words: str, order: int, cost: Approximation, on: Line | None = None) -> Line:
        return self._operate("expand", words, partial(algebra.expand_cosines, order=order), on, approximation=cost)

    def approximate(self, words: str, case: str, cost: Approximation, on: Line | None = None) -> Line:
        """Replace a part by one that is nearly the same, as in `n = 1`."""
        make = partial(algebra.put, cases=(case,))
        return self._operate("approximate", words, make, on, stated=(case,), approximation=cost)

    # Conclusions. Their `details` are the other fields of Conclusion.

    def _conclude(self, on: Line | None, **fields: object) -> None:
        self.steps.append(Conclusion(line=self._own(on), **fields))  # type: ignore[arg-type]

    def meets(self, equation: Equation, words: str = "", on: Line | None = None, **details: object) -> None:
        """The line is the record, to the rounding of the constants that are named as `rounded`."""
        self._conclude(on, claim=Claim.MEETS, equation=equation, words=words, **details)

    def differs(
        self, equation: Equation, words: str, size: str, finding: str, on: Line | None = None, **details: object
    ) -> None:
        """The record should be the line, and is not. The audit reports that as `finding`."""
        self._conclude(on, claim=Claim.DIFFERS, equation=equation, words=words, size=size, finding=finding, **details)

    def fits(self, equation: Equation, words: str, size: str, on: Line | None = None, **details: object) -> None:
        """The record is a fit to the line, and `size` is its largest error."""
        self._conclude(on, claim=Claim.FITS, equation=equation, words=words, size=size, **details)

    def agrees(
        self, words: str, formula: str, source: Source | None = None, on: Line | None = None, **details: object
    ) -> None:
        """The line is a result that is known from elsewhere."""
        self._conclude(on, claim=Claim.AGREES, words=words, formula=formula, source=source, **details)
