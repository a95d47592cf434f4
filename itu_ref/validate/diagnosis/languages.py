"""How Python, MATLAB and a spreadsheet write the pieces of a formula."""

from collections.abc import Sequence
from typing import NamedTuple

from ..code.columns import Column
from ..code.program import RETURN
from .habits import Library

ATOM, POWER, SIGN, PRODUCT, SUM, TEST, CHOICE = range(7)  # how loosely a piece of text binds
_PLAIN = ("exp", "log10", "sqrt", "sin", "cos", "tan", "floor")


class Unwritable(Exception):
    """A formula needs something that their language or their variables lack."""


class Text(NamedTuple):
    text: str
    looseness: int = ATOM

    def within(self, looseness: int) -> str:
        return f"({self.text})" if self.looseness > looseness else self.text


class Branch(NamedTuple):
    test: Text
    value: Text


class Cases(NamedTuple):
    """The value of the first branch whose test holds, or else `otherwise`."""

    branches: Sequence[Branch]
    otherwise: Text


def _letters_of(column: int) -> str:
    """A spreadsheet's name for a column, counted from 1."""
    return _letters_of((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


class Python:
    """`spelled` has the variables that need a key or an index. With `on_arrays`, no condition is an `if`."""

    power, elementwise = "**", ""

    def __init__(self, library: Library, spelled: dict[str, str], on_arrays: bool) -> None:
        self.library, self.spelled, self.on_arrays = library, spelled, on_arrays
        self.imports: set[str] = set()  # the statements that the formula needs before it

    def variable(self, column: Column) -> str:
        name, *path = column.variable.split(".")
        is_attribute = any(column.variable == target for site in column.sites for target in site.targets)
        if name == RETURN or (path and not is_attribute and column.variable not in self.spelled):
            raise Unwritable
        return self.spelled.get(column.variable, column.variable)

    def _named(self, name: str) -> str:
        library = self.library
        if library.is_other and name not in (*_PLAIN, "log", "pi"):  # libraries differ in their other names
            raise Unwritable
        if name in library.bare or "*" in library.bare:
            return name
        if not library.is_imported:
            self.imports.add(library.statement)
        return f"{library.prefix}.{name}"

    def constant(self, name: str) -> Text:
        return Text(self._named("inf" if name == "oo" else name))

    def call(self, name: str, arguments: list[str]) -> Text:
        listed, is_numpy = ", ".join(arguments), self.library.is_numpy
        arc = "arc" if is_numpy else "a"
        if name == "abs" or (name in ("max", "min") and not is_numpy):
            return Text(f"{name}({listed})")
        if name in ("sind", "cosd", "tand"):
            return Text(f"{self._named(name[:-1])}({self._named('radians')}({listed}))")
        if name in ("atand", "acosd"):
            return Text(f"{self._named('degrees')}({self._named(arc + name[1:-1])}({listed}))")
        names = {"ln": "log", "max": "maximum", "min": "minimum", **{n: n for n in _PLAIN}}
        names |= {n: arc + n[1:] for n in ("atan", "asin", "acos", "atan2")}
        if name not in names:
            raise Unwritable
        return Text(f"{self._named(names[name])}({listed})")

    def joined(self, is_all: bool, tests: list[Text]) -> Text:
        if self.on_arrays:
            return Text((" & " if is_all else " | ").join(test.within(ATOM) for test in tests), TEST)
        return Text((" and " if is_all else " or ").join(test.within(TEST) for test in tests), CHOICE)

    def _either(self, test: Text, then: Text, otherwise: Text) -> Text:
        if self.on_arrays:
            return Text(f"{self._named('where')}({test.text}, {then.text}, {otherwise.text})")
        return Text(f"{then.within(TEST)} if {test.text} else {otherwise.text}", CHOICE)

    def choice(self, cases: Cases) -> Text:
        found = cases.otherwise
        for test, value in reversed(cases.branches):
            found = self._either(test, value, found)
        return found

    def statements(self, target: str, cases: Cases, inputs: Sequence[str]) -> list[str]:
        """`target` is a variable, or `return`. `inputs` are the variables that the cases read."""
        value = self.choice(cases).text
        return [f"return {value}" if target == RETURN else f"{target} = {value}"]


class Matlab(Python):
    power, elementwise = ".^", "."

    def constant(self, name: str) -> Text:
        return Text({"oo": "Inf", "nan": "NaN"}.get(name, name))

    def call(self, name: str, arguments: list[str]) -> Text:
        known = (*_PLAIN, "abs", "max", "min", "sind", "cosd", "tand", "atand", "acosd", "atan", "asin", "acos", "ln")
        if name not in known:
            raise Unwritable
        return Text(f"{'log' if name == 'ln' else name}({', '.join(arguments)})")

    def joined(self, is_all: bool, tests: list[Text]) -> Text:
        if self.on_arrays:
            return super().joined(is_all, tests)
        return Text((" && " if is_all else " || ").join(test.within(TEST) for test in tests), CHOICE)

    def _either(self, test: Text, then: Text, otherwise: Text) -> Text:
        raise Unwritable  # MATLAB chooses by statements only

    def statements(self, target: str, cases: Cases, inputs: Sequence[str]) -> list[str]:
        last = f"{target} = {cases.otherwise.text};"
        if not cases.branches:
            return [last]
        if not self.on_arrays:
            tested = (f"if {test.text}, {target} = {value.text};" for test, value in cases.branches)
            return [f"{' else'.join(tested)} else, {last} end"]
        if target in inputs:  # the later statements would read its new value
            raise Unwritable
        # The first branch is written last, so that it prevails. Adding `blank` gives every part the same size.
        lines = [
            f"blank = zeros(size({' + '.join(inputs)}));",
            f"{target} = blank + {cases.otherwise.within(PRODUCT)};",
        ]
        for test, value in reversed(cases.branches):
            lines.append(f"chosen = ~blank & ({test.text}); choice = blank + {value.within(PRODUCT)};")
            lines.append(f"{target}(chosen) = choice(chosen);")
        return lines


class Spreadsheet(Python):
    power = "^"

    def __init__(self, row: int) -> None:
        super().__init__(Library(), {}, on_arrays=False)
        self.row = row

    def variable(self, column: Column) -> str:
        return f"{_letters_of(column.sites[0].line)}{self.row}"

    def constant(self, name: str) -> Text:
        return Text("PI()" if name == "pi" else "NA()")

    def call(self, name: str, arguments: list[str]) -> Text:
        listed = ", ".join(arguments)
        if name in ("sind", "cosd", "tand"):
            return Text(f"{name[:-1].upper()}(RADIANS({listed}))")
        if name in ("atand", "acosd"):
            return Text(f"DEGREES({name[:-1].upper()}({listed}))")
        if name not in (*_PLAIN[:-1], "abs", "max", "min", "atan", "asin", "acos", "ln"):
            raise Unwritable
        return Text(f"{name.upper()}({listed})")

    def joined(self, is_all: bool, tests: list[Text]) -> Text:
        return Text(f"{'AND' if is_all else 'OR'}({', '.join(test.text for test in tests)})")

    def _either(self, test: Text, then: Text, otherwise: Text) -> Text:
        return Text(f"IF({test.text}, {then.text}, {otherwise.text})")

    def statements(self, target: str, cases: Cases, inputs: Sequence[str]) -> list[str]:
        return [f"={self.choice(cases).text}"]
