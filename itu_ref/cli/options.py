"""Options and arguments that several commands share."""

import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..core.errors import InputError, shorten
from . import terminal

if TYPE_CHECKING:
    from ..core.notation.symbols import Meaning
    from ..core.runtime.procedure import Procedure

Decorator = Callable[[Any], Any]
Refusal = Callable[[str], object]  # raises for a name that is not known, and offers what it may have meant
PATH = click.Path(path_type=Path, readable=False)
READING = click.Choice(["printed", "intended", "derived"])


def together(*decorators: Decorator) -> Decorator:
    def apply(function: Any) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def formats(*names: str) -> Decorator:
    return click.option("--format", "kind", type=click.Choice(names), help=f"[default: {names[0]}]")


method = together(
    click.argument("name", metavar="METHOD"), click.argument("words", metavar="[NAME=VALUE]...", nargs=-1)
)
version = together(
    click.option("--edition", type=int, help="Edition of the Recommendation, such as 11."),
    click.option("--reading", type=READING, help="Which form of a known slip. [default: intended]"),
)
output = together(
    click.option("-o", "--output", type=PATH, help="Write to this file; its ending gives the format."),
    click.option("--force", is_flag=True, help="Replace the file if it exists."),
)
dialect = together(
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The file's decimal mark, if ambiguous."),
    click.option("--encoding", help="The file's encoding, if it is not Unicode or Windows-1252."),
    click.option("--sheet", help="The workbook's sheet, if several fit."),
)
policy = click.option(
    "--out-of-range", "policy", type=click.Choice(["warn", "raise", "nan", "ignore"]), default="warn",
    help="What to do outside the stated range. [default: warn]",
)  # fmt: skip
profile = click.option("--profile", type=PATH, help="A file of measured samples, such as a profile of C_n^2.")


def warn_idle(options: Mapping[str, object]) -> None:
    """Name the options, marked true, that were given and have nothing to act on."""
    terminal.warn(f"{option} has no effect here." for option, is_idle in options.items() if is_idle)


def chosen_format(kind: str | None, path: Path | None, endings: dict[str, str], default: str) -> str:
    """The format asked for, else that of the file's ending."""
    if kind == "xlsx" and not path:
        raise InputError("A workbook needs a file: add --output NAME.xlsx.")
    if kind or not path:
        return kind or default
    if path.suffix.lower() not in endings:
        raise InputError(f"Cannot tell the format of {path}: end its name with {', '.join(endings)}.")
    return endings[path.suffix.lower()]


def _items(text: str, has_unit: bool) -> list[str]:
    """Commas set a list's items apart, and so do spaces where no item has a unit or a hemisphere of its own."""
    return text.replace(",", " ").split() if has_unit or "," not in text else text.split(",")


def _as_named(meanings: Mapping[str, "Meaning"], refuse: Refusal, name: str, value: str) -> tuple[str, str]:
    """An argument under one of its other names, such as `lat` or `freq_GHz`, is taken as a heading would be."""
    from ..core.runtime.tables.headings import Vocabulary

    if name in meanings:
        return name, value
    matches = Vocabulary(meanings).matches(name)
    if len({match.name for match in matches}) != 1 and (not matches or matches[0].is_alias):
        refuse(name)
    terminal.note([f"{shorten(name)} is read as {matches[0].name}."])
    return matches[0].name, f"{value} {matches[0].label}".strip()


def assignments(procedure: "Procedure", words: Iterable[str]) -> dict[str, Any]:
    return named_values(procedure.record.meanings, procedure.record.argument, words)


def named_values(meanings: Mapping[str, "Meaning"], refuse: Refusal, words: Iterable[str]) -> dict[str, Any]:
    """`name=value` words as texts with units. `name=[1,2,3]GHz` gives a list of them."""
    found: dict[str, Any] = {}
    for word in words:
        name, equals, value = (part.strip() for part in word.partition("="))
        if not equals:
            hint = "write each argument as one word, such as wavelength=1550nm"
            raise InputError(f"{shorten(word)} is not NAME=VALUE: {hint}.")
        if name in ("edition", "reading", "digits"):
            raise InputError(f"{name} is an option here: write --{name} {shorten(value)}.")
        name, value = _as_named(meanings, refuse, name, value)
        if name in found:
            raise InputError(f"{name} is given twice.")
        if listed := re.fullmatch(r"\[([^\]]+)\](.*)", value):
            found[name] = [f"{item.strip()} {listed[2]}".strip() for item in _items(listed[1], bool(listed[2]))]
        elif "," in value:
            raise InputError(f"{name} = {shorten(value)}: write a decimal point, or a list as [10,20,30]GHz.")
        else:
            found[name] = value
    return found


def with_profile(procedure: "Procedure", arguments: dict[str, Any], path: Path | None, **how: Any) -> dict[str, Any]:
    if path is None:
        return arguments
    from ..files import read_profile

    samples = read_profile(path, procedure, **how)
    if twice := samples.keys() & arguments.keys():
        raise InputError(f"{min(twice)} is given both in {path} and as an argument.")
    return arguments | samples
