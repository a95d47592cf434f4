"""A paper as Word, HTML or LaTeX, by pandoc.

Pandoc is handed its own document tree as JSON, and never Markdown. So nothing that a user wrote is parsed: a draft's
title or a station's name arrives as text, whatever characters it has. Pandoc turns LaTeX formulas into Word's editable
equations, and spans of the classes `deletion` and `insertion` into Word's tracked changes.
"""

import base64
import json
import re
import subprocess
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from ...core.errors import MissingExtraError, install_hint, require
from . import tex, word
from .document import Code, Folded, Formula, Grid, Heading, Image, Line, Link, Listing, Paragraph, Tex, spans
from .html import STYLE
from .redline import AnyBlock, Changed, ChangedFormula, ChangedGrid, Paper

Node = dict[str, Any]

AUTHOR = "itu-ref"  # of the tracked changes
_TREE_VERSION = [1, 23]  # of pandoc 3
_LONGEST_NAME = 38  # characters of a method's name; Word would break it in the middle of a word
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_HTML_TAGS = {"deletion": "del", "insertion": "ins"}
_HTML_STYLE = """
del { color: #b3261e } ins { color: #0b57d0 } del math, ins math { padding: .2rem 0 }
del:has(math), ins:has(math) { text-decoration: none }
del math { background: linear-gradient(currentColor, currentColor) center / 100% 1px no-repeat }
ins math { border-bottom: 1px solid } figcaption { font-size: .9rem; color: #4a5565 } p { overflow-x: auto }
"""
_OPTIONS = {
    "docx": [],
    "html": ["--standalone", "--mathml", "--variable=document-css:false", "--variable=lang:en"],
    "latex": ["--standalone", "--variable=papersize:a4", "--variable=geometry:margin=24mm"],
}


def _node(kind: str, *content: Any) -> Node:
    if not content:
        return {"t": kind}
    return {"t": kind, "c": content[0] if len(content) == 1 else list(content)}


def _attributes(*classes: str, **pairs: str) -> list[Any]:
    return ["", list(classes), [[key.replace("_", "-"), value] for key, value in pairs.items()]]


def _words(text: str) -> list[Node]:
    parts = re.findall(r"\s+|\S+", _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text))
    return [_node("Space") if part.isspace() else _node("Str", part) for part in parts]


class _Tree:
    """Makes pandoc's nodes for one format."""

    def __init__(self, kind: str, image_places: dict[str, str]) -> None:
        self.kind, self.image_places = kind, image_places
        self.now = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:00Z")

    def math(self, formula: str, style: str) -> Node:
        formula = re.sub(r"\\(lt|gt)\b", lambda sign: {"lt": "<", "gt": ">"}[sign[1]], formula)
        return _node("Math", _node(style), word.formula(formula) if self.kind == "docx" else formula)

    def line(self, line: Line | Changed) -> list[Node]:
        if isinstance(line, Changed):
            return [*self.tracked("deletion", self.line(line.old)), *self.tracked("insertion", self.line(line.new))]
        nodes = []
        for span in spans(line):
            if isinstance(span, Tex):
                nodes.append(self.math(span.tex, "InlineMath"))
            elif isinstance(span, Code):
                nodes.append(_node("Code", _attributes(), span.text))
            else:  # a paper stands alone, so a link to another page is only its words
                nodes += _words(span.text if isinstance(span, Link) else span)
        return nodes

    def tracked(self, change: str, nodes: list[Node]) -> list[Node]:
        """`change` is "deletion" or "insertion"."""
        if not nodes:
            return []
        if self.kind == "docx":
            return [_node("Span", _attributes(change, author=AUTHOR, date=self.now), nodes)]
        if self.kind == "html":
            tag = _HTML_TAGS[change]
            return [_node("RawInline", "html", f"<{tag}>"), *nodes, _node("RawInline", "html", f"</{tag}>")]
        marked = []
        for node in nodes:  # word by word, for LaTeX breaks no line inside a mark
            if node["t"] == "Space":
                marked.append(node)
            else:
                marked += [_node("RawInline", "latex", rf"\{change}{{"), node, _node("RawInline", "latex", "}")]
        return marked

    def formula(self, formula: str, change: str = "") -> Node:
        if self.kind == "latex":
            return _node("RawBlock", "latex", rf"\formula[{change or 'mbox'}]{{{formula}}}")
        nodes = [self.math(formula, "DisplayMath")]
        if not change:
            return _node("Para", nodes)
        paragraph = _node("Para", self.tracked(change, nodes))
        return _node("Div", _attributes(custom_style=word.TRACKED_STYLES[change]), [paragraph])

    def changed_formula(self, block: ChangedFormula) -> list[Node]:
        """Words tell the two apart, for LibreOffice neither colours nor strikes out a tracked formula."""
        inserted = self.formula(block.new, "insertion")
        if not block.old:
            return [_node("Para", _words("Add")), inserted]
        deleted = self.formula(block.old, "deletion")
        return [_node("Para", _words("Replace")), deleted, _node("Para", _words("by")), inserted]

    def table(self, header: Sequence[str], rows: Sequence[Sequence[Line | Changed]]) -> Node:
        def row(cells: Sequence[Line | Changed]) -> list[Any]:
            plain = ([_node("Plain", self.line(cell))] for cell in cells)
            return [_attributes(), [[_attributes(), _node("AlignDefault"), 1, 1, cell] for cell in plain]]

        both = [[[*spans(c.old), *spans(c.new)] if isinstance(c, Changed) else c for c in cells] for cells in rows]
        shares = tex.widths(Grid(header, both), _LONGEST_NAME)
        page = max(sum(shares), 80)  # a narrow table does not fill the line
        widths = [_node("ColWidthDefault") if self.kind == "html" else _node("ColWidth", s / page) for s in shares]
        columns = [[_node("AlignLeft"), width] for width in widths]
        head, body = [_attributes(), [row(header)]], [_attributes(), 0, [], [row(cells) for cells in rows]]
        return _node("Table", _attributes(), [None, []], columns, head, [body], [_attributes(), []])

    def figure(self, image: Image) -> Node:
        caption = _words(image.caption)
        size = _attributes() if self.kind == "html" else _attributes(width="15cm")
        picture = _node("Image", size, caption, [self.image_places[image.path], ""])
        return _node("Figure", _attributes(), [None, [_node("Plain", caption)]], [_node("Plain", [picture])])

    def blocks(self, block: AnyBlock) -> list[Node]:
        match block:
            case Heading():  # a page's title is its level 1, and only HTML counts it among the headings
                level = block.level if self.kind == "html" else block.level - 1
                return [_node("Header", level, _attributes(), _words(block.text))]
            case Paragraph() | Folded():
                return [_node("Para", self.line(block.line))]
            case Formula():
                return [self.formula(block.tex)]
            case ChangedFormula():
                return self.changed_formula(block)
            case Listing():  # not a code block: in LaTeX that is verbatim, which its own text could end
                lines = [[_node("Code", _attributes(), _NOT_IN_XML.sub("?", s))] for s in block.text.splitlines()]
                return [_node("LineBlock", lines)]
            case Grid() | ChangedGrid():
                return [self.table(block.header, block.rows)]
            case Image():
                return [self.figure(block)]
        return []


def _pandoc() -> str:
    """The program that the extra brings, before any other that the machine has."""
    pypandoc = require("pypandoc", "paper")
    for bundled in Path(str(pypandoc.__file__)).with_name("files").glob("pandoc*"):
        if bundled.stem == "pandoc":
            return str(bundled)
    try:
        return str(pypandoc.get_pandoc_path())
    except OSError:
        raise MissingExtraError(f"This needs pandoc: {install_hint('paper')}.") from None


def check_installed() -> None:
    """For a caller that would rather fail before its long work than after."""
    _pandoc()
    require("matplotlib", "paper")


def convert(paper: Paper, kind: str, folder: str = "") -> bytes:
    """`kind` is "docx", "html" or "latex". The first two hold their figures; LaTeX seeks them in `folder`."""
    if kind == "latex":
        places = {path: f"{folder}/{Path(path).name}" for path in paper.figures}
    else:
        places = {
            path: f"data:image/png;base64,{base64.b64encode(png).decode()}" for path, png in paper.figures.items()
        }
    tree = _Tree(kind, places)
    blocks = [node for block in paper.blocks for node in tree.blocks(block)]
    meta = {"title": _node("MetaInlines", _words(paper.title))}
    if kind != "docx":
        characters = json.dumps([meta, blocks], ensure_ascii=False)
        head = f"<style>{STYLE}{_HTML_STYLE}</style>" if kind == "html" else tex.paper_preamble(characters)
        meta["header-includes"] = _node("MetaBlocks", [_node("RawBlock", kind, head)])
    document = json.dumps({"pandoc-api-version": _TREE_VERSION, "meta": meta, "blocks": blocks})
    command = [_pandoc(), "--from=json", f"--to={kind}", "--output=-", *_OPTIONS[kind]]
    done = subprocess.run(command, input=document.encode(), capture_output=True, check=False)
    if done.returncode:
        problem = done.stderr.decode(errors="replace").strip()
        raise MissingExtraError(f"pandoc failed: {problem}. For the version that we test, {install_hint('paper')}.")
    return word.finish(done.stdout, AUTHOR, tree.now) if kind == "docx" else done.stdout
