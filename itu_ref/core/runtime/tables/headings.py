"""Match the headings that people write to the names of arguments."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...errors import InputError, shorten
from ...notation.naming import is_misspelt, letters
from ...notation.symbols import Meaning
from ..inputs.conversion import IDENTITY, Conversion, fits, read_label

_LONGEST = 200
_BREAK = re.compile(r"[\s_,/.-]+|(?<=[a-z])(?=[A-Z])|(?<=\w)(?=[%°])")
_COMPASS_FIRST = re.compile(r"(?i)(north|south|east|west)[ _](.*)")
_ANGLE = "(?:lat|lon|long|latitude|longitude)"
_PART_OF_ANGLE = re.compile(
    rf"{_ANGLE}?(?:hem|hemi|hemisphere|n/?s|e/?w)|{_ANGLE}(?:m|s|min(?:utes)?|sec(?:onds)?|dir|ref)"
)


class HeadingError(InputError):
    """The caller adds where the column is."""

    def __init__(self, index: int, message: str) -> None:
        super().__init__(message)
        self.index = index


class Match(NamedTuple):
    name: str
    label: str  # of its unit, or empty
    is_alias: bool = False
    is_loose: bool = False  # not simply `name [unit]`


class Column(NamedTuple):
    index: int  # type: ignore[assignment]
    meaning: Meaning
    to_raw: Conversion | None  # None if only the cells can give the unit


def fold(name: str) -> str:
    return re.sub(r"[\s_-]+", "_", name.strip(" \t\ufeff\u200b\xa0#'\"")).lower()


def _bracketed(heading: str) -> Iterator[tuple[str, str]]:
    """The ways to take a heading as a name, and a unit in brackets."""
    yield heading[:_LONGEST], ""
    for pattern in (r"(.*?)\s*\[(.*)\]", r"(.*\S)\s+\((.*)\)", r"(.*?)\((.*)\)"):
        if len(heading) < _LONGEST and (match := re.fullmatch(pattern, heading.strip(), re.S)):
            yield match[1], match[2]


def _suffixed(heading: str) -> Iterator[tuple[str, str]]:
    """The ways to take its end as a unit, as in `rain_rate_mm_h` or `frequency in GHz`."""
    text = heading[:_LONGEST].strip()
    if compass := _COMPASS_FIRST.match(text):
        yield list(_bracketed(compass[2]))[-1][0], compass[1]
    for gap in list(_BREAK.finditer(text))[::-1]:
        name, rest = text[: gap.start()], re.sub(r"^in[ _]", "", text[gap.end() :])
        if name and not rest.isdigit():
            yield from ((name, rest.replace("_", mark)) for mark in (" ", "/"))


def bare_name(heading: str) -> str:
    """Without a unit in brackets."""
    return next((name for name, unit in _bracketed(heading) if unit), heading).strip()


def unit_label(heading: str) -> str:
    return next((unit for _, unit in _bracketed(heading) if unit), "")


class Vocabulary:
    """The names that a table's columns may have."""

    def __init__(self, known: Mapping[str, Meaning]) -> None:
        self.known = known
        self._names: dict[str, list[tuple[str, bool]]] = defaultdict(list)
        for name, meaning in known.items():
            self._names[letters(name)].append((name, False))
            for alias in dict.fromkeys(map(letters, meaning.naming.aliases)):
                self._names[alias].append((name, True))

    def matches(self, heading: str, below: str = "") -> list[Match]:
        """What a heading may mean, best first. `below` is its unit in a second row."""
        found = [
            Match(name, label, is_alias, is_alias or loose)
            for loose, readings in ((False, _bracketed(heading)), (True, _suffixed(heading)))
            for written, label in readings
            for name, is_alias in self._names.get(letters(written), ())
            if self._is_written(name, written, is_alias)
        ]
        fitting = [m for m in found if self._fits(m, m.label or below)]
        # A true name with a unit of the wrong kind is kept, so that the error can say so.
        return sorted(fitting, key=lambda match: match.is_alias) or [m for m in found if not m.is_loose]

    def _is_written(self, name: str, written: str, is_alias: bool) -> bool:
        if is_alias:
            return self.known[name].naming.answers_to(written)
        return written.strip() == name or written.strip() not in self.known

    def _fits(self, match: Match, label: str) -> bool:
        meaning = self.known[match.name]
        if meaning.choices or not label.strip(" -–") or _lists_words(label, meaning):
            return not (meaning.choices and match.label and match.is_loose)
        return fits(label, meaning)

    def score(self, cells: Sequence[str]) -> int:
        """How much a row looks like the header."""
        best = (found[0] for cell in cells if cell and not cell[0].isdigit() and (found := self.matches(cell)))
        return sum({match.name: 1 if match.is_loose else 2 for match in best}.values())


def _lists_words(label: str, meaning: Meaning) -> bool:
    """As in `polarisation (H/V)`."""
    words = {word.lower() for _, names in meaning.naming.words for word in names.split(", ")}
    listed = set(re.findall(r"\w+", label.lower())) - {"or"}
    return len(listed) > 1 and listed <= words


class Headings:
    """A table's headings, and what each has been taken for. `notes` are for the user."""

    def __init__(self, header: Sequence[str], units: Sequence[str] = ()) -> None:
        self.header = header
        self.units = [unit.strip().strip("-–") and unit.strip() for unit in (*units, *[""] * len(header))]
        self.columns: dict[str, Column] = {}
        self.notes: list[str] = []
        self._aside: set[int] = set()

    def set_aside(self, index: int) -> None:
        """The caller reads this column in its own way."""
        self._aside.add(index)

    def unread(self) -> dict[int, str]:
        taken = {column.index for column in self.columns.values()} | self._aside
        return {index: heading for index, heading in enumerate(self.header) if index not in taken}

    def use(self, known: Mapping[str, Meaning], given: Collection[str] = ()) -> list[str]:
        """Take the columns with these names, and return those that the table has. Some are `given` elsewhere."""
        vocabulary = Vocabulary(known)
        found = {i: m for i, heading in self.unread().items() if (m := vocabulary.matches(heading, self.units[i]))}
        # A column with an argument's own name has the first claim to it.
        named = {matches[0].name for matches in found.values() if not matches[0].is_alias} | set(given)
        for index, matches in found.items():
            meant = list(dict.fromkeys(match.name for match in matches))
            others = [name for name in meant if name not in named]
            if matches[0].is_alias and not others or self._has_twin(index, meant[0]):
                continue
            if matches[0].is_alias and len(meant) > 1:
                raise HeadingError(index, f"it could be {' or '.join(meant)}; call it one of them, or something else")
            has_unit = matches[0].label or self.units[index]
            self._take(
                index,
                matches[0],
                known[meant[0]],
                [name for name in others if has_unit and name != meant[0] and not known[name].axis],
            )
        return [name for name in known if name in self.columns]

    def _has_twin(self, index: int, name: str) -> bool:
        """As `P` has in `p`: a symbol's letter case is its meaning."""
        written = [{text.strip() for text, _ in _bracketed(heading)} for heading in self.header]
        return len(name) < 3 and name not in written[index] and any(name in texts for texts in written)

    def _take(self, index: int, match: Match, meaning: Meaning, others: Sequence[str]) -> None:
        if match.name in self.columns:
            raise HeadingError(index, f"column {self.columns[match.name].index + 1} is {match.name} too")
        labels = [text for text in (match.label, self.units[index]) if text.strip(" -–") and not meaning.choices]
        labels = [label for label in labels if not _lists_words(label, meaning)]
        try:
            conversions = {read_label(label, meaning) for label in labels}
        except InputError as error:
            raise HeadingError(index, str(error)) from None
        if len(conversions) > 1:
            raise HeadingError(index, f"the unit {shorten(labels[1])} is not that of the header")
        to_raw = conversions.pop() if conversions else None
        assumed = not to_raw and bool(meaning.naming.hemispheres)  # nobody heads radians with a bare `lat`
        self.columns[match.name] = Column(index, meaning, IDENTITY if assumed else to_raw)
        scaled = bool(labels) and bool(re.match(r"[x×*]|1[^/ ]|[02-9]", labels[0].strip("[( ")))
        if match.is_loose or others or assumed or scaled or (to_raw and to_raw.side):
            unit = f" in {labels[0]}" if labels else " in degrees" * assumed
            other = f", and not as {' or '.join(others)}" if others else ""
            self.notes.append(f"{shorten(self.header[index], 40)} is read as {match.name}{unit}{other}.")

    def refuse_near_misses(self, absent: Mapping[str, str]) -> None:
        """A column must not go unread, with a default or a map in its place, if it was plainly meant to count.

        `absent` maps the arguments that were left out to their symbols.
        """
        has_coordinate = any(column.meaning.naming.hemispheres for column in self.columns.values())
        for index, heading in self.unread().items():
            written = fold(re.split(r"[(\[]", heading[:_LONGEST])[0])
            if written in ("edition", "reading"):
                remedy = f"pass --{written}, and remove or rename this column"
                raise HeadingError(index, f"one {written} holds for all the rows: {remedy}")
            if has_coordinate and _PART_OF_ANGLE.fullmatch(letters(written)):
                raise HeadingError(index, "a coordinate must be whole in one cell, as in 33°55'12\"S")
            for name, symbol in absent.items():
                is_symbol = letters(symbol) == letters(written)
                is_shuffled = sorted(map(letters, _BREAK.split(written))) == sorted(name.split("_"))
                if is_symbol or is_shuffled or is_misspelt(written, name) or f"_{name}_" in f"_{written}_":
                    raise HeadingError(index, f"if this is {name}, call it that; if not, give it another name")

    def unread_note(self) -> list[str]:
        listed = [shorten(heading, 40) if heading else f"column {i + 1}" for i, heading in self.unread().items()]
        more = f" and {len(listed) - 30} more" if len(listed) > 30 else ""
        return [f"These columns are not read: {', '.join(listed[:30])}{more}."] if listed else []


def result_heading(meaning: Meaning, name: str = "result", unit: str = "") -> str:
    return name if meaning.flag else f"{name} [{unit or meaning.unit_text}]"
