"""Columns that were meant to be an argument, and would otherwise give way to a default, a model or a map."""

import re
from collections.abc import Collection, Mapping

from ...errors import InputError, shorten
from ...notation.naming import is_misspelt, letters
from ...notation.symbols import Meaning
from ...notation.units import parse_unit
from ..inputs.conversion import check_datum, fits, read_label, split_datum
from ..inputs.typed import read_word
from .columns import HeadingError, Unread
from .companions import LABEL_WORDS
from .names import Vocabulary, bare_name, splits, unit_label, words_of


def _is_only_text(other: Unread, meaning: Meaning | None) -> bool:
    """Whether its cells show that it is not the argument, as `S X` under `frequency_bands` does."""
    if meaning is None or meaning.choices or meaning.flag or meaning.naming.words:
        return False
    return bool(other.cells) and not re.search(r"\d", "".join(other.cells))


def refuse_misnamed(other: Unread, absent: Mapping[str, str], meanings: Mapping[str, Meaning]) -> None:
    """Stop at a heading that is all but an argument's name. `absent` maps the arguments left out to their symbols."""
    words = words_of(other.heading)
    written = "_".join(words)
    for name, symbol in absent.items():
        if _is_only_text(other, meanings.get(name)):
            continue
        is_symbol = letters(symbol) == letters(written)
        is_shuffled = sorted(words) == sorted(name.split("_"))
        if is_symbol or is_shuffled or is_misspelt(written, name) or f"_{name}_" in f"_{written}_":
            raise HeadingError(other.index, f"if this is {name}, call it that; if not, give it another name")


def is_unit(label: str) -> bool:
    try:
        parse_unit(label)
    except InputError:
        return False
    return bool(label)


def refuse_mislabelled(other: Unread, absent: Mapping[str, Meaning], spoken_for: Collection[str]) -> None:
    """Stop at a name of an argument that was left out, under a unit or a datum that cannot be read.

    A true unit of another kind is no fault: it shows that the column is something else. `spoken_for` are the names
    of the arguments that are there: beside a station's height, a `height AGL` is the mast's and not the rain's.
    """
    heading, datum = split_datum(other.heading)
    if letters(bare_name(heading)) in spoken_for:
        return
    unit, datum_below = split_datum(other.unit)
    label = unit_label(heading) or unit
    named = Vocabulary(absent).named_by(splits(heading))
    for match in named:
        meaning = absent[match.name]
        try:
            if (stated := datum or datum_below) and meaning.naming.datums:
                check_datum(stated, meaning)
            if label and match.label in (label, "") and not meaning.choices and not is_unit(label):
                read_label(label, meaning)
        except InputError as error:
            raise HeadingError(other.index, f"{error}. If it is not {match.name}, give it another name") from None


def resemblance(other: Unread, absent: Mapping[str, Meaning], spoken_for: Collection[str]) -> str:
    """A warning if the column may be an argument that was left out, as `GPS altitude [m]` may; or an empty string."""
    heading, _ = split_datum(other.heading)
    words = set(words_of(bare_name(heading))) | set(words_of(unit_label(heading)))
    labels = [label for label in (*(split.label for split in splits(heading)), other.unit) if label]
    if words <= LABEL_WORDS and words:
        return ""
    words -= set(spoken_for)
    meant = []
    for name, meaning in absent.items():
        aliases = {letters(alias) for alias in meaning.naming.aliases if len(alias) > 2}
        has_alias = any(word.removeprefix("log") in aliases for word in words)
        has_other_unit = any(map(is_unit, labels[:1])) and not any(fits(label, meaning) for label in labels)
        has_its_words = bool(other.cells) and all(read_word(meaning, cell) for cell in other.cells)
        is_its_letter = bool(meaning.naming.datums) and bare_name(heading).lower() in ("h", "z")
        is_named_so = (has_alias or is_its_letter) and not _is_only_text(other, meaning)
        if (is_named_so and not has_other_unit and not meaning.axis) or has_its_words:
            meant.append(name)
    if not meant:
        return ""
    return f"The column {shorten(other.heading, 40)} is not read. If it is {' or '.join(meant)}, call it that."


def hinted(other: Unread, known: Mapping[str, Meaning]) -> str:
    """A warning if the column may bear on an argument under a name of its own, as `mask` does on the elevation."""
    words = set(words_of(other.heading))
    for name, meaning in known.items():
        hints = [set(hint.split()) for hint in meaning.naming.hints.split(", ") if hint]
        if any(hint <= words for hint in hints) and not _is_only_text(other, meaning):
            return f"The column {shorten(other.heading, 40)} is not read. If it should count, give it as {name}."
    return ""
