"""Columns that could change what another means, and that we cannot read: minutes, scales, flags and conventions.

Each check looks at one column that is read and one that is not. Where the second plainly speaks of the first, the run
stops. Where it may be no more than a label, as a `region` with `South` in it is, the check returns a warning.
"""

import re
from collections.abc import Mapping, Sequence

from ...errors import shorten
from ...notation.naming import letters
from ..inputs.conversion import COMPASS, split_datum
from .columns import Column, Unread, plain_number, plain_numbers
from .companions import LABEL_WORDS, OR_A_LABEL, SIDE_WORDS, SIDE_WORDS_AFTER_NAME, UNIT_WORDS, Pair, side_of
from .names import Vocabulary

_PART_WORDS = {"min", "mins", "minute", "minutes", "arcmin", "sec", "secs", "second", "seconds", "arcsec"}
_PART_WORDS_AFTER_NAME = _PART_WORDS | {"m", "s", "mm", "ss"}
_SCALE_WORDS = {"scale", "multiplier", "exponent", "sign"}
_SCALE_WORDS_AFTER_NAME = _SCALE_WORDS | {"factor", "exp", "offset"}
_FORMAT_OF_MINUTES = re.compile(r"(?i)d{2,3}[ .]?mm[.ms]*|nmea|dms|ddm")
_TRUE, _FALSE = {"true", "yes", "y", "x", "1"}, {"false", "no", "n", "0"}
# A cell that names the negative hemisphere, in the languages of most site lists.
_NEGATIVE_SIDES = {
    "S": re.compile(r"(?i)(positive )?(south(ern)?|sur|s[uü]d|sul|zuid)( hemisphere|[ -]positive)?"),
    "W": re.compile(r"(?i)(positive )?(west(ern)?|oeste|ouest|ovest)( hemisphere|[ -]positive)?|\+W|W\+"),
}


def _is_flag_set(other: Unread) -> bool:
    """Whether the column says yes or no, and yes in some row."""
    answers = {cell.lower() for cell in other.cells}
    return answers <= _TRUE | _FALSE and not answers.isdisjoint(_TRUE)


def _refuse_minutes(pair: Pair, degrees: Sequence[float]) -> None:
    parts = plain_numbers(pair.other.cells)
    are_whole = bool(degrees) and all(number.is_integer() for number in degrees)
    are_minutes = bool(parts) and all(0 <= number < 60 for number in parts)
    is_headed_so = not pair.words or pair.says_only(_PART_WORDS_AFTER_NAME) or pair.other.heading.strip() in ("′", "″")
    if pair.qualifies(_PART_WORDS_AFTER_NAME) or (pair.is_next and are_whole and are_minutes and is_headed_so):
        raise pair.refuse("a coordinate must be whole in one cell, as in 33°55'12\"S")
    if degrees and not pair.words & LABEL_WORDS and any(map(_FORMAT_OF_MINUTES.fullmatch, pair.other.cells)):
        raise pair.refuse(f"if {pair.argument} has minutes, write it as 33°55.2'S; {OR_A_LABEL}")


def _question_side(pair: Pair, degrees: Sequence[float]) -> str:
    """A hemisphere that could not be read matters only where it would turn an unsigned number round."""
    is_label = pair.is_radio_band or pair.words & LABEL_WORDS
    if pair.column.side_index is not None or is_label or not degrees or min(degrees) < 0:
        return ""
    cells, own = pair.other.cells, pair.column.meaning.naming.hemispheres
    _, negative = tuple(own)
    is_headed_so = bool(pair.words & SIDE_WORDS) or pair.qualifies(SIDE_WORDS_AFTER_NAME)
    are_letters = all(re.fullmatch(r"[NSEW][ ,/]*[NSEW]?", cell) for cell in cells)
    has_word = any(map(_NEGATIVE_SIDES[negative].fullmatch, cells))
    has_letter = are_letters and negative in "".join(cells)
    is_close = abs(pair.other.index - pair.column.index) <= 2  # as in lat, lon, and then a letter for each
    is_plain = (
        (has_letter and (is_close or is_headed_so or not pair.words))
        or (is_headed_so and (has_word or (not are_letters and not all(map(side_of, cells)))))
        or (has_word and (not pair.words or pair.qualifies({"convention", "positive"})))
        or (any(word.startswith(COMPASS[negative]) for word in pair.words) and _is_flag_set(pair.other))
        or (pair.is_next and negative == "W" and set(cells) in ({"O"}, {"O", "E"}))  # Ost, or Oeste
    )
    remedy = f"call it `{pair.argument} hemisphere`, with {' or '.join(own)} in each cell; {OR_A_LABEL}"
    if is_plain:
        raise pair.refuse(f"if this is the hemisphere of {pair.argument}, {remedy}")
    return f"If it is the hemisphere of {pair.argument}, {remedy}." if has_word or has_letter else ""


def _refuse_scale_or_unit(pair: Pair) -> None:
    has_figures = any(re.search(r"[-+\d]", cell) for cell in pair.other.cells)
    is_bare_scale = pair.is_next and has_figures and bool(pair.words) and pair.words <= _SCALE_WORDS
    if is_bare_scale or pair.qualifies(_SCALE_WORDS_AFTER_NAME):
        raise pair.refuse(f"if this changes {pair.argument}, put it into that column's numbers; {OR_A_LABEL}")
    if pair.says_only(UNIT_WORDS) and (unit := pair.contradicts_unit()):
        raise pair.refuse(f"if {unit} is the unit of {pair.argument}, put it in that heading; {OR_A_LABEL}")


def _refuse_flag_of_datum(pair: Pair) -> None:
    """As a column `AGL` of yes and no is."""
    _, datum = split_datum(pair.other.heading)
    if datum and _is_flag_set(pair.other):
        is_in_all_rows = {cell.lower() for cell in pair.other.cells} <= _TRUE
        if not is_in_all_rows or pair.column.meaning.naming.datums != (datum,):
            remedy = f"give all of {pair.argument} above one level, and name that in its heading, as in `[m a.s.l.]`"
            raise pair.refuse(f"it says which heights are above {datum.value}; {remedy}")


def _question_percentage(pair: Pair, sample: Sequence[Sequence[str]]) -> str:
    """Beside a percentage of time: a period that is not the year, or an availability that disagrees."""
    other, column = pair.other, pair.column
    is_flagged = {"worst", "month"} <= pair.words and _is_flag_set(other)
    if is_flagged or ("worstmonth" in map(letters, other.cells) and not pair.words & LABEL_WORDS):
        raise pair.refuse(f"it says worst month, but that does not change how {pair.argument} is taken; {OR_A_LABEL}")
    matches = Vocabulary({pair.argument: column.meaning}).readings(other.heading, other.unit)
    if column.is_complement or not any(match.is_complement for match in matches):
        return ""
    for own, beside in zip(
        map(plain_number, sample[column.index]), map(plain_number, sample[other.index]), strict=True
    ):
        if own is not None and beside is not None and abs(own + beside - 100) > own / 10:
            return f"It is not 100 % less {pair.argument}, which is the one used."
    return ""


def _question(pair: Pair, sample: Sequence[Sequence[str]]) -> str:
    naming = pair.column.meaning.naming
    _refuse_scale_or_unit(pair)
    if naming.hemispheres:
        degrees = plain_numbers(sample[pair.column.index])
        _refuse_minutes(pair, degrees)
        return _question_side(pair, degrees)
    if naming.datums:
        _refuse_flag_of_datum(pair)
    if naming.complement:
        return _question_percentage(pair, sample)
    if naming.exceeded_for and "integration" in pair.words:
        return f"{pair.argument} is taken as measured over one minute."
    return ""


def question(
    other: Unread, columns: Mapping[str, Column], header: Sequence[str], sample: Sequence[Sequence[str]]
) -> list[str]:
    """Stop if an unread column changes what one of the `columns` means. Return a warning for each that it may."""
    doubts = (_question(Pair(column, header, other), sample) for column in columns.values())
    return [f"The column {shorten(other.heading, 40)} is not read. {doubt}" for doubt in doubts if doubt]
