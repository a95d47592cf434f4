"""How likely each reading of a parameter is, from its name, its default and what the comments say of it.

The scores are points on one scale with the proof that `search` gathers, where a matched step counts 2.
"""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...core.notation.naming import letters
from ...core.notation.symbols import Var
from ..code.program import Parameter
from .forms import GENERAL, UNIT_WORDS, WORDS, Form, argument_forms, word_form
from .notation import DEFAULT, unit_named

CERTAIN = 6.0  # a name this plain is not overruled, for that would hide two swapped variables
ANY_NUMBER = "1"  # for a required parameter that nothing explains
_FILLERS = {"the", "of", "a", "an", "in", "for", "at", "to", "and", "or", "is", "if", "by", "from", "above"}


class Option(NamedTuple):
    """One thing to give a parameter. `is_guess` marks a unit or form that nothing in their code states."""

    text: str
    argument: str = ""
    score: float = 0.0
    is_guess: bool = False
    is_exotic: bool = False  # such a guess at more than a unit


def words_of(text: str) -> list[str]:
    """`siteAlt_km` gives site, alt and km."""
    text = re.sub(r"(?i)([gmk]hz|db|hpa)(?![a-z])", lambda unit: unit[0].capitalize(), text)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    return re.findall(r"(?:mm/hr?|m/s)\b|[^\W_]+|[%°]", spaced.lower())


def mentions(words: Iterable[str], wanted: str) -> int:
    """How many of the words are among those wanted."""
    stems = wanted.split()
    return sum(any(word == s or (len(s) > 3 and word.startswith(s)) for s in stems) for word in set(words))


def units_in(words: Collection[str]) -> set[str]:
    return {unit for unit, spellings in UNIT_WORDS.items() if not set(spellings.split()).isdisjoint(words)}


def _words_for(name: str) -> str:
    """An argument such as apparent_elevation goes by the words of its last part too."""
    return WORDS.get(name) or WORDS.get(name.rpartition("_")[2], "")


class _Reading:
    """One parameter's name and comment, as words."""

    def __init__(self, parameter: Parameter) -> None:
        self.parameter = parameter
        self.name = parameter.name.rpartition(".")[2]
        self.words = words_of(self.name)
        self.about = [word for word in words_of(parameter.about) if word not in _FILLERS]
        self.suffix = units_in(self.words[1:][-1:])
        self.stem = self.words[:-1] if self.suffix else self.words

    def name_score(self, name: str, symbol: Var, others: Collection[str]) -> float:
        meaning, stem = symbol.meaning, "".join(self.stem)
        if name in (self.name, "_".join(self.stem)) or letters(name) == stem and len(stem) > 1:
            return CERTAIN + 3
        if "_".join(self.stem) in others:
            return 0.0
        if self._spells(name) and not any(self._spells(other) and len(other) > len(name) for other in others):
            return CERTAIN
        if meaning.naming.answers_to(stem) and not mentions([stem], GENERAL.get(meaning.unit_text, "")):
            return CERTAIN if len(stem) > 1 else 4.5
        if letters(symbol.name) == stem:
            return 5.0 if symbol.name.replace("_", "") == self.name.replace("_", "") else 4.0
        own = f"{_words_for(name)} {name.replace('_', ' ')}"
        general = GENERAL.get(meaning.unit_text, "")
        telling = [word for word in self.words if not mentions([word], general)]
        return min(3.0 * mentions(telling, own) + mentions(self.words, general), 5.5)

    def _spells(self, name: str) -> bool:
        """As `rain_rate_mm_per_hr` does for rain_rate. An `elevation` in metres is a height."""
        is_a_height = name == "elevation" and not self.suffix.isdisjoint({"m", "km"})
        return len(name) > 5 and set(name.split("_")) <= set(self.words) and not is_a_height

    def comment_score(self, name: str, symbol: Var) -> float:
        if set(name.split("_")) <= set(self.about) and len(name) > 1:
            return 3.0
        own = " ".join(word for word in _words_for(name).split() if len(word) > 2)
        described = " ".join(word for word in words_of(symbol.meaning.description) if len(word) > 3)
        return min(1.0 * mentions(self.about, f"{own} {described}"), 2.5)

    def stated_unit(self, forms: Iterable[Form]) -> str:
        """The one unit of these that the name or else the comment gives."""
        offered = {form.unit for form in forms} - {"%"}  # a "percentage" is as often a fraction
        for units in (self.suffix, units_in(self.about)):
            if len(units & offered) == 1:
                return (units & offered).pop()
        return ""

    def default_score(self, form: Form, symbol: Var) -> float:
        """Whether the default is a usual value in this form."""
        default, meaning = self.parameter.default, symbol.meaning
        if isinstance(default, bool) or not isinstance(default, int | float) or not meaning.span or default == 0:
            return 0.0
        if form.words:
            is_availability = meaning.unit_text == "%" and 0.9 <= default / (100 if form.unit == "%" else 1) <= 1
            return 4.0 if is_availability else 0.0
        other = unit_named(meaning, form.unit)
        raw = (default - other.offset) / other.factor
        low, high = meaning.span
        if meaning.default is not None and np.isclose(raw, float(meaning.default), atol=0):
            return 1.5
        return 0.5 if low - 0.2 * abs(low) <= raw <= 1.5 * high else -1.5


def name_score(name: str, symbol: Var) -> float:
    """How much any name of theirs sounds like an argument."""
    return _Reading(Parameter(name, True)).name_score(symbol.meaning.argument, symbol, ())


def _usual(forms: Sequence[Form], like: Form) -> Form:
    """The first unit of that kind of form: the raw unit, or for an availability, per cent."""
    return next(form for form in forms if form.words == like.words)


def _in_form(reading: _Reading, symbol: Var, form: Form, score: float, is_usual: bool) -> Option:
    """`score` is that of the argument, in any form. The unit `is_usual` if it is stated, or the first of its kind."""
    by_default = reading.default_score(form, symbol)
    is_used_so = form.unit == reading.parameter.used_as
    is_suggested = bool(form.words) and (by_default > 0 or is_used_so)
    is_exotic = False
    if mentions(reading.words, form.words):
        merit = max(2.0, CERTAIN - score)
    elif mentions(reading.about, " ".join(_long(form.words))) or (form.words and by_default > 0):
        merit = 2.0
    else:
        merit, is_exotic = -2.0 if form.words else 0.0, bool(form.words)
    if not is_usual:
        merit -= 0.8
    if is_used_so:
        merit += 1.5
    is_guess = is_exotic or not (is_usual or is_suggested)
    return Option(form.text, symbol.meaning.argument, score + merit + by_default, is_guess, is_exotic)


def _for_argument(reading: _Reading, name: str, symbols: Mapping[str, Var], strings: Collection[str]) -> list[Option]:
    symbol, parameter = symbols[name], reading.parameter
    meaning = symbol.meaning
    score = reading.name_score(name, symbol, symbols.keys() - {name}) + reading.comment_score(name, symbol)
    forms = argument_forms(name, meaning)
    if meaning.axis or meaning.choices:
        return [Option(name, name, score)] if score >= CERTAIN else []
    stated = reading.stated_unit(forms)
    written = (reading.suffix or units_in(reading.about)) - {"K", "degC", "ms"}  # those letters are often no unit
    if written:
        score += 1.0 if written & {form.unit for form in forms} else -2.5
    # A name that plainly says "freezing" or "zenith" holds, so that a forgotten conversion is found and not hidden.
    plainly = [form for form in forms if mentions(reading.words, " ".join(_long(form.words)))]
    offered = [form for form in plainly or forms if stated in ("", form.unit)] or plainly
    options = [
        _in_form(reading, symbol, form, score, is_usual=bool(stated) or form is _usual(forms, form)) for form in offered
    ]
    if isinstance(parameter.default, str) and meaning.naming.words:
        options = []
    if (worded := word_form(meaning, strings)) and score > 2 and not isinstance(parameter.default, int | float):
        is_an_angle = stated or mentions(reading.words, "tilt tau angle")
        options.append(Option(worded.text, name, score + (-1.0 if is_an_angle else 0.5)))
    return options


def _long(words: str) -> Iterable[str]:
    """In a comment, a short word is too often something else."""
    return (word for word in words.split() if len(word) > 3)


def options_for(
    parameter: Parameter, symbols: Mapping[str, Var], steps: Collection[str], strings: Collection[str]
) -> list[Option]:
    """All that a parameter may be given, the likeliest first. `steps` name intermediates, which code may take too."""
    reading = _Reading(parameter)
    options = [option for name in symbols for option in _for_argument(reading, name, symbols, strings)]
    certain = {n for n, v in symbols.items() if reading.name_score(n, v, symbols.keys() - {n}) >= CERTAIN}
    if certain and (own := [option for option in options if option.argument in certain]):
        options = own
    elif parameter.is_required or type(parameter.default) in (int, float):
        options += [Option(step, step, 5.0) for step in steps if letters(step) == "".join(reading.stem)]
    if parameter.is_required:
        options.append(Option(ANY_NUMBER, "", -3.0))
    else:
        is_switch = isinstance(parameter.default, bool)
        options = [Option(DEFAULT, "", 2.0), *([] if is_switch else options)]
    return sorted(options, key=lambda option: -option.score)
