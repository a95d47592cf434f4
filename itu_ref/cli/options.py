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
    from ..files.profiles import Profile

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
    from ..core.runtime.tables.headings import is_short_for
    from ..core.runtime.tables.names import Vocabulary

    if name in meanings:
        return name, value
    matches = Vocabulary(meanings).matches(name)
    is_ambiguous = len({match.name for match in matches}) > 1 and matches[0].is_alias
    if not matches or is_ambiguous:
        refuse(name)
    best = matches[0]
    if best.label in ("s", "S") and meanings[best.name].naming.hemispheres:
        raise InputError(f"The s of {shorten(name)} may be south or the site's: write {best.name}=45.5N or 45.5S.")
    if not is_short_for(name, best.name):
        terminal.note([f"{shorten(name)} is read as {best.name}."])
    return best.name, f"{value} {best.label}".strip()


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


def _on_one_datum(measured: "Profile", path: Path, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The samples, and any station_height that they need. A method takes heights as above the sea if it has one."""
    from ..core.notation.naming import Datum
    from ..core.notation.registry import Q_
    from ..core.runtime.inputs.convert import from_quantity
    from ..vocabulary.radio import RADIO

    heights, station = measured.samples[measured.axis], arguments.get("station_height")
    if station is None and measured.starts_at_ground:
        lowest = f"{heights.min().m_as('m'):g} m"
        terminal.note([f"station_height is that of the sounding's lowest level, {lowest}."])
        return measured.samples | {"station_height": lowest}
    if station is None and measured.datum is Datum.SEA:
        raise InputError(f"{path}: its heights are above the sea, so give station_height too.")
    if station is not None and measured.datum is Datum.GROUND:
        if not isinstance(station, str) or ".." in station:
            raise InputError(f"{path}: its heights are above the ground, so station_height must be one value.")
        ground = Q_(from_quantity(RADIO["h_s"].meaning, station), "km")
        return measured.samples | {measured.axis: heights + ground}
    return measured.samples


def _with_datum(measured: "Profile", path: Path, arguments: Mapping[str, Any], argument: str) -> dict[str, Any]:
    """The samples, and the argument that says what their heights are above, if the file says."""
    from ..core.notation.naming import Datum

    datum = Datum.SEA if measured.starts_at_ground else measured.datum
    if datum is None:
        return measured.samples
    word = datum.name.lower()
    if arguments.get(argument, word) != word:
        raise InputError(f"{path}: its heights are above {datum.value}, but {argument} says otherwise.")
    return measured.samples | {argument: word}


def with_profile(
    procedure: "Procedure", arguments: dict[str, Any], path: Path | None, datum_argument: str = "", **how: Any
) -> dict[str, Any]:
    """The arguments with the samples of `--profile`.

    If the caller has a `datum_argument`, "sea" or "ground", a datum that the file states goes there.
    """
    if path is None:
        return arguments
    from ..files.profiles import load_profile
    from ..files.sources import Dialect

    measured = load_profile(path, procedure, Dialect(**how))
    terminal.note(measured.notes)
    terminal.warn(measured.warnings)
    if twice := measured.samples.keys() & arguments.keys():
        raise InputError(f"{min(twice)} is given both in {path} and as an argument.")
    if datum_argument:
        return arguments | _with_datum(measured, path, arguments, datum_argument)
    if "station_height" in procedure.inputs:
        return arguments | _on_one_datum(measured, path, arguments)
    return arguments | measured.samples
