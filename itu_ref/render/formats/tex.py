"""Pages as one LaTeX document, in ASCII, for pdflatex and a base installation."""

import re
import unicodedata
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

PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amsmath,array,longtable,graphicx,textcomp}
\usepackage[margin=22mm]{geometry}
\usepackage[hidelinks]{hyperref}
\providecommand{\lt}{<}\providecommand{\gt}{>}
\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.2}
\setcounter{secnumdepth}{1}\setcounter{tocdepth}{1}\raggedright
% A formula wider than the page is scaled to fit.
\newsavebox{\formulabox}
\newcommand{\formula}[1]{\sbox{\formulabox}{$\displaystyle #1$}%
  \[\ifdim\wd\formulabox>\linewidth\resizebox{\linewidth}{!}{\usebox{\formulabox}}\else\usebox{\formulabox}\fi\]}
\begin{document}
"""
_TEXT = {
    **{character: "\\" + character for character in "#$%&{}"},
    "_": r"\_\allowbreak{}", "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\textquotedbl{}", "[": "{[}", "]": "{]}",
    "°": r"\textdegree{}", "µ": r"\textmu{}", "§": r"\S{}", "²": r"\textsuperscript{2}", "³": r"\textsuperscript{3}",
    "é": r"\'e", "−": "$-$", "∞": r"$\infty$", "×": r"$\times$", "·": r"$\cdot$",
    "≤": r"$\le$", "≥": r"$\ge$",
}  # fmt: skip


def _character(character: str) -> str:
    if character in _TEXT or character.isascii():
        return _TEXT.get(character, character)
    greek = re.fullmatch(r"GREEK SMALL LETTER (\w+)", unicodedata.name(character, ""))
    if not greek:
        return escape(unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?")
    return f"$\\{greek[1].lower().replace('lamda', 'lambda')}$"


def escape(text: str) -> str:
    return "".join(map(_character, text)).replace("--", "-{}-").replace("*", r"*\allowbreak{}")


def _line(line: Line) -> str:
    parts = []
    for span in spans(line):
        if isinstance(span, Tex):
            parts.append(f"${span.tex}$")
        elif isinstance(span, Code):
            parts.append(rf"\texttt{{{escape(span.text)}}}")
        elif isinstance(span, Link):
            parts.append(rf"\hyperref[{span.page}:{span.anchor}]{{{escape(span.text)}}}")
        else:
            parts.append(escape(span))
    return "".join(parts)


def _grid(grid: Grid) -> str:
    def words(line: Line) -> str:
        return "".join(
            "xxxxxx" if isinstance(s, Tex) else s if isinstance(s, str) else s.text + "x" * isinstance(s, Code) * 3
            for s in spans(line)
        )

    # Share the page among the columns: each gets room for its longest word, and more if its lines are long.
    columns = [[words(line) for line in column] for column in zip(grid.header, *grid.rows, strict=True)]
    needs = [max((min(len(word), 26) for text in c for word in text.split()), default=1) + 4 for c in columns]
    wants = [max(min(max(map(len, column)), 90) + 3, need) for column, need in zip(columns, needs, strict=True)]
    share = max(min((100 - sum(needs)) / max(sum(wants) - sum(needs), 1), 1), 0)
    widths = [need + share * (want - need) for need, want in zip(needs, wants, strict=True)]
    layout = "".join(
        rf">{{\raggedright\arraybackslash}}p{{\dimexpr{w / max(sum(widths), 100):.3f}\linewidth-6.5pt}}" for w in widths
    )
    rows = "".join(" & ".join(map(_line, row)) + " \\\\\n" for row in grid.rows)
    head = " & ".join(rf"\textbf{{{escape(cell)}}}" for cell in grid.header)
    size = r"\small" if sum(needs) <= 100 else r"\scriptsize"
    return f"{{{size}\\begin{{longtable}}[l]{{{layout}}}\n{head} \\\\ \\hline\\endhead\n{rows}\\end{{longtable}}}}"


def _block(block: Block, page: str) -> str:
    match block:
        case Heading(level, text, name):
            label = rf"\phantomsection\label{{{page}:{name}}}" if name or level == 1 else ""
            return "\\" + "sub" * (level - 1) + f"section{{{escape(text)}}}{label}"
        case Paragraph(line):
            return _line(line)
        case Folded(_, line):
            return rf"{{\footnotesize {_line(line)}\par}}"
        case Formula(tex):
            return rf"\formula{{{tex}}}"
        case Listing(text):
            return rf"{{\small\ttfamily {escape(text)}\par}}"
        case Grid():
            return _grid(block)
        case Image(path, _):
            return rf"\begin{{center}}\includegraphics[width=0.8\linewidth]{{{path}}}\end{{center}}"
    return ""


def files(pages: Sequence[Page]) -> dict[str, str]:
    body = ("\n\n".join(_block(block, page.name) for block in [Heading(1, page.title), *page.blocks]) for page in pages)
    return {"itu-ref.tex": PREAMBLE + "\n\n\\bigskip\n\n".join(body) + "\n\\end{document}\n"}
