"""Pages as Markdown that GitHub renders, mathematics included."""

import re
from collections.abc import Sequence

from .document import (
    Block,
    Code,
    Folded,
    Formula,
    Grid,
    Heading,
    Image,
    Line,
    Link,
    Listing,
    Page,
    Paragraph,
    Tex,
    spans,
)

_SPECIAL = re.compile(r"[\\`*<>\[\]|$~]|(?<!\w)_|_(?!\w)")


def _file(name: str) -> str:
    return "README.md" if name == "index" else f"{name}.md"


def _line(line: Line) -> str:
    parts = []
    for span in spans(line):
        if isinstance(span, Tex):
            parts.append(f"$`{span.tex}`$")
        elif isinstance(span, Code):
            parts.append("`" + span.text.replace("|", r"\|") + "`")
        elif isinstance(span, Link):
            parts.append(f"[{_line(span.text)}]({_file(span.page)}{span.fragment})")
        else:
            parts.append(_SPECIAL.sub(r"\\\g<0>", span))
    return "".join(parts)


def block_text(block: Block) -> str:
    """It is empty for a block that Markdown cannot show."""
    match block:
        case Heading(level, text, name):
            heading = f"{'#' * level} {_line(text)}"
            return f'<a name="{name}"></a>\n\n{heading}' if name else heading
        case Paragraph(line):
            return _line(line)
        case Folded(title, line):
            return f"<details><summary>{title}</summary>\n\n{_line(line)}\n\n</details>"
        case Formula(tex):
            return f"```math\n{tex}\n```"
        case Listing(text):
            return f"```text\n{text}\n```"
        case Grid(header, rows):
            lines = [map(_line, header), ["---"] * len(header), *(map(_line, row) for row in rows)]
            return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
        case Image(path, caption):
            return f"![{_line(caption)}]({path})"
    return ""


def files(pages: Sequence[Page]) -> dict[str, str]:
    """The text of each page, by the name of its file."""
    texts = {}
    for page in pages:
        blocks = [block_text(block) for block in (Heading(1, page.title), *page.blocks)]
        texts[_file(page.name)] = "\n\n".join(block for block in blocks if block) + "\n"
    return texts
