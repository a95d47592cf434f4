"""What a paper on a draft adds to a page: tracked changes."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .document import Block, Line


class Changed(NamedTuple):
    """A table's cell, deleted and inserted. Either may be empty."""

    old: Line
    new: Line


class ChangedFormula(NamedTuple):
    """A formula deleted and one inserted, in LaTeX. `old` is empty for a new one."""

    old: str
    new: str


class ChangedGrid(NamedTuple):
    """A table, some of whose cells are changed."""

    header: list[str]
    rows: list[list[Line | Changed]]


AnyBlock = Block | ChangedFormula | ChangedGrid


@dataclass
class Paper:
    """A page that may have tracked changes, with its figures as PNG by the paths that its images name."""

    title: str
    blocks: list[AnyBlock] = field(default_factory=list)
    figures: dict[str, bytes] = field(default_factory=dict)

    def add(self, *blocks: AnyBlock) -> None:
        self.blocks.extend(blocks)
