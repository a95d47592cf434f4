"""The notation of `--map` for functions: arithmetic on our arguments, each in a unit, such as `100 - p[%]`."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError, nearest, shorten
from ...core.notation.symbols import Meaning
from ...core.runtime.inputs.convert import from_quantity
from ..arithmetic import FUNCTIONS, NUMBERS, Arithmetic, Unworkable
from ..code.program import RETURN
from ..units import Other, usual_units

DEFAULT = "-"  # a parameter that is left to its own default
_TRUTHS = ("True", "False", "true", "false")
_TERM = re.compile(r"(?<![\w.])([A-Za-z_]\w*(?:\.\w+)*)(?:\[([^\]]*)\])?(?![\w(])")
_WORD = r"'[^']*'|\"[^\"]*\""
_ASSIGNED_WORD = re.compile(rf"({_WORD}|-?\d+) for (-?[\d.]+)")
_WORDS = re.compile(rf"\w+ as (?:(?:{_WORD}|-?\d+) for -?\d+(?:\.\d+)?(?:, ?)?)+")


class Quantity(NamedTuple):
    """An argument or an intermediate, with its raw value in each case."""

    meaning: Meaning
    values: Any


def unit_named(meaning: Meaning, unit: str) -> Other:
    if known := next((other for other in usual_units(meaning.unit_text) if other.unit == unit), None):
        return known
    at_zero, at_one = (float(from_quantity(meaning, f"{number} {unit}")) for number in (0, 1))
    factor = 1 / (at_one - at_zero)
    return Other(unit, factor, -at_zero * factor)


def names_in(text: str) -> list[str]:
    """The names that it reads, in their order."""
    if text in _TRUTHS:
        return []
    if words_in(text):
        return re.findall(r"^(\w+) as ", text)
    return list(dict.fromkeys(name for name, _ in _TERM.findall(text) if name not in (*NUMBERS, *FUNCTIONS)))


def words_in(text: str) -> dict[float | None, str | int]:
    """Of `tilt as 'H' for 0, 'V' for 90`, the word or whole number for each value. A lone word stands under None."""
    if re.fullmatch(_WORD, text):
        return {None: text[1:-1]}
    pairs = _ASSIGNED_WORD.findall(text) if _WORDS.fullmatch(text) else []
    return {float(number): word[1:-1] if word[0] in "'\"" else int(word) for word, number in pairs}


def worded(argument: str, words: Mapping[float, str | int]) -> str:
    """The text from which `words_in` reads these."""
    return f"{argument} as " + ", ".join(f"{word!r} for {value:g}" for value, word in words.items())


class _OnValues(Arithmetic):
    def __init__(self, text: str, values: Mapping[str, Any]) -> None:
        super().__init__(text)
        self.values = values

    def name(self, name: str) -> Any:
        return self.values[name] if name in self.values else super().name(name)


def _worked_out(text: str, value_of: Callable[[str, str], Any]) -> Any:
    values: dict[str, Any] = {}

    def stand_in(term: re.Match[str]) -> str:
        if term[1] in NUMBERS:
            return term[0]
        values[name := f"x{len(values)}"] = value_of(term[1], term[2] or "")
        return name

    try:
        with np.errstate(all="ignore"):
            return _OnValues(_TERM.sub(stand_in, text).strip(), values).result()
    except (Unworkable, TypeError, LookupError):
        raise InputError(f"--map cannot read {shorten(text)}: write it like elevation[rad] or 100 - p[%].") from None


def _in_unit(known: Mapping[str, Quantity], name: str, unit: str) -> Any:
    if name not in known:
        raise InputError(f"{shorten(name)} is no argument or intermediate of this method.{nearest(name, known)}")
    meaning, values = known[name]
    if unit in ("", meaning.unit_text):
        return values
    other = unit_named(meaning, unit)
    return values * other.factor + other.offset


def supplied(text: str, known: Mapping[str, Quantity], count: int) -> list[Any]:
    """What a parameter is given in each case, as plain Python values."""
    if text in _TRUTHS:
        return [text.lower() == "true"] * count
    if words := words_in(text):
        if None in words:
            return [words[None]] * count
        return [words[value] for value in _in_unit(known, names_in(text)[0], "").tolist()]
    if re.fullmatch(r"-?\d+", text):
        return [int(text)] * count
    if "'" in text or '"' in text:
        raise InputError(f"--map cannot read {shorten(text)}: a word stands alone in its quotes, as in pol='H'.")
    values = _worked_out(text, lambda name, unit: _in_unit(known, name, unit))
    if isinstance(values, list):  # sampled data
        return [list(samples) for samples in values]
    return list(np.broadcast_to(values, count).tolist())


def offset_of(text: str, meaning: Meaning) -> float:
    """For a formula of one argument, how far from our zero its own lies: 90 for `pi/2 - elevation[rad]`."""
    ends = {name: Quantity(meaning, np.array([0.0, 1.0])) for name in names_in(text)}
    at_zero, at_one = supplied(text, ends, 2)
    offset = at_zero / (at_one - at_zero) if at_one != at_zero else 0.0
    return abs(offset) if np.isfinite(offset) else 0.0


def paths_in(text: str) -> list[str]:
    """Where in the returned value a formula for the result looks: "" or ".0" or ".loss"."""
    return [name.removeprefix(RETURN) for name in names_in(text) if name.partition(".")[0] == RETURN]


def result_from(text: str, output: Meaning, returned: Mapping[str, Any], known: Mapping[str, Quantity]) -> Any:
    """Our result by a formula such as `elevation[deg] + return.0[rad]`. `returned` has values by their path."""

    def value_of(name: str, unit: str) -> Any:
        if name.partition(".")[0] != RETURN:
            return _in_unit(known, name, unit)
        other = unit_named(output, unit or output.unit_text)
        return (returned.get(name.removeprefix(RETURN), np.nan) - other.offset) / other.factor

    return _worked_out(text, value_of)
