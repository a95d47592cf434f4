"""Write a paper as Word, HTML or LaTeX."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.errors import InputError

if TYPE_CHECKING:
    from ..render.formats.redline import Paper

KINDS = ("docx", "html", "latex")
_NEEDS_A_FILE = {
    "docx": "A Word document needs a file: add --output NAME.docx.",
    "latex": "LaTeX has its figures beside it, and so needs a file: add --output NAME.tex.",
}


def check_possible(kind: str, output: Path | None) -> None:
    """Refuse before the long work, and not after it."""
    from ..render.formats import pandoc

    if output is None and kind in _NEEDS_A_FILE:
        raise InputError(_NEEDS_A_FILE[kind])
    pandoc.check_installed()


def write(paper: "Paper", kind: str, output: Path | None, force: bool) -> None:
    """The figures of LaTeX go in a folder beside the file."""
    from ..files.writer import atomic, check_target
    from ..render.formats import pandoc

    check_possible(kind, output)
    folder = re.sub(r"[^\w-]", "-", output.stem, flags=re.ASCII) + "-files" if output else ""
    content = pandoc.convert(paper, kind, folder)
    if output and kind == "latex" and paper.figures:
        figures = {output.with_name(folder) / Path(name).name: image for name, image in paper.figures.items()}
        output.with_name(folder).mkdir(exist_ok=True)
        for path in figures:
            check_target(path, force)
        for path, image in figures.items():
            with atomic(path, force) as stream:
                stream.write(image)
    with atomic(output, force) as stream:
        stream.write(content)
