"""What people call an argument, and how they write its values."""

import re
import unicodedata
from dataclasses import dataclass, replace
from enum import Enum
from functools import lru_cache


class Datum(Enum):
    """What a height is counted from."""

    SEA = "the sea"
    GROUND = "the ground"
    ELLIPSOID = "the ellipsoid"


@dataclass(frozen=True)
class Plausible:
    """The values that a real link has. One beyond them is possible, and so is used, but it is questioned."""

    low: float
    high: float
    unit: str


@dataclass(frozen=True)
class Naming:
    """An argument's keyword, and what else may stand for it. Lists are separated by commas."""

    argument: str
    also: str = ""  # other headings; one that two arguments share is told by its unit, or asked about
    hemispheres: str = ""  # for a coordinate: the letters of its positive and its negative side
    words: tuple[tuple[str, str], ...] = ()  # a value in the raw unit, and the words that name it
    units: tuple[tuple[str, str], ...] = ()  # a unit of another kind, and the unit that it stands for here
    complement: str = ""  # for a percentage: what people call 100 % less it
    datums: tuple[Datum, ...] = ()  # for a height: what it may be counted from
    plausible: Plausible | None = None
    bare_above: float | None = None  # a column with no unit is in the raw one if it has a number above this
    exceeded_for: float | None = None  # for one point of a distribution: its percentage of time
    hints: str = ""  # words in the heading of a column that is never read as this, but may bear on it

    @property
    def aliases(self) -> list[str]:
        return self.also.split(", ") if self.also else []

    def answers_to(self, name: str) -> bool:
        """Whether it is an alias. One in capitals is a symbol, whose letter case counts."""
        words = [letters(alias) for alias in self.aliases if alias.islower()]
        return letters(name) in words or name.strip() in self.aliases

    def numbered(self, k: str) -> "Naming":
        """The same for one of several sites."""
        also = ", ".join(f"{alias} {k}" for alias in self.aliases)
        return replace(self, argument=f"{self.argument}_{k}", also=also)

    def prefixed(self, word: str) -> "Naming":
        """The same for one of several roles. The bare name could be any of them."""
        also = ", ".join([*(f"{word} {alias}" for alias in self.aliases), self.argument, *self.aliases])
        return replace(self, argument=f"{word}_{self.argument}", also=also)


@lru_cache(maxsize=4096)
def letters(name: str) -> str:
    """The same for `C_n²`, `Cn^2` and `cn2`, and for `τ` and `tau`."""
    plain = re.sub(r"[\s_.^#'\"\ufeff\u200b-]", "", unicodedata.normalize("NFKC", name)).lower()
    return re.sub("[α-ω]", lambda letter: unicodedata.name(letter[0]).split()[-1].lower(), plain)


def is_misspelt(written: str, name: str) -> bool:
    """One letter lost, added, changed or moved. The first must be right: altitude is no slip for latitude."""
    written, name = letters(written), letters(name)
    if written[:1] != name[:1] or min(len(written), len(name)) < 3:
        return False
    if re.findall(r"\d", written) != re.findall(r"\d", name):  # elevation_2 is no slip for elevation_1
        return False
    return not _less_one_letter(written[:60]).isdisjoint(_less_one_letter(name))


def _less_one_letter(word: str) -> set[str]:
    """The word, and each way to drop a letter from it. Two words one slip apart share one of these."""
    return {word, *(word[:at] + word[at + 1 :] for at in range(len(word)))}
