"""A report as one file of HTML, which needs no script and no network. Browsers set the MathML themselves."""

import re
from collections.abc import Sequence
from html import escape

from ...core.errors import require
from .document import (
    Block,
    Code,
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

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 62rem; margin: auto; padding: 1.5rem }
h2 { margin-top: 2.4rem; border-bottom: 1px solid #d5dbe3 } h3 { margin: 1.8rem 0 .4rem; font-size: 1.05rem }
a { color: #0b5cad } img { max-width: 100%; width: 46rem } figure { margin: 1rem 0 }
table { border-collapse: collapse; margin: .8rem 0; font-size: .92rem } .wide { overflow-x: auto; overflow-y: hidden }
th, td { text-align: left; vertical-align: top; padding: .25rem .9rem .25rem 0; border-bottom: 1px solid #e3e7ed }
pre { background: #f4f6f9; padding: .7rem; white-space: pre-wrap; font-size: .85rem } code { font-size: .9em }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", "DejaVu Math TeX Gyre", math }
math[display=block] { padding: .5rem 0; width: max-content; margin-left: 1.5rem }
math { font-size: 1.12em } mtd { text-align: left; math-style: normal }
@media screen and (max-width: 40rem) {
  body { padding: 1rem; overflow-wrap: break-word } th, td { padding-right: .5rem }
  .many, .many tbody { display: block } .many tr:first-child, .many td:empty { display: none }
  .many tr { display: grid; grid-template-columns: repeat(3, 1fr); border-bottom: 1px solid #b9c2ce; padding: .4rem 0 }
  .many td { border: 0; overflow-wrap: anywhere } .many td[data-label=remark] { grid-column: 1 / -1 }
  .many td::before { content: attr(data-label); display: block; font-size: .8em; color: #5a6675 }
}
"""
MOST_COLUMNS_ON_A_PHONE = 4
_FUNCTIONS = re.compile(r"\\(?:sin|cos|tan|sec|ln|log|arctan|arccos)(?![a-z])(?:_\{10\})?(?:\^\{[^{}]*\})?(?= )")


def mathml(tex: str, display: str) -> str:
    # The converter knows `aligned` only as an array, and leaves no space after a function's name.
    tex = tex.replace(r"\begin{aligned} &", r"\begin{array}{l}").replace(r"\\ &", r"\\").replace("{aligned}", "{array}")
    tex = _FUNCTIONS.sub(r"\g<0>\\,", tex)
    return str(require("latex2mathml.converter", "docs").convert(tex, display=display))


def _line(line: Line) -> str:
    parts = []
    for span in spans(line):
        if isinstance(span, Tex):
            parts.append(mathml(span.tex, "inline"))
        elif isinstance(span, Code):
            parts.append(f"<code>{escape(span.text)}</code>")
        elif isinstance(span, Link):
            parts.append(f'<a href="{span.page}.html{span.fragment}">{escape(span.text)}</a>')
        else:
            parts.append(escape(span))
    return "".join(parts)


def _table(header: Sequence[str], rows: Sequence[Sequence[Line]]) -> str:
    """On a phone, each row of a table of many columns folds into a card, whose cells carry their own headings."""
    table, cells = "<table>", ["<td>"] * len(header)
    if len(header) > MOST_COLUMNS_ON_A_PHONE:
        table, cells = '<table class="many">', [f'<td data-label="{escape(name)}">' for name in header]
    lines = ["".join(f"<th>{escape(name)}</th>" for name in header)]
    lines += ["".join(f"{tag}{_line(cell)}</td>" for tag, cell in zip(cells, row, strict=False)) for row in rows]
    return f'<div class="wide">{table}\n' + "\n".join(f"<tr>{line}</tr>" for line in lines) + "\n</table></div>"


def _block(block: Block) -> str:
    match block:
        case Heading(level, text, name):
            identifier = f' id="{name}"' if name else ""
            return f"<h{level}{identifier}>{escape(text)}</h{level}>"
        case Paragraph(line):
            return f"<p>{_line(line)}</p>"
        case Formula(tex):
            return f'<div class="wide">{mathml(tex, "block")}</div>'
        case Listing(text):
            return f"<pre>{escape(text)}</pre>"
        case Grid(header, rows):
            return _table(header, rows)
        case Image(path, caption):
            return f'<figure><img src="{escape(path)}" alt="{escape(caption)}"></figure>'
    return ""


def page_text(page: Page) -> str:
    head = (
        f'<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>{escape(page.title)}</title>'
    )
    body = "\n".join(map(_block, [Heading(1, page.title), *page.blocks]))
    top = f'<!doctype html>\n<html lang="en"><head>{head}<style>{STYLE}</style></head>'
    return f"{top}\n<body>\n{body}\n</body></html>\n"
