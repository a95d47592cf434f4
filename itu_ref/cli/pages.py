"""Write a report as text, HTML or LaTeX."""

import base64
import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..core.errors import InputError

if TYPE_CHECKING:
    from ..render.formats.document import Page


def write_page(page: "Page", figures: dict[str, bytes], kind: str, output: Path | None, force: bool) -> None:
    """HTML holds its figures. Those of LaTeX go, with its styles, in a folder beside the file."""
    from ..files.writer import atomic, check_target
    from ..render.formats import book, html
    from ..render.formats.document import Image

    if kind == "html":
        places = {name: "data:image/png;base64," + base64.b64encode(image).decode() for name, image in figures.items()}
        page.blocks = [b._replace(path=places[b.path]) if isinstance(b, Image) else b for b in page.blocks]
        content = html.page_text(page).encode()
    elif output is None:
        raise InputError("LaTeX has its figures beside it, and so needs a file: add --output NAME.tex.")
    else:
        folder = output.with_name(re.sub(r"[^\w-]", "-", output.stem, flags=re.ASCII) + "-files")
        files = book.book([page], figures, folder.name)
        content = files.pop(book.MAIN)
        for name in files if folder.exists() else ():
            check_target(folder / name, force)
        folder.mkdir(exist_ok=True)
        for name, support in files.items():
            with atomic(folder / name, force) as stream:
                stream.write(support)
    with atomic(output, force) as stream:
        stream.write(content)


def write_text(text: str, output: Path | None, force: bool) -> None:
    from ..files.writer import atomic

    if output is None:
        return click.echo(text)
    with atomic(output, force) as stream:
        stream.write(f"{text}\n".encode())
