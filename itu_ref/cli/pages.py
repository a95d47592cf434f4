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
    """HTML holds its figures. Those of LaTeX go in a folder beside the file."""
    from ..files.writer import atomic, check_target
    from ..render.formats import html, tex
    from ..render.formats.document import Image

    if kind == "html":
        places = {name: "data:image/png;base64," + base64.b64encode(image).decode() for name, image in figures.items()}
    elif output is None:
        raise InputError("LaTeX has its figures beside it, and so needs a file: add --output NAME.tex.")
    else:
        folder = output.with_name(re.sub(r"[^\w-]", "-", output.stem, flags=re.ASCII) + "-figures")
        places = {name: f"{folder.name}/{Path(name).name}" for name in figures}
        paths = {output.parent / places[name]: image for name, image in figures.items()}
        for path in paths if folder.exists() else ():
            check_target(path, force)
        for path, image in paths.items():
            folder.mkdir(exist_ok=True)
            with atomic(path, force) as stream:
                stream.write(image)
    page.blocks = [b._replace(path=places[b.path]) if isinstance(b, Image) else b for b in page.blocks]
    with atomic(output, force) as stream:
        stream.write((html.page_text(page) if kind == "html" else next(iter(tex.files([page]).values()))).encode())


def write_text(text: str, output: Path | None, force: bool) -> None:
    from ..files.writer import atomic

    if output is None:
        return click.echo(text)
    with atomic(output, force) as stream:
        stream.write(f"{text}\n".encode())
