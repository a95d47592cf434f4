"""How their code is written at a line: which library it has, and whether it takes arrays or goes through them.

We call their code one case at a time, so only its text can show that it is meant for arrays. A condition on arrays is
right for single numbers too, so a plain `if` is written only where their own code could not take arrays there.
"""

import ast
import re
from collections.abc import Iterable
from typing import NamedTuple

from ..code.columns import Column
from ..code.program import Language, Site

# A condition with one of these is on a whole array, or on no number at all.
_OF_THE_WHOLE = re.compile(r"\b(?:any|all|len|size|ndim|shape|isinstance|isempty|isscalar|length|numel|find|min|max)\b")
_FUNCTION = re.compile(r"\s*(?:def|function)\b")


class Library(NamedTuple):
    """NumPy, `math` or some other. `bare` are the names that they have imported from it."""

    is_numpy: bool = False
    prefix: str = "math"
    is_imported: bool = False
    bare: frozenset[str] = frozenset()
    is_other: bool = False  # such as mpmath, whose numbers NumPy's functions may not take

    @property
    def statement(self) -> str:
        return "import numpy as np" if self.is_numpy else "import math"


def _function_at(site: Site) -> str:
    """The text of the function that has a statement, without comments."""
    lines = site.source.lines
    starts = [at for at, line in enumerate(lines) if _FUNCTION.match(line)]
    first = max((at for at in starts if at < site.line), default=0)
    last = min((at for at in starts if at >= site.line), default=len(lines))
    mark = "%" if site.source.language is Language.MATLAB else "#"
    return "\n".join(line.partition(mark)[0] for line in lines[first:last])


def _imported(site: Site, module: str) -> Library:
    """What the file, and the functions round the statement, have of a module."""
    found = Library(is_numpy=module == "numpy", prefix="np" if module == "numpy" else module)
    waiting: list[ast.AST] = [ast.parse("\n".join(site.source.lines))]
    for node in waiting:
        if isinstance(node, ast.FunctionDef) and not node.lineno <= site.line <= (node.end_lineno or 0):
            continue
        waiting += [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.stmt)]
        if isinstance(node, ast.Import):
            for alias in (alias for alias in node.names if alias.name == module):
                found = found._replace(prefix=alias.asname or module, is_imported=True)
        elif isinstance(node, ast.ImportFrom) and node.module == module:
            found = found._replace(bare=found.bare | {alias.name for alias in node.names if not alias.asname})
    return found


def library_at(site: Site) -> Library:
    """NumPy if they have it, unless the function works with `math` alone."""
    if site.source.language is not Language.PYTHON:
        return Library()
    numpy, math, text = _imported(site, "numpy"), _imported(site, "math"), _function_at(site)
    for prefix in re.findall(r"([\w.]+)\.(?:exp|sqrt|log|log10|sin|cos)\(", site.text):
        if prefix not in (numpy.prefix, math.prefix):
            return Library(prefix=prefix, is_imported=True, is_other=True)
    if math.is_imported and f"{math.prefix}." in text and f"{numpy.prefix}." not in text and not numpy.bare:
        return math
    if numpy.is_imported or numpy.bare:
        return numpy._replace(bare=frozenset()) if math.bare else numpy  # a bare name might be either's
    return math


def _parameters(columns: Iterable[Column]) -> set[Column]:
    behind = {other for column in columns for other in (column, *column.upstream)}
    return {column for column in behind if column.is_parameter and len(column.call) == 1 and not column.is_constant}


def may_be_arrays(tested: Iterable[Column], site: Site, columns: Iterable[Column]) -> bool:
    """Whether their code leaves room for these variables to be arrays at a statement."""
    if site.source.language is Language.MATLAB:
        is_elementwise = bool(re.search(r"\.[*/^]", _function_at(site)))
    else:
        is_elementwise = library_at(site).is_numpy
    if not is_elementwise or site.in_loop:
        return False
    singles = []
    for column in columns:
        compared = (
            line for line in _function_at(column.sites[0]).splitlines() if re.match(r"\s*(?:el|else)?if\b.*[<>]", line)
        )
        name = re.compile(rf"(?<![\w.]){re.escape(column.variable)}\b(?![.(\[])")
        if any(name.search(line) and not _OF_THE_WHOLE.search(line) for line in compared):
            singles.append(column)
    return not _parameters(tested) <= _parameters(singles)


def spellings_at(site: Site) -> dict[str, str]:
    """How the function writes the parts of a structure, and in a loop over cases, one case of each array."""
    text, found = f"{_function_at(site)}\n{site.text}", {}
    for use in re.finditer(r"""(?<![\w.])[^\W\d]\w*(?:\.[^\W\d]\w*|\[["']\w+["']\])+""", text):
        found[".".join(re.findall(r"\w+", use[0]))] = use[0]
    counters = "|".join(re.findall(r"(?m)^\s*(?:par)?for\b[\s(]*(\w+)", text))
    if site.in_loop and counters:
        opening, closing = "()" if site.source.language is Language.MATLAB else "[]"
        found |= {use[1]: use[0] for use in re.finditer(rf"([\w.]+)\{opening}\s*(?:{counters})\s*\{closing}", text)}
    return found
