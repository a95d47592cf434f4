"""Match the headings that people write to the names of arguments."""

import difflib
import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import lru_cache

from ..core.notation.symbols import Meaning

_LONGEST = 200


def fold(name: str) -> str:
    return re.sub(r"[\s_-]+", "_", name.strip(" \t\ufeff\u200b\xa0#'\"")).lower()


@lru_cache(maxsize=4096)
def _letters(name: str) -> str:
    """The same for `C_n²`, `Cn^2` and `cn2`, and for `τ` and `tau`."""
    plain = re.sub(r"[_.^]", "", fold(unicodedata.normalize("NFKC", name)))
    return re.sub("[α-ω]", lambda letter: unicodedata.name(letter[0]).split()[-1].lower(), plain)


def _readings(heading: str) -> Iterator[tuple[str, str]]:
    """The ways to take a heading as a name and a unit."""
    yield heading[:_LONGEST], ""
    for pattern in (r"(.*?)\s*\[(.*)\]", r"(.*\S)\s+\((.*)\)", r"(.*?)\((.*)\)"):
        if len(heading) < _LONGEST and (match := re.fullmatch(pattern, heading.strip(), re.S)):
            yield match[1], match[2]


def unit_label(heading: str) -> str:
    return next((unit for _, unit in _readings(heading) if unit), "")


def recognise(heading: str, known: Mapping[str, Meaning]) -> tuple[str, str] | None:
    """The known name that the heading has, and the label of its unit."""
    for name, unit in _readings(heading):
        letters = _letters(name)
        same = [name.strip()] if name.strip() in known else [k for k in known if _letters(k) == letters]
        if len(same) == 1:
            return same[0], unit
    return None


def resembles(heading: str, symbols: Mapping[str, str]) -> str | None:
    """The name that the heading is close to, or whose symbol in the text it is."""
    name = fold(re.split(r"[(\[]", heading[:_LONGEST])[0])
    close = [known for known, symbol in symbols.items() if _letters(symbol) == _letters(name)]
    close += difflib.get_close_matches(name, symbols, 1, 0.75)
    close += [known for known in symbols if f"_{known}_" in f"_{name}_"]
    return close[0] if close else None
