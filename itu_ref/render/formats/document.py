"""A page, apart from its format. Plain strings are always text, never markup."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Tex(NamedTuple):
    tex: str


class Code(NamedTuple):
    text: str


class Link(NamedTuple):
    text: str
    page: str
    anchor: str = ""

    @property
    def fragment(self) -> str:
        """What follows the page's file in an address."""
        return f"#{self.anchor}" if self.anchor else ""


Span = str | Tex | Code | Link
Line = Span | list[Span]


class Heading(NamedTuple):
    level: int
    text: str
    anchor: str = ""


class Paragraph(NamedTuple):
    line: Line


class Formula(NamedTuple):
    tex: str


class Listing(NamedTuple):
    text: str


class Grid(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Line]]


class Image(NamedTuple):
    path: str
    caption: str


class Calculator(NamedTuple):
    """A form that evaluates a method. Only the site shows it."""

    method: str
    case: Mapping[str, float | str]


class Folded(NamedTuple):
    """Detail that a reader opens if they want it."""

    title: str
    line: Line


Block = Heading | Paragraph | Folded | Formula | Listing | Grid | Image | Calculator


@dataclass
class Page:
    name: str
    title: str
    blocks: list[Block] = field(default_factory=list)

    def add(self, *blocks: Block) -> None:
        self.blocks.extend(blocks)

    def say(self, *spans: Span) -> None:
        self.blocks.append(Paragraph(list(spans)))


def spans(line: Line) -> list[Span]:
    return line if isinstance(line, list) else [line]


def joined(parts: Iterable[Span], separator: str = ", ") -> list[Span]:
    return [span for part in parts for span in (part, separator)][:-1]


def anchor(text: str) -> str:
    """A name that is safe in a URL and in a LaTeX label. Case is kept, for ids differ by it."""
    return "".join(character if character.isascii() and character.isalnum() else "-" for character in text)
