"""What the commands print. Users' text is never taken as markup."""

import csv
import io
import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import click

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_COLOURS = {"serious": "bold red", "moderate": "yellow", "unexplained": "bold red reverse"}


def clean(text: object) -> str:
    return _CONTROL.sub("?", str(text))


def warn(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(f"warning: {clean(line)}", err=True)


def note(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(f"note: {clean(line)}", err=True)


def grid(header: Sequence[str] | None, rows: Iterable[Sequence[object]], wrap: int = 1) -> str:
    """A table. Only the last `wrap` columns are folded to fit, so that names can be copied whole."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    cells = [[clean(cell) for cell in row] for row in rows]
    console = Console(width=None if sys.stdout.isatty() else 160)
    table = Table(box=None, show_header=bool(header), pad_edge=False)
    names = header or [""] * len(cells[0])
    fixed = sum(max(map(len, column)) + 2 for column in list(zip(names, *cells, strict=True))[:-wrap])
    for index, name in enumerate(names):
        table.add_column(Text(name), overflow="fold", no_wrap=index < len(names) - wrap and fixed < console.width - 20)
    for row in cells:
        table.add_row(*(Text(cell, _COLOURS.get(cell, "")) for cell in row))
    with console.capture() as captured:
        console.print(table)
    return "\n".join(line.rstrip() for line in captured.get().splitlines())


def as_json(data: Any) -> str:
    from ..files.writer import json_ready

    return json.dumps(json_ready(data), indent=2)


def as_csv(records: Sequence[Mapping[str, Any]]) -> str:
    from ..files.writer import as_text

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([*records[:1], *(map(as_text, r.values()) for r in records)])
    return text.getvalue().rstrip("\n")


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[..., None]]:
    """Gives a function that takes a fraction, or the steps done and their total. It shows only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda *_: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=1)
        yield lambda done, total=1: bar.update(task, completed=done / total)


def page_text(page: Any) -> str:
    """The headings, tables and plain paragraphs of a page."""
    from ..render.formats.document import Grid, Heading, Listing, Paragraph

    lines = []
    for block in page.blocks:
        if isinstance(block, Heading):
            lines.append(f"\n{block.text}")
        elif isinstance(block, Grid):
            lines.append(grid(*block))
        elif isinstance(block, Listing):
            lines += [f"   {clean(line)}" for line in block.text.splitlines()]
        elif isinstance(block, Paragraph):
            lines.append(clean("".join(block.line)))  # type: ignore[arg-type]
    return "\n".join(lines)
