"""What people call an argument, and how they write its values."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache


@dataclass(frozen=True)
class Naming:
    """An argument's keyword, and what else may stand for it. Lists are separated by commas."""

    argument: str
    also: str = ""  # other headings; one that two arguments share is told by its unit, or asked about
    hemispheres: str = ""  # for a coordinate: the letters of its positive and its negative side
    words: tuple[tuple[str, str], ...] = ()  # a value in the raw unit, and the words that name it
    units: tuple[tuple[str, str], ...] = ()  # a unit of another kind, and the unit that it stands for here
    complement: str = ""  # for a percentage: what people call 100 % less it

    @property
    def aliases(self) -> list[str]:
        return self.also.split(", ") if self.also else []

    def answers_to(self, name: str) -> bool:
        """Whether it is an alias. One in capitals is a symbol, whose letter case counts."""
        return any(letters(name) == letters(a) if a.islower() else name.strip() == a for a in self.aliases)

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
    a, b = letters(written), letters(name)
    if a[:1] != b[:1] or min(len(a), len(b)) < 3 or re.findall(r"\d", a) != re.findall(r"\d", b):
        return False
    shorter = [{word, *(word[:i] + word[i + 1 :] for i in range(len(word)))} for word in (a[:60], b)]
    return not shorter[0].isdisjoint(shorter[1])
