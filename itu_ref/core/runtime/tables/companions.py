"""Columns that say how another is to be read: its hemisphere, its unit, its datum, its minutes or its scale.

The rule is that no such column is passed over. It is read where that takes no guess, and otherwise it stops the run.
Headings alone do not show these columns, for many have none, so the cells of the first rows are looked at too.
"""

import re
from collections.abc import Mapping, Sequence

from ...notation.naming import Datum, letters
from ..inputs.conversion import COMPASS, fits, read_label, split_datum
from .columns import Column, HeadingError, Unread, plain_numbers
from .names import bare_name, words_of

_SIDE_WORDS = {"hem", "hemi", "hemis", "hemisphere", "ns", "ew", "nors", "eorw"}
_SIDE_WORDS_AFTER_NAME = _SIDE_WORDS | {"dir", "direction", "ref", "side", "indicator", "h"}
_UNIT_WORDS = {"unit", "units", "uom"}
_DATUM_WORDS = {"datum", "ref", "reference", "mode", "type"}
_PART_WORDS = {"min", "mins", "minute", "minutes", "arcmin", "sec", "secs", "second", "seconds", "arcsec"}
_PART_WORDS_AFTER_NAME = _PART_WORDS | {"m", "s", "mm", "ss"}
_SCALE_WORDS = {"scale", "multiplier", "exponent", "sign"}
_SCALE_WORDS_AFTER_NAME = _SCALE_WORDS | {"factor", "exp", "offset"}
_LABEL_WORDS = {"site", "station", "name", "id", "label", "note", "notes", "remark", "remarks", "comment"}
_BARE_DATUMS = {"sea": Datum.SEA, "sealevel": Datum.SEA, "geoid": Datum.SEA, "absolute": Datum.SEA,
                "ground": Datum.GROUND, "relativetoground": Datum.GROUND, "terrain": Datum.GROUND}  # fmt: skip
_OR_A_LABEL = "if it is only a label, call it `note`"


def side_of(cell: str) -> str:
    """The letter of the hemisphere that a cell names, or an empty string."""
    text = cell.strip(" °º.'").lower()
    return next((letter for letter, word in COMPASS.items() if text in (letter.lower(), word)), "")


def _words(other: Unread) -> list[str]:
    """Its heading's words, without the number that tells two of one name apart, as in `dir.1`."""
    words = [word for word in words_of(other.heading) if not word.isdigit()]
    if words == ["unnamed"]:  # pandas' heading for a column that has none
        return []
    if "".join(words) in _SIDE_WORDS:  # N/S
        return ["".join(words)]
    return words


class Pair:
    """A column that is read, and one that is not."""

    def __init__(self, column: Column, header: Sequence[str], other: Unread) -> None:
        self.column, self.other, self.argument = column, other, column.meaning.argument
        self.words = set(_words(other))
        self.is_next = other.index == max([column.index, *column.companions]) + 1
        self.is_before = other.index == column.index - 1
        names = [self.argument, bare_name(header[column.index]), *column.meaning.naming.aliases]
        self._names = {letters(name) for name in names}

    def qualifies(self, words: set[str]) -> bool:
        """Whether the other heading is a name of the argument with one of these words, as `lat_dir` is."""
        text = "".join(_words(self.other))
        return any(text in (name + word, word + name, f"{word}of{name}") for name in self._names for word in words)

    def says_only(self, words: set[str]) -> bool:
        return bool(self.words) and self.words <= words | {"indicator", "factor", "of", "measure"}

    def refuse(self, message: str) -> HeadingError:
        return HeadingError(self.other.index, message)

    def holds_sides(self) -> bool:
        """Whether the other column plainly gives each coordinate's hemisphere."""
        own = self.column.meaning.naming.hemispheres
        if not own or self.column.side_index is not None:
            return False
        if self.qualifies(_SIDE_WORDS_AFTER_NAME) and not plain_numbers(self.other.cells):
            return bool(self.other.cells)
        sides = [side_of(cell) for cell in self.other.cells]
        count = sum(side in tuple(own) for side in sides)
        # A stray cell becomes a bad row. But a column of Y and N is no hemisphere, and would change nothing as one.
        if not count or (count < len(sides) and (own[1] not in sides or 2 * count < len(sides))):
            return False
        if self.words & _SIDE_WORDS:
            return True
        are_letters = all(len(cell.strip(" °º.'")) == 1 for cell in self.other.cells)
        if self.is_next:
            return are_letters or not self.words or self.says_only(_SIDE_WORDS_AFTER_NAME)
        return self.is_before and are_letters and not self.words & _LABEL_WORDS

    def holds_units(self) -> bool:
        """Whether the other column gives each number's unit."""
        column, cells = self.column, self.other.cells
        if column.unit_index is not None or column.meaning.choices or not cells or plain_numbers(cells):
            return False
        if self.qualifies(_UNIT_WORDS):
            return True
        is_unit = [fits(cell, column.meaning) for cell in cells if cell.strip("-–")]
        if self.is_next and self.says_only(_UNIT_WORDS):
            return any(is_unit)
        return self.is_next and not self.words and bool(is_unit) and all(is_unit)

    def contradicts_unit(self) -> str:
        """The first cell of the other column that is a unit of the argument, but not that of its heading."""
        column = self.column
        if column.to_raw is None or column.meaning.choices:
            return ""
        units = (cell for cell in self.other.cells if not plain_numbers([cell]) and fits(cell, column.meaning))
        return next((cell for cell in units if read_label(cell, column.meaning) != column.to_raw), "")

    def datums(self) -> set[Datum]:
        """What the other column says that the heights are above."""
        if not self.column.meaning.naming.datums or self.words & _LABEL_WORDS:
            return set()
        is_about_height = self.qualifies(_DATUM_WORDS) or "vertical" in self.words
        found = set()
        for cell in self.other.cells:
            rest, datum = split_datum(cell)
            if letters(cell) == "wgs84" and not is_about_height:  # in a site list, that is the coordinates' datum
                continue
            if datum and (not rest or fits(rest, self.column.meaning)):
                found.add(datum)
            elif letters(cell) in _BARE_DATUMS and (is_about_height or self.words & {"datum", "reference", "above"}):
                found.add(_BARE_DATUMS[letters(cell)])
        return found


def _with_datum(pair: Pair) -> Column:
    column, stated = pair.column, pair.datums()
    if column.datum:
        stated.add(column.datum)
    if len(stated) > 1 or not stated <= set(column.meaning.naming.datums):
        found = " and ".join(sorted(datum.value for datum in stated))
        allowed = " or ".join(datum.value for datum in column.meaning.naming.datums)
        raise pair.refuse(f"it has heights above {found}, but {pair.argument} must be above {allowed} in all rows")
    return column._replace(datum=stated.pop())


def _owner_of_datums(pairs: Sequence[Pair]) -> Pair | None:
    """The height that a column of datums is about: the one it names, or else the nearest."""
    heights = [pair for pair in pairs if pair.datums()]
    named = [pair for pair in heights if pair.qualifies(_DATUM_WORDS) or pair.is_next]
    return min(named or heights, key=lambda pair: abs(pair.other.index - pair.column.index), default=None)


def attach(other: Unread, columns: Mapping[str, Column], header: Sequence[str]) -> Column | None:
    """The column that `other` is to be read with, changed so as to read it. None if there is none."""
    pairs = [Pair(column, header, other) for column in columns.values()]
    pairs.sort(key=lambda pair: not pair.is_next)  # of two latitudes, a hemisphere goes with the one that it follows
    for pair in pairs:
        if pair.holds_sides():
            return pair.column._replace(side_index=other.index)
    for pair in pairs:
        if pair.holds_units():
            if not pair.column.is_unit_assumed and (unit := pair.contradicts_unit()):
                raise pair.refuse(f"it gives {pair.argument} in {unit}, which is not the unit of its heading; keep one")
            return pair.column._replace(unit_index=other.index)
    if owner := _owner_of_datums(pairs):
        return _with_datum(owner)
    return None


def _refuse_beside_coordinate(pair: Pair, cells: Sequence[str]) -> None:
    """`cells` are the coordinate's own."""
    other, negative = pair.other, pair.column.meaning.naming.hemispheres[1]
    degrees, parts = plain_numbers(cells), plain_numbers(other.cells)
    are_whole = bool(degrees) and all(number.is_integer() for number in degrees)
    are_minutes = bool(parts) and all(0 <= number < 60 for number in parts)
    is_headed_so = not pair.words or pair.says_only(_PART_WORDS_AFTER_NAME) or other.heading.strip() in ("′", "″")
    if pair.qualifies(_PART_WORDS_AFTER_NAME) or (pair.is_next and are_whole and are_minutes and is_headed_so):
        raise pair.refuse("a coordinate must be whole in one cell, as in 33°55'12\"S")
    # A hemisphere that could not be attached matters only where it would turn an unsigned number round.
    if pair.column.side_index is not None or pair.words & _LABEL_WORDS or not degrees or min(degrees) < 0:
        return
    sides = [re.findall(r"(?i)north|south|east|west|[NSEW]|\w", cell) for cell in other.cells]
    is_compass = all(side_of(word) for words in sides for word in words)
    is_headed_so = bool(pair.words & _SIDE_WORDS) or pair.qualifies(_SIDE_WORDS_AFTER_NAME)
    has_negative = any(side_of(word) == negative for words in sides for word in words)
    is_foreign = pair.is_next and negative == "W" and set(other.cells) in ({"O"}, {"O", "E"})  # Ost, or Oeste
    if (is_compass and has_negative) or is_foreign or (is_headed_so and other.cells and not is_compass):
        remedy = f"call it `{pair.argument} hemisphere`, with {' or '.join(pair.column.meaning.naming.hemispheres)}"
        raise pair.refuse(f"if this is the hemisphere of {pair.argument}, {remedy} in each cell; {_OR_A_LABEL}")


def refuse_qualifier(
    other: Unread, columns: Mapping[str, Column], header: Sequence[str], sample: Sequence[Sequence[str]]
) -> None:
    """Stop at a column that `attach` could not read, if it may change what another means."""
    for column in columns.values():
        pair, naming = Pair(column, header, other), column.meaning.naming
        if naming.hemispheres:
            _refuse_beside_coordinate(pair, sample[column.index])
        if pair.qualifies(_SCALE_WORDS_AFTER_NAME) or (
            pair.is_next and pair.words & _SCALE_WORDS == pair.words != set()
        ):
            raise pair.refuse(f"if this changes {pair.argument}, put it into that column's numbers; {_OR_A_LABEL}")
        if pair.says_only(_UNIT_WORDS) and (unit := pair.contradicts_unit()):
            raise pair.refuse(f"if {unit} is the unit of {pair.argument}, put it in that heading; {_OR_A_LABEL}")
        is_worst_month = any(letters(cell) == "worstmonth" for cell in other.cells)
        if naming.complement and is_worst_month and not pair.words & _LABEL_WORDS:
            raise pair.refuse(
                f"it says worst month, but that does not change how {pair.argument} is taken; {_OR_A_LABEL}"
            )
