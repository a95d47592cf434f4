"""What LaTeX needs beyond a generator: text in ASCII, formulas that fit the page, and widths for tables."""

import re
import unicodedata

from .document import Code, Grid, Line, Span, Tex, spans

_FORMULAS = r"""\providecommand{\lt}{<}\providecommand{\gt}{>}
% A formula wider than the page is scaled to fit. The optional argument names a command that marks it.
\newsavebox{\formulabox}
\newcommand{\formula}[2][mbox]{\sbox{\formulabox}{\csname #1\endcsname{$\displaystyle #2$}}%
  \[\ifdim\wd\formulabox>\linewidth\resizebox{\linewidth}{!}{\usebox{\formulabox}}\else\usebox{\formulabox}\fi\]}
"""
_FOR_SPHINX = r"""\setcounter{secnumdepth}{1}\setcounter{tocdepth}{1}\AtBeginDocument{\raggedright}
\renewcommand{\sphinxcrossref}[1]{#1}
% Cells are set ragged, and may break at an underscore.
\AddToHook{env/longtable/begin}{\footnotesize\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.25}%
  \def\sphinxAtStartPar{\rightskip=0pt plus 1fil\hskip0pt\relax}\def\_{\textunderscore\allowbreak}}
"""
_FOR_PANDOC = r"""\usepackage{graphicx,float}
\floatplacement{figure}{H}\AtBeginDocument{\date{}}\raggedbottom
\AddToHook{env/longtable/begin}{\footnotesize\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.25}%
  \def\_{\textunderscore\allowbreak}}
% Tracked changes: a deletion is red and struck through, and an insertion blue and underlined.
\newsavebox{\deletedbox}
\newcommand{\deletion}[1]{\leavevmode{\color{red!75!black}\sbox{\deletedbox}{#1}%
  \rlap{\rule[0.5ex]{\wd\deletedbox}{0.4pt}}\usebox{\deletedbox}}\allowbreak}
\newcommand{\insertion}[1]{\leavevmode{\color{blue!75!black}\underline{#1}}}
"""
_LINE = 110  # characters of a table that a line holds
_LONGEST_WORD = 26  # a longer one may break
_LONGEST_CELL = 90  # a longer one asks for no more room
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
    if greek and greek[1] != "OMICRON":  # LaTeX has no command for that one
        return f"$\\{greek[1].lower().replace('lamda', 'lambda')}$"
    without_accents = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return escape(without_accents or "?")


def escape(text: str) -> str:
    """Text as LaTeX in ASCII. A character with no such form becomes a question mark."""
    return "".join(map(_character, text)).replace("--", "-{}-").replace("*", r"*\allowbreak{}")


def _declarations(characters: set[str]) -> str:
    """They teach pdflatex the characters beyond ASCII."""
    others = sorted(character for character in characters if not character.isascii())
    return "".join(f"\\DeclareUnicodeCharacter{{{ord(c):04X}}}{{{_character(c)}}}\n" for c in others)


def preamble(text: str) -> str:
    """For a document that Sphinx makes of this text."""
    return _FORMULAS + _FOR_SPHINX + _declarations(set(text))


def paper_preamble(text: str) -> str:
    """For a document that pandoc makes of this text. Other engines than pdflatex know its characters already."""
    accented = {character for character in text if "\u00c0" <= character <= "\u00ff"}  # pdflatex has these too
    return f"{_FOR_PANDOC}{_FORMULAS}\\ifPDFTeX\n{_declarations(set(text) - accented)}\\fi\n"


def _as_wide_as(span: Span) -> str:
    """Text that takes about the room of a span."""
    if isinstance(span, str):
        return span
    if isinstance(span, Tex):
        return "xxxxxx"
    if isinstance(span, Code):  # its face is wider
        return span.text + "xxx"
    return span.text


def widths(grid: Grid, unbroken: int = _LONGEST_WORD) -> list[int]:
    """Shares of the page: each column gets room for its longest word, and more if its lines are long.

    A word of more than `unbroken` characters may break.
    """

    def text_of(line: Line) -> str:
        return "".join(map(_as_wide_as, spans(line)))

    needs, wants = [], []
    for column in zip(grid.header, *grid.rows, strict=True):
        cells = [text_of(line) for line in column]
        longest_word = max((len(word) for cell in cells for word in cell.split()), default=1)
        needs.append(min(longest_word, unbroken) + 4)
        wants.append(max(min(max(map(len, cells)), _LONGEST_CELL) + 3, needs[-1]))
    spare, wanted = _LINE - sum(needs), max(sum(wants) - sum(needs), 1)
    granted = min(max(spare / wanted, 0), 1)
    return [round(need + granted * (want - need)) for need, want in zip(needs, wants, strict=True)]
