"""What every kind of file is turned into: numbered rows of text cells."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

HEAD = 100  # rows in which the header is sought

Score = Callable[[Sequence[str]], int]  # how much a row of cells looks like the header


class Row(NamedTuple):
    number: int  # as the user sees it
    cells: list[str]


@dataclass
class Source:
    """A file's rows, header and all. A reader may add to `notes` and `warnings` until its rows run out."""

    rows: Iterator[Row]
    delimiter: str = ","
    metadata: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    fraction_read: Callable[[], float] = lambda: 0.0
    layout: str = ""  # what the file is, if a program's own layout was recognised; its first row is then the header
    has_true_numbers: bool = False  # as JSON and workbooks have, in which a point is always decimal
    starts_at_ground: bool = False  # a sounding, whose lowest level is the station
