"""What Python and MATLAB code have in common, once it has been read and run."""

import ast
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from .expressions import paths_in

RETURN = "return"  # the name under which a function's result is recorded
NOT_TRIED = "it was not tried, after other cases had hung or exited"
WRITTEN_NUMBER = re.compile(r"(?<![\w.])(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
SHORT = 8  # up to this length, an array is a few separate values; beyond it, samples of a profile
# Where a long array is sampled. Profiles change fastest at their start.
SAMPLED_AT = np.array([0, 0.001, 0.004, 0.015, 0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 1])
Leaves = dict[str, Any]  # the numbers in a value, by their path within it: "" or ".0" or ".loss"


class Language(Enum):
    PYTHON = "Python"
    MATLAB = "MATLAB"
    TABLE = "table"
    PROGRAM = "program"  # whose output we see, and not its source


@dataclass(eq=False)
class Source:
    """One file of theirs."""

    path: str
    lines: Sequence[str]
    language: Language
    numbers: list[tuple[float, int]] = field(default_factory=list)  # each number written in it, with its line
    tables: dict[str, ast.expr] = field(default_factory=dict)  # constants from outside its functions, written out


@dataclass(eq=False)
class Branching:
    """An `if` with all its branches."""

    line: int
    last_line: int
    tests: list[int] = field(default_factory=list)  # the line of each condition
    starts: list[int] = field(default_factory=list)  # and that of each branch, the `else` too

    def branch_of(self, line: int) -> int:
        return sum(start <= line for start in self.starts)


@dataclass(eq=False)
class Site:
    """A statement that gives variables their values, or in a table, a column."""

    source: Source
    line: int
    last_line: int
    targets: tuple[str, ...] = ()
    reads: frozenset[str] = frozenset()
    within: tuple[Branching, ...] = ()  # the outermost first
    is_parameter: bool = False
    looks_up: bool = False  # it interpolates, or reads from a table
    in_loop: bool = False
    is_global: bool = False  # it stands outside any function
    sets_a_part: bool = False  # of an array or a dict
    expression: ast.expr | None = None  # what it assigns
    conditions: tuple[ast.expr, ...] = ()  # the tests that lead to it, and the mask of the part that it sets
    part: str = ""  # that part's path, if its key is written out
    index: str = ""  # or the variable that holds its key
    is_nested: bool = False  # in a loop within a loop
    heads_a_loop: bool = False  # its targets take the items of its expression in turn
    is_several: bool = False  # statements on one line, of which a later one may read an earlier one

    @cached_property
    def paths(self) -> tuple[str, ...]:
        """What it reads, as narrowly as that can be told."""
        written = [path for node in (self.expression, *self.conditions) if node for path in paths_in(node)]
        covered = {path.partition(".")[0] for path in (*written, *(self.targets if self.sets_a_part else ()))}
        others = sorted(name for name in self.reads if "." not in name and name not in covered)
        return tuple(dict.fromkeys([*written, *others]))

    @property
    def most_passes(self) -> int:
        """Up to this many, its passes are a few separate values; beyond it, samples of a profile."""
        return 3 * SHORT if self.is_nested else SHORT

    @property
    def text(self) -> str:
        return " ".join(line.strip() for line in self.source.lines[self.line - 1 : self.last_line])

    @property
    def interpolates(self) -> bool:
        return self.looks_up and bool(re.search("interp|bisect|searchsorted|spline|digitize|pchip", self.text, re.I))

    @property
    def can_clamp(self) -> bool:
        return bool(re.search(r"(?i)max|min|clip|where|[<>]", self.text))

    @property
    def numbers(self) -> list[float]:
        return [number for number, line in self.source.numbers if self.line <= line <= self.last_line]


class Entered(NamedTuple):
    function: object
    name: str


class Assigned(NamedTuple):
    site: Site
    name: str  # empty if the statement only makes a call
    leaves: Leaves
    identity: int | None = None  # of the value, if it is an object that can be changed under another name
    owner: int | None = None  # and of the object, if `name` is an attribute


class Left(NamedTuple):
    outputs: tuple[str, ...]


Event = Entered | Assigned | Left


@dataclass
class Trace:
    """One call: what came back or why nothing did, and what happened on the way."""

    returned: Leaves = field(default_factory=dict)
    problem: str = ""
    events: list[Event] = field(default_factory=list)
    units: dict[str, Any] = field(default_factory=dict)  # the parts of the result that came as quantities
    hung: bool = False
    is_untried: bool = False
    is_a_type_error: bool = False


class Kind(Enum):
    """What a parameter must be given."""

    NUMBER = "number"
    SWITCH = "switch"  # it is only tested: for truth, or against whole numbers
    WORD = "word"
    FUNCTION = "function"


class Parameter(NamedTuple):
    """`name` is `link.freq` for a field of a structure. `about` is what the comments and annotations say of it."""

    name: str
    is_required: bool
    default: Any = None
    about: str = ""
    used_as: str = ""  # "deg" or "rad", if the code hands it to a trigonometric function so
    seems_in_degrees: bool = False  # by the numbers that it is compared with, or by the function's other angles
    is_only_in_cosine: bool = False  # or secant, and never in a sine
    kind: Kind = Kind.NUMBER
    compared_with: tuple[str | float, ...] = ()
    aliases: tuple[str, ...] = ()  # its names in the variables that copy it, and in the functions that it is handed to
    example: float | None = None  # a value that their own code gives it


class Program(Protocol):
    """A function of theirs."""

    name: str
    parameters: list[Parameter]
    takes_any: bool  # keywords beyond its parameters
    words: set[str]  # the strings in its source
    about_result: str
    outputs: Sequence[str]  # the names of what it returns, in order, where the language has such names
    notes: list[str]
    batch: int  # how many wirings to try in one run
    timeout: float

    def run(self, calls: Sequence[Mapping[str, Any]], traced: bool, quiet: bool = True) -> list[Trace]: ...


def leaves_of_array(array: Any) -> Leaves:
    """The values of a real array, as one number, a few numbers or samples."""
    flat = array.ravel()
    if flat.size == 1:
        return {"": float(flat[0])}
    if flat.size <= SHORT:
        return {f".{at}": float(value) for at, value in enumerate(flat)}
    return {"": flat[(SAMPLED_AT * (flat.size - 1)).astype(int)].astype(float)}


def is_recorded(count: int) -> bool:
    """Whether the `count`-th pass of a loop, or call of a function, is recorded: the first few, then ever fewer."""
    return count <= SHORT or count & (count - 1) == 0
