"""What LaTeX needs beyond a generator: text in ASCII, formulas that fit the page, and widths for tables."""

import re
import unicodedata

from .document import Code, Grid, Line, Tex, spans

_PREAMBLE = r"""\providecommand{\lt}{<}\providecommand{\gt}{>}
\setcounter{secnumdepth}{1}\setcounter{tocdepth}{1}\AtBeginDocument{\raggedright}
\renewcommand{\sphinxcrossref}[1]{#1}
% Cells are set ragged, and may break at an underscore.
\AddToHook{env/longtable/begin}{\footnotesize\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.25}%
  \def\sphinxAtStartPar{\rightskip=0pt plus 1fil\hskip0pt\relax}\def\_{\textunderscore\allowbreak}}
% A formula wider than the page is scaled to fit.
\newsavebox{\formulabox}
\newcommand{\formula}[1]{\sbox{\formulabox}{$\displaystyle #1$}%
  \[\ifdim\wd\formulabox>\linewidth\resizebox{\linewidth}{!}{\usebox{\formulabox}}\else\usebox{\formulabox}\fi\]}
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


def preamble(text: str) -> str:
    """It teaches pdflatex the characters of the text."""
    others = sorted(character for character in set(text) if not character.isascii())
    return _PREAMBLE + "".join(f"\\DeclareUnicodeCharacter{{{ord(c):04X}}}{{{_character(c)}}}\n" for c in others)


def widths(grid: Grid) -> list[int]:
    """Shares of the page: each column gets room for its longest word, and more if its lines are long."""

    def words(line: Line) -> str:
        return "".join(
            "xxxxxx" if isinstance(s, Tex) else s if isinstance(s, str) else s.text + "x" * isinstance(s, Code) * 3
            for s in spans(line)
        )

    columns = [[words(line) for line in column] for column in zip(grid.header, *grid.rows, strict=True)]
    needs = [max((min(len(word), 26) for text in c for word in text.split()), default=1) + 4 for c in columns]
    wants = [max(min(max(map(len, column)), 90) + 3, need) for column, need in zip(columns, needs, strict=True)]
    share = max(min((110 - sum(needs)) / max(sum(wants) - sum(needs), 1), 1), 0)
    return [round(need + share * (want - need)) for need, want in zip(needs, wants, strict=True)]
