"""How likely each reading of a parameter is, from its names, its comments, its default and its use.

The scores are points on one scale with the proof that `search` gathers, where a matched step counts 2.
"""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from ...core.notation.naming import letters
from ...core.notation.symbols import Var
from ..code.program import Kind, Parameter
from ..units import usual_units
from .forms import RARE_UNITS, Form, argument_forms, coded_forms, word_form
from .notation import DEFAULT, unit_named, words_in
from .words import GENERAL, STEP_WORDS, long_ones, mentions, units_in, words_for, words_of

CERTAIN = 6.0  # a name this plain is not overruled, for that would hide two swapped variables
HINTED = 1.5  # from here, a name or a comment is taken at its word
_FILLERS = {"the", "of", "a", "an", "in", "for", "at", "to", "and", "or", "is", "if", "by", "from", "above"}
_OFTEN_NO_UNIT = {"K", "degC", "ms"}
_SIDE_EFFECTS = "verbose debug log logging plot show print save write display draw fig graph quiet"
_COUNTS = "n num npts points steps layers samples count iter"
# Quantities that code may take though the method does not, with a usual value in each unit.
_TYPICAL = {
    "wavelength": {"m": "1.55e-6", "um": "1.55", "nm": "1550"},
    "frequency": {"GHz": "20", "MHz": "20e3", "Hz": "20e9"},
    "temperature": {"K": "273.15", "degC": "0"},
    "pressure": {"hPa": "1013.25", "Pa": "101325"},
    "humidity": {"%": "60"},
    "latitude": {"deg": "45", "rad": "pi/4"},
    "longitude": {"deg": "10", "rad": "pi/18"},
}


class Basis(Enum):
    """Why a parameter that is none of ours is given a fixed value."""

    NEUTRAL = "the value that should change nothing"
    TYPICAL = "a usual value"
    EXAMPLE = "as elsewhere in the code"
    CHOICE = "the choice that fits best"
    CONSTANT = "as in the Recommendation"


class Option(NamedTuple):
    """One thing to give a parameter. `is_guess` marks a unit or form that nothing in their code states."""

    text: str
    argument: str = ""
    score: float = 0.0
    is_guess: bool = False
    is_exotic: bool = False  # such a guess at a rare unit, or at more than a unit
    unit: str = ""
    basis: Basis | None = None
    overrules: str = ""  # the other unit that a comment gives
    has_odd_value: bool = False  # the default, or a value that their code gives it, is not a usual one of the argument
    is_shuffled: bool = False  # for a test: each probe gets the value of another


class _Reading:
    """One parameter's name and comment, as words."""

    def __init__(self, parameter: Parameter) -> None:
        self.parameter = parameter
        holder, _, self.name = parameter.name.rpartition(".")
        self.words = words_of(self.name)
        self.suffix = units_in(self.words[1:][-1:])
        self.stem = self.words[:-1] if self.suffix else self.words
        if mentions(self.stem, GENERAL["m"]):  # of what it is the height, as in `station.h`
            self.words = words_of(holder.rpartition(".")[2]) + self.words
        self.about = [word for word in words_of(parameter.about) if word not in _FILLERS]
        # An angle that only ever goes into a cosine, and that nothing calls an elevation.
        self.may_be_zenith = parameter.is_only_in_cosine and not mentions(self.words + self.about, "el elv elev 仰角")
        numbers = (x for x in (parameter.default, parameter.example) if type(x) in (int, float))
        self.value = next(numbers, 0) or 0  # zero is the same in every unit

    def name_score(self, name: str, symbol: Var, others: Collection[str]) -> float:
        meaning, stem = symbol.meaning, "".join(self.stem)
        general = GENERAL.get(meaning.unit_text, "")
        if name in (self.name, "_".join(self.stem)) or letters(name) == stem and len(stem) > 1:
            return CERTAIN + 3
        if "_".join(self.stem) in others:
            return 0.0
        is_spelt = self._spells(name) and not mentions([name], general)
        if is_spelt and not any(self._spells(other) and len(other) > len(name) for other in others):
            return CERTAIN
        if meaning.naming.answers_to(stem) and not mentions([stem], general):
            return CERTAIN if len(stem) > 1 else 4.5
        if letters(symbol.name) == stem:
            return 5.0 if symbol.name.replace("_", "") == self.name.replace("_", "") else 4.0
        own = f"{words_for(name)} {name.replace('_', ' ')}"
        telling = " ".join(word for word in own.split() if word not in general.split())
        if name in general.split():  # it is itself just a height
            telling, general = f"{own} {general}", ""
        points = 3.0 * mentions(self.words, telling) + mentions(self.words, general)
        if len(self.stem) > 1 and stem in own.split():  # as R_p is for rp
            points = max(points, 4.0)
        if mentions(self.stem, own) == len(self.stem):  # nothing in the name says otherwise
            points += 0.25
        return min(points, 5.5)

    def _spells(self, name: str) -> bool:
        """As `rain_rate_mm_per_hr` does for rain_rate. An `elevation` in metres is a height."""
        is_a_height = name == "elevation" and not self.suffix.isdisjoint({"m", "km"})
        return len(name) > 5 and set(name.split("_")) <= set(self.words) and not is_a_height

    def alias_score(self, name: str, symbol: Var, others: Collection[str]) -> float:
        """Its other names speak for it, but never so surely as its own."""
        aliases = (_Reading(Parameter(alias, True)) for alias in self.parameter.aliases)
        return min(max((0.6 * alias.name_score(name, symbol, others) for alias in aliases), default=0.0), 4.0)

    def comment_score(self, name: str, symbol: Var, forms: Iterable[Form]) -> float:
        """What a comment begins with is its subject, and counts most."""
        if set(name.split("_")) <= set(self.about) and len(name) > 1:
            return 4.0
        own = " ".join(word for word in words_for(name).split() if len(word) > 2 or not word.isascii())
        own += " " + long_ones(" ".join([*words_of(name), *(form.words for form in forms)]))
        described = long_ones(" ".join(words_of(symbol.meaning.description)))
        return min(mentions(self.about, f"{own} {described}") + 2.0 * min(mentions(self.about[:3], own), 1), 3.5)

    def unit_score(self, own: Collection[str], others: Collection[str]) -> float:
        """For an argument with its `own` units. A unit that none of the `others` has is as good as a name."""
        written = ((self.suffix or units_in(self.about)) | {self.parameter.used_as}) - {"", "1"}
        if fitting := written.intersection(own) - _OFTEN_NO_UNIT:
            return 1.0 if fitting.intersection(others) or fitting <= {"deg", "rad", "m", "km", "%"} else 3.0
        if written.intersection(own):
            return 0.5
        return -2.5 if written - _OFTEN_NO_UNIT else 0.0

    def stated_unit(self, forms: Iterable[Form]) -> str:
        """The one unit of these that the name gives, or else the comment, or else what is known of an angle."""
        offered = {form.unit for form in forms} - {"%"}  # a "percentage" is as often a fraction
        for units in (self.suffix, units_in(self.about), self._angle_units()):
            if len(units & offered) == 1:
                return (units & offered).pop()
        return ""

    def _angle_units(self) -> set[str]:
        if abs(self.value) > 2 * math.pi or self.value in (4, 5, 6):
            return {"deg"}
        is_part_of_pi = self.value and math.isclose(math.degrees(self.value), round(math.degrees(self.value)))
        if is_part_of_pi or "pi" in self.about:
            return {"rad"}
        return {"deg"} if self.parameter.seems_in_degrees else set()

    def value_score(self, form: Form, symbol: Var) -> float:
        """Whether the default, or a value that their code gives it, is a usual one in this form."""
        meaning = symbol.meaning
        if not (self.value and meaning.span):
            return 0.0
        if form.words:
            is_availability = meaning.unit_text == "%" and 0.9 <= self.value / (100 if form.unit == "%" else 1) <= 1
            return 4.0 if is_availability and self.value != 1 else 0.0
        other = unit_named(meaning, form.unit)
        raw = (self.value - other.offset) / other.factor
        low, high = meaning.span
        if meaning.default is not None and np.isclose(raw, float(meaning.default), atol=0):
            return 1.5
        return 0.5 if low - 0.8 * abs(low) <= raw <= 1.5 * high else -1.5


def name_score(name: str, symbol: Var) -> float:
    """How much any name of theirs sounds like an argument."""
    return _Reading(Parameter(name, True)).name_score(symbol.meaning.argument, symbol, ())


def _in_form(reading: _Reading, symbol: Var, form: Form, score: float, is_usual: bool) -> Option:
    """`score` is that of the argument, in any form. The unit `is_usual` if it is stated, or the first of its kind."""
    by_value = reading.value_score(form, symbol)
    is_used_so = form.unit == reading.parameter.used_as
    is_suggested = bool(form.words) and (by_value > 0 or is_used_so)
    is_a_fraction = (form.unit, symbol.meaning.unit_text) == ("1", "%") and by_value <= 0
    is_exotic = (form.unit in RARE_UNITS or is_a_fraction) and not (is_usual or form.words)
    elsewhere = [*reading.about, *words_of(" ".join(reading.parameter.aliases))]
    if mentions(reading.words, form.words):
        merit = max(2.0, CERTAIN - score)
    elif mentions(elsewhere, long_ones(form.words)) or (form.words and by_value > 0):
        merit = 2.0
    elif reading.may_be_zenith and mentions(["zenith"], form.words):
        merit, is_suggested, is_usual = -0.5, False, False
    elif form.words:
        merit, is_exotic = -2.0, True
    else:
        merit = 0.0
    if not is_usual:
        merit -= 0.8
    if is_used_so:
        merit += 0.5 if is_exotic else 1.0
    is_guess = is_exotic or not (is_usual or is_suggested)
    score += merit + by_value
    return Option(form.text, symbol.meaning.argument, score, is_guess, is_exotic, form.unit, has_odd_value=by_value < 0)


def _as_number(reading: _Reading, symbol: Var, forms: Sequence[Form], score: float) -> Iterator[Option]:
    stated = reading.stated_unit(forms)
    # A name that plainly says "freezing" or "zenith" holds, so that a forgotten conversion is found and not hidden.
    plainly = [form for form in forms if mentions(reading.words, long_ones(form.words))]
    for form in [form for form in plainly or forms if stated in ("", form.unit)] or plainly:
        first_of_its_kind = next(other for other in forms if other.words == form.words)
        option = _in_form(reading, symbol, form, score, is_usual=bool(stated) or form is first_of_its_kind)
        # So does the text's own symbol for the elevation, since a sine for a cosine is the likelier there.
        if not (option.is_exotic and mentions(["zenith"], form.words) and reading.words == [symbol.name]):
            yield option
    # Comments go stale. But degrees handed to a sine are too common a slip to put down to that.
    if stated and stated not in (*reading.suffix, "deg", "rad") and not plainly:
        for form in (form for form in forms if not form.words and form.unit not in (stated, *RARE_UNITS)):
            yield Option(form.text, symbol.meaning.argument, score - 2.5, True, True, form.unit, overrules=stated)


def _as_word(reading: _Reading, symbol: Var, score: float, strings: Collection[str]) -> Iterator[Option]:
    """A polarisation, as a word or as a number that stands for one."""
    parameter, meaning = reading.parameter, symbol.meaning
    tested = [word for word in parameter.compared_with if isinstance(word, str)]
    worded = word_form(meaning, tested, strings)
    if worded and word_form(meaning, tested):
        yield Option(worded.text, meaning.argument, max(score, CERTAIN) + 0.5)
    elif score > 2 and parameter.kind is Kind.SWITCH:
        codes = [int(code) for code in parameter.compared_with if isinstance(code, float)]
        forms = list(coded_forms(meaning, codes, reading.words))
        score = CERTAIN if len(forms) == 1 else score  # its name then says which polarisation it turns on
        for place, form in enumerate(forms):
            yield Option(form.text, meaning.argument, score + 0.5 - 0.3 * place)
    elif score > 2 and type(parameter.default) not in (int, float) and worded:
        is_an_angle = parameter.used_as or "deg" in reading.suffix or mentions(reading.words, "tilt tau angle")
        yield Option(worded.text, meaning.argument, score + (-1.0 if is_an_angle else 0.5))


def _for_argument(reading: _Reading, name: str, symbols: Mapping[str, Var], strings: Collection[str]) -> list[Option]:
    symbol, parameter, others = symbols[name], reading.parameter, symbols.keys() - {name}
    meaning = symbol.meaning
    forms = argument_forms(name, meaning)
    by_name = reading.name_score(name, symbol, others)
    if meaning.axis:  # sampled data has too many layouts to guess at
        return [Option(name, name, by_name)] if reading.name == name else []
    if meaning.choices:
        return [Option(name, name, by_name)] if by_name >= CERTAIN else []
    score = max(by_name, reading.alias_score(name, symbol, others)) + reading.comment_score(name, symbol, forms)
    options = list(_as_word(reading, symbol, score, strings)) if meaning.naming.words else []
    other_units = {unit.unit for other in others for unit in usual_units(symbols[other].meaning.unit_text)}
    score += reading.unit_score({form.unit for form in forms}, other_units)
    if parameter.kind is Kind.NUMBER:
        options += _as_number(reading, symbol, forms, score)
    elif not isinstance(parameter.default, str | bool):  # its use may have been misread
        options += _as_number(reading, symbol, forms, score - 3)
    return options


def _for_steps(reading: _Reading, steps: Iterable[str]) -> Iterator[Option]:
    """An intermediate under its own name. With only its letter, as `k_rain` has, the values must bear it out."""
    for step in steps:
        if letters(step) == "".join(reading.stem).replace("alfa", "alpha"):
            yield Option(step, step, 5.0 if len(step) > 1 else 2.9)  # a letter yields to a comment
            continue
        words = STEP_WORDS.get(step) or step.partition("_")[0].lower()
        if mentions(reading.stem, words):
            yield Option(step, step, CERTAIN / 2 if mentions(reading.stem, long_ones(words)) else HINTED - 0.1)


def _choices(reading: _Reading) -> Iterator[Option]:
    """For a switch or a word. One that prints, plots or saves stays off."""
    parameter = reading.parameter
    texts = [repr(value) if isinstance(value, str) else f"{value:g}" for value in parameter.compared_with]
    if parameter.kind is Kind.WORD:
        texts = texts or ["''"]
    elif mentions(reading.words, _SIDE_EFFECTS):
        texts = ["0"]
    else:
        texts += ["1", "0"]
    for place, text in enumerate(dict.fromkeys(texts)):
        yield Option(text, "", -0.05 * place, basis=Basis.CHOICE)


def _foreign(names: Iterable[str], symbols: Collection[str]) -> list[str]:
    """Those that the method does not take, under that name or a longer one."""
    return [name for name in names if not any(other.endswith(name) for other in symbols)]


def _typical(reading: _Reading, symbols: Collection[str]) -> Iterator[Option]:
    """For a quantity that the method does not take, in each unit that it may have."""
    written = reading.suffix or units_in(reading.about)
    for name in _foreign(_TYPICAL, symbols):
        own = f"{name} {words_for(name)}"
        telling = set(reading.words) - {"h", "p"}  # which are more often a height and a percentage
        score = 2.0 * min(mentions(telling, own), 1) + min(mentions(reading.about[:3], long_ones(own)), 1)
        values = _TYPICAL[name] if score else {}
        if len(reading.name) == 1 and not reading.about:  # a bare letter is sooner any argument that is still free
            score = -0.5
        for place, unit in enumerate([unit for unit in values if unit in written] or values):
            yield Option(values[unit], "", score - 0.1 * place, basis=Basis.TYPICAL)


def _fixed_values(reading: _Reading, symbols: Collection[str]) -> Iterator[Option]:
    """What a parameter that is none of ours may be given."""
    parameter = reading.parameter
    if parameter.kind in (Kind.SWITCH, Kind.WORD):
        yield from _choices(reading)
        return
    yield from _typical(reading, symbols)
    if parameter.example is not None:
        yield Option(f"{parameter.example:.15g}", "", -2.0, basis=Basis.EXAMPLE)
    overhead = {"deg": "90", "rad": "pi/2"}  # where a slant path is a vertical one
    is_zenith = parameter.used_as and mentions(reading.words, "zenith zen")
    yield Option("0" if is_zenith else overhead.get(parameter.used_as, "1"), "", -3.0, basis=Basis.NEUTRAL)


def _is_another_quantity(reading: _Reading, symbols: Collection[str]) -> bool:
    """Whether its name plainly says what it is, and the method takes no such thing."""
    if type(reading.parameter.default) is int and mentions(reading.words, _COUNTS):
        return True
    foreign = _foreign([*_TYPICAL, "distance"], symbols)
    return any(mentions(reading.words, f"{name} {long_ones(words_for(name))}") for name in foreign)


def options_for(
    parameter: Parameter, symbols: Mapping[str, Var], steps: Collection[str], strings: Collection[str]
) -> list[Option]:
    """All that a parameter may be given, the likeliest first. `steps` name intermediates, which code may take too."""
    reading = _Reading(parameter)
    options = [option for name in symbols for option in _for_argument(reading, name, symbols, strings)]
    if _is_another_quantity(reading, symbols):
        options = [option for option in options if option.score >= HINTED]
    certain = {n for n, v in symbols.items() if reading.name_score(n, v, symbols.keys() - {n}) >= CERTAIN}
    if own := [option for option in options if option.argument in certain]:
        options = own
    elif parameter.is_required or type(parameter.default) in (int, float):
        options += _for_steps(reading, steps)
    if parameter.is_required:
        options += (o._replace(score=min(o.score, -3.0)) if own else o for o in _fixed_values(reading, symbols))
    elif not any(words_in(option.text) and option.score >= CERTAIN for option in options):
        # A plain polarisation is never left at its default, which might fit better and so hide two swapped words.
        options.append(Option(DEFAULT, "", 2.0))
        if parameter.default is None:  # which the code may not be able to do without
            options += (option._replace(score=option.score - 4) for option in _fixed_values(reading, symbols))
    return sorted(options, key=lambda option: -option.score)
