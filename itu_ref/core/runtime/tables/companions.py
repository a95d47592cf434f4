"""Columns that are read with another, because they give its hemisphere, its unit or its datum.

The rule is that no such column is passed over. It is read here where that takes no guess; `qualifiers` has the rest.
Headings alone do not show these columns, for many have none, so the cells of the first rows are looked at too.
"""

from collections.abc import Mapping, Sequence

from ...notation.naming import Datum, letters
from ..inputs.conversion import COMPASS, fits, read_label, split_datum
from .columns import Column, HeadingError, Unread, plain_numbers
from .names import bare_name, words_of

SIDE_WORDS = {"hem", "hemi", "hemis", "hemisphere", "ns", "ew", "nors", "eorw"}
SIDE_WORDS_AFTER_NAME = SIDE_WORDS | {"dir", "direction", "ref", "side", "indicator", "h"}
UNIT_WORDS = {"unit", "units", "uom"}
_DATUM_WORDS = {"datum", "ref", "reference", "mode", "type"}
LABEL_WORDS = {"site", "station", "name", "id", "label", "note", "notes", "remark", "remarks", "comment"}
_BARE_DATUMS = {"sea": Datum.SEA, "sealevel": Datum.SEA, "geoid": Datum.SEA, "absolute": Datum.SEA,
                "ground": Datum.GROUND, "relativetoground": Datum.GROUND, "terrain": Datum.GROUND}  # fmt: skip
OR_A_LABEL = "if it is only a label, call it `note`"


def side_of(cell: str) -> str:
    """The letter of the hemisphere that a cell names, or an empty string."""
    text = cell.strip(" °º.'").lower()
    return next((letter for letter, word in COMPASS.items() if text in (letter.lower(), word)), "")


def _words(other: Unread) -> list[str]:
    """Its heading's words, without the number that tells two of one name apart, as in `dir.1`."""
    words = [word for word in words_of(other.heading) if not word.isdigit()]
    if words == ["unnamed"]:  # pandas' heading for a column that has none
        return []
    if "".join(words) in SIDE_WORDS:  # N/S
        return ["".join(words)]
    return words


class Pair:
    """A column that is read, and one that is not."""

    def __init__(self, column: Column, header: Sequence[str], other: Unread) -> None:
        self.column, self.other, self.argument = column, other, column.meaning.argument
        self.words = set(_words(other))
        self.is_next = other.index == max([column.index, *column.companions]) + 1
        self.is_radio_band = not self.words.isdisjoint({"band", "bands"})  # in which S is not south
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
        if not own or self.column.side_index is not None or self.is_radio_band:
            return False
        if self.qualifies(SIDE_WORDS_AFTER_NAME) and not plain_numbers(self.other.cells):
            return bool(self.other.cells)
        sides = [side_of(cell) for cell in self.other.cells]
        count = sum(side in tuple(own) for side in sides)
        # A stray cell becomes a bad row. But a column of Y and N is no hemisphere, and would change nothing as one.
        if not count or (count < len(sides) and (own[1] not in sides or 2 * count < len(sides))):
            return False
        if self.words & SIDE_WORDS:
            return True
        are_letters = all(len(cell.strip(" °º.'")) == 1 for cell in self.other.cells)
        if self.is_next:
            return are_letters or not self.words or self.says_only(SIDE_WORDS_AFTER_NAME)
        return self.is_before and are_letters and not self.words & LABEL_WORDS

    def holds_units(self) -> bool:
        """Whether the other column gives each number's unit."""
        column, cells = self.column, self.other.cells
        if column.unit_index is not None or column.meaning.choices or not cells or plain_numbers(cells):
            return False
        if self.qualifies(UNIT_WORDS):
            return True
        is_unit = [fits(cell, column.meaning) for cell in cells if cell.strip("-–")]
        if self.is_next and self.says_only(UNIT_WORDS):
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
        if not self.column.meaning.naming.datums or self.words & LABEL_WORDS:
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


def _refuse_shared_unit(owner: Pair, pairs: Sequence[Pair]) -> None:
    """After `lat` and `lon`, a bare `unit` may be that of both."""
    if owner.qualifies(UNIT_WORDS):
        return
    for pair in pairs:
        is_bare = pair.column.is_unit_assumed and pair.column.unit_index is None
        if pair is not owner and is_bare and (unit := pair.contradicts_unit()):
            raise pair.refuse(f"{unit} may be the unit of {pair.argument} too; put the units in the headings")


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
            _refuse_shared_unit(pair, pairs)
            return pair.column._replace(unit_index=other.index)
    if owner := _owner_of_datums(pairs):
        return _with_datum(owner)
    return None
