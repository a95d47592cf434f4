"""What one heading may mean.

A heading is split into a name and a label for its unit in every way that people write them: `frequency [GHz]`,
`frequency_GHz`, `South latitude`, `log10 Cn2`. A way counts if the name is an argument's, or one of its aliases, and
the label is of the right kind for that argument. So `Elevation (m)` is a height, and `Elevation (deg)` an angle.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...notation.naming import Datum, letters
from ...notation.symbols import Meaning
from ..inputs.conversion import LOGARITHM, fits, split_datum

LONGEST = 200  # characters of a heading that are looked at
_BREAK = re.compile(r"[\s_,/.-]+|(?<=[a-z])(?=[A-Z])|(?<=\w)(?=[%°])")
_BRACKETS = [re.compile(pattern, re.S) for pattern in (r"(.*?)\s*\[(.*)\]", r"(.*\S)\s+\((.*)\)", r"(.*?)\((.*)\)")]
_COMPASS_FIRST = re.compile(r"(?i)(north|south|east|west)[ _](.*)")
_LOGARITHM_FIRST = re.compile(rf"({LOGARITHM})(?:\s*\(([^()]*)\)(.*)|[ _]*(.+))")
_LENGTH_ALONE = re.compile(r"[\[(]?(k?m|ft)[\])]?")
_DATUM_SUFFIXES = {Datum.SEA: "asl", Datum.GROUND: "agl"}  # as the aliases have them


class Split(NamedTuple):
    """One way to take a heading apart."""

    name: str
    label: str  # of its unit, or empty
    is_loose: bool = False  # not simply `name [unit]`


class Match(NamedTuple):
    """An argument that a heading may stand for."""

    name: str
    label: str  # of its unit, or empty
    is_alias: bool = False
    is_loose: bool = False  # not simply `name [unit]`
    is_complement: bool = False  # the column holds 100 % less the argument
    datum: Datum | None = None  # what the heading says that a height is above


def fold(name: str) -> str:
    """In lower case, with an underscore between words."""
    return re.sub(r"[\s_-]+", "_", name.strip(" \t\ufeff\u200b\xa0#'\"")).lower()


def _bracketed(heading: str) -> Iterator[Split]:
    """The heading whole, and the ways to take it as a name and a unit in brackets."""
    yield Split(heading[:LONGEST], "")
    if len(heading) < LONGEST:
        for pattern in _BRACKETS:
            if found := pattern.fullmatch(heading.strip()):
                yield Split(found[1], found[2])


def _suffixed(heading: str) -> Iterator[Split]:
    """The ways to take its end as a unit, as in `rain_rate_mm_h` or `frequency in GHz`."""
    text = heading[:LONGEST].strip()
    if compass := _COMPASS_FIRST.match(text):
        yield Split(bare_name(compass[2]), compass[1], is_loose=True)
    for gap in reversed(list(_BREAK.finditer(text))):
        name, rest = text[: gap.start()], re.sub(r"^in[ _]", "", text[gap.end() :])
        if name and not rest.isdigit():
            for mark in (" ", "/"):
                yield Split(name, rest.replace("_", mark), is_loose=True)


def splits(heading: str) -> list[Split]:
    """Every way to take a heading as a name and a label, the plainest first."""
    return [*_bracketed(heading), *_suffixed(heading)]


def _logarithms(heading: str) -> list[Split]:
    """The ways to take it as a logarithm, which goes from the name into the label."""
    found = _LOGARITHM_FIRST.fullmatch(heading[:LONGEST].strip())
    if not found:
        return []
    logarithm, *rest = found.groups(default="")
    return [Split(split.name, f"{logarithm} {split.label}".strip(), True) for split in splits("".join(rest))]


def bare_name(heading: str) -> str:
    """Without a unit in brackets."""
    return next((split.name for split in _bracketed(heading) if split.label), heading).strip()


def unit_label(heading: str) -> str:
    """What it has in brackets, or an empty string."""
    return next((split.label for split in _bracketed(heading) if split.label), "")


def words_of(heading: str) -> list[str]:
    """The words before any bracket, in lower case: `SiteAltitude (m)` has `site` and `altitude`."""
    name = re.split(r"[(\[]", heading[:LONGEST])[0]
    return [letters(word) for word in _BREAK.split(name) if letters(word)]


def is_blank(label: str) -> bool:
    return not label.strip(" -–")


def lists_words(label: str, meaning: Meaning) -> bool:
    """Whether it is no unit, but the words that the cells may hold, as in `polarisation (H/V)`."""
    words = {word.lower() for _, names in meaning.naming.words for word in names.split(", ")}
    listed = set(re.findall(r"\w+", label.lower())) - {"or"}
    return len(listed) > 1 and listed <= words


def _complement_names(word: str) -> list[str]:
    """As `availability`, `avail` and `link availability` are."""
    return [letters(before + name) for before in ("", "link", "annual", "target") for name in (word, word[:5])]


class Vocabulary:
    """The names that a table's columns may have."""

    def __init__(self, known: Mapping[str, Meaning]) -> None:
        self.known = known
        self._by_letters: dict[str, list[Match]] = defaultdict(list)
        self._complements: dict[str, str] = {}
        for name, meaning in known.items():
            self._by_letters[letters(name)].append(Match(name, ""))
            for alias in dict.fromkeys(map(letters, meaning.naming.aliases)):
                self._by_letters[alias].append(Match(name, "", is_alias=True))
            if (complement := meaning.naming.complement) and complement not in known:
                self._complements |= dict.fromkeys(_complement_names(complement), name)

    def matches(self, heading: str, below: str = "") -> list[Match]:
        """The arguments that a heading may name, best first. `below` is its unit in a second row."""
        found = self.named_by(splits(heading))
        fitting = [match for match in found if self._fits(match, match.label or below)]
        # A true name with a unit of the wrong kind is kept, so that the error can say so.
        return sorted(fitting, key=lambda match: match.is_alias) or [match for match in found if not match.is_loose]

    def readings(self, heading: str, below: str = "") -> list[Match]:
        """As `matches`, and also heights with a datum, logarithms and complements, whose numbers need more care."""
        return self._above_datum(heading, below) or self.matches(heading, below) or self._indirect(heading, below)

    def score(self, cells: Sequence[str]) -> int:
        """How much a row looks like the header."""
        points = {}
        for cell in cells:
            if cell and not cell[0].isdigit() and (found := self.readings(cell)):
                points[found[0].name] = 1 if found[0].is_loose else 2
        return sum(points.values())

    def named_by(self, ways: Sequence[Split]) -> list[Match]:
        """The arguments that these ways name, whatever their labels."""
        return [
            match._replace(label=way.label, is_loose=way.is_loose or match.is_alias)
            for way in ways
            for match in self._by_letters.get(letters(way.name), ())
            if self._is_written(match, way.name)
        ]

    def _is_written(self, match: Match, written: str) -> bool:
        if match.is_alias:
            return self.known[match.name].naming.answers_to(written)
        # Letter case counts only where it tells two arguments apart.
        return written.strip() == match.name or written.strip() not in self.known

    def _fits(self, match: Match, label: str) -> bool:
        meaning = self.known[match.name]
        if meaning.choices:
            return not (match.label and match.is_loose)
        return is_blank(label) or lists_words(label, meaning) or fits(label, meaning)

    def _above_datum(self, heading: str, below: str) -> list[Match]:
        """The heights that are counted from what the heading says."""
        plain, datum = split_datum(heading[:LONGEST])
        below, datum_below = split_datum(below)
        if not (datum := datum or datum_below):
            return []
        if unit := _LENGTH_ALONE.fullmatch(plain):  # as `masl` and `AMSL [m]` leave it
            plain = f"height [{unit[1]}]"
        found = [match for match in self.matches(plain, below) if datum in self.known[match.name].naming.datums]
        # `height` alone could be the station's or the rain's, but `height asl` is what people call the station's.
        alias = f"{' '.join(words_of(plain)[:1])} {_DATUM_SUFFIXES.get(datum)}"
        usual = [match for match in found if self.known[match.name].naming.answers_to(alias)]
        return [match._replace(datum=datum) for match in usual or found]

    def _indirect(self, heading: str, below: str) -> list[Match]:
        found = []
        for match in self.named_by(_logarithms(heading)):
            if below:
                match = match._replace(label=f"{match.label} {below}")
            if fits(match.label, self.known[match.name]):
                found.append(match._replace(is_alias=True))
        for split in splits(heading) if self._complements else ():
            if name := self._complements.get(letters(split.name)):
                match = Match(name, split.label, is_alias=True, is_loose=True, is_complement=True)
                if self._fits(match, split.label or below):
                    found.append(match)
        return found
