"""Pages as one LaTeX document for pdflatex, built by Sphinx."""

from collections.abc import Mapping, Sequence

from . import tex
from .building import as_myst, built
from .document import Block, Folded, Formula, Grid, Heading, Image, Page, Paragraph

MAIN = "itu-ref.tex"
_LOOK = {
    "papersize": "a4paper", "fontpkg": r"\usepackage{lmodern}", "fncychap": "", "printindex": "", "makeindex": "",
    "sphinxsetup": "hmargin=22mm, vmargin=24mm, verbatimwithframe=false",
}  # fmt: skip


def _raw(latex: str) -> str:
    return f"```{{raw}} latex\n{latex}\n```"


def _block(block: Block, page: str) -> str:
    match block:
        case Heading(_, _, name) if name:
            return as_myst(block._replace(anchor="")) + "\n\n" + _raw(rf"\phantomsection\label{{{page}:{name}}}")
        case Formula(formula):
            return _raw(rf"\formula{{{formula}}}")
        case Folded(_, line):
            return "\n\n".join([_raw(r"{\footnotesize"), as_myst(Paragraph(line)), _raw(r"\par}")])
        case Grid(_, rows) if rows:
            widths = " ".join(map(str, tex.widths(block)))
            return f"````{{table}}\n:class: longtable\n:widths: {widths}\n\n{as_myst(block)}\n````"
        case Image(path, _):
            return f"```{{image}} {path}\n:width: 75%\n:align: center\n```"
    return "" if isinstance(block, Grid) else as_myst(block)


def book(pages: Sequence[Page], images: Mapping[str, bytes], folder: str = "") -> dict[str, bytes]:
    """The document, and then its figures and styles. It seeks them beside itself, or in `folder`."""
    texts = {p.name: "\n\n".join(_block(b, p.name) for b in [Heading(1, p.title), *p.blocks]) for p in pages}
    look = {**_LOOK, "preamble": tex.preamble("".join(texts.values()))}
    if len(pages) > 1:
        texts["book"] = "# Book\n\n```{toctree}\n" + "\n".join(texts) + "\n```"
    else:
        look["tableofcontents"] = ""
    root = list(texts)[-1]
    settings = {
        "root_doc": root, "latex_documents": [(root, MAIN, tex.escape(pages[0].title), "itu-ref", "howto")],
        "latex_elements": look, "latex_table_style": ["booktabs"], "today": " ",
    }  # fmt: skip
    files = built({f"{name}.md": text.encode() for name, text in texts.items()} | dict(images), "latex", settings)
    needed = {name: content for name, content in files.items() if name.endswith((".sty", ".cls", ".png"))}
    search = rf"\makeatletter\def\input@path{{{{{folder}/}}}}\makeatother" + "\n" if folder else ""
    return {MAIN: search.encode() + files[MAIN], **needed}
