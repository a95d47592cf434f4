"""How Python, MATLAB and a spreadsheet write the pieces of a formula."""

from typing import NamedTuple

from ..code.columns import Column
from ..code.program import RETURN, Site

ATOM, POWER, SIGN, PRODUCT, SUM, TEST, CHOICE = range(7)  # how loosely a piece of text binds
_PLAIN = ("exp", "log10", "sqrt", "sin", "cos", "tan", "floor")


class Unwritable(Exception):
    """A formula needs something that their language or their variables lack."""


class Text(NamedTuple):
    text: str
    looseness: int = ATOM

    def within(self, looseness: int) -> str:
        return f"({self.text})" if self.looseness > looseness else self.text


def _letters_of(column: int) -> str:
    """A spreadsheet's name for a column, counted from 1."""
    return _letters_of((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


class Python:
    power = "**"

    def __init__(self, site: Site, has_branches: bool = True) -> None:
        self.module = site.source.maths
        self.is_numpy = self.module not in ("", "math.")
        self.is_elementwise = self.is_numpy and not has_branches  # code with an `if` takes one case at a time

    def variable(self, column: Column) -> str:
        name, *path = column.variable.split(".")
        is_attribute = any(column.variable == target for site in column.sites for target in site.targets)
        if name == RETURN or (path and not is_attribute):
            raise Unwritable
        return column.variable

    def constant(self, name: str) -> Text:
        return Text(f"{self.module or 'math.'}{'inf' if name == 'oo' else name}")

    def call(self, name: str, arguments: list[str]) -> Text:
        module, listed = self.module or "math.", ", ".join(arguments)
        arc = "arc" if self.is_numpy else "a"
        if name == "abs" or (name in ("max", "min") and not self.is_numpy):
            return Text(f"{name}({listed})")
        if name in ("sind", "cosd", "tand"):
            return Text(f"{module}{name[:-1]}({module}radians({listed}))")
        if name in ("atand", "acosd"):
            return Text(f"{module}degrees({module}{arc}{name[1:-1]}({listed}))")
        names = {"ln": "log", "max": "maximum", "min": "minimum", **{n: n for n in _PLAIN}}
        names |= {n: arc + n[1:] for n in ("atan", "asin", "acos", "atan2")}
        if name not in names:
            raise Unwritable
        return Text(f"{module}{names[name]}({listed})")

    def joined(self, is_all: bool, tests: list[Text]) -> Text:
        if self.is_elementwise:
            return Text((" & " if is_all else " | ").join(test.within(ATOM) for test in tests), TEST)
        return Text((" and " if is_all else " or ").join(test.within(TEST) for test in tests), CHOICE)

    def choice(self, test: Text, then: Text, otherwise: Text) -> Text:
        if self.is_elementwise:
            return Text(f"{self.module}where({test.text}, {then.text}, {otherwise.text})")
        return Text(f"{then.within(TEST)} if {test.text} else {otherwise.text}", CHOICE)


class Matlab(Python):
    power = ".^"

    def constant(self, name: str) -> Text:
        return Text({"oo": "Inf", "nan": "NaN"}.get(name, name))

    def call(self, name: str, arguments: list[str]) -> Text:
        known = (*_PLAIN, "abs", "max", "min", "sind", "cosd", "tand", "atand", "acosd", "atan", "asin", "acos", "ln")
        if name not in known:
            raise Unwritable
        return Text(f"{'log' if name == 'ln' else name}({', '.join(arguments)})")

    def joined(self, is_all: bool, tests: list[Text]) -> Text:
        return Text((" && " if is_all else " || ").join(test.within(TEST) for test in tests), CHOICE)

    def choice(self, test: Text, then: Text, otherwise: Text) -> Text:
        raise Unwritable  # MATLAB chooses by statements only


class Spreadsheet(Python):
    power = "^"

    def __init__(self, site: Site, row: int) -> None:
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

    def choice(self, test: Text, then: Text, otherwise: Text) -> Text:
        return Text(f"IF({test.text}, {then.text}, {otherwise.text})")
