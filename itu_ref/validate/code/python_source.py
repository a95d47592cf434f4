"""Read a Python file for its statements."""

import ast
import linecache
import re
from collections.abc import Iterator, Sequence

from .expressions import path_of
from .program import RETURN, Branching, Language, Site, Source

_LOOK_UPS = re.compile(r"interp|bisect|searchsorted|spline|digitize", re.I)
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
_ADDS_TO = ("append", "extend", "insert", "update")
Conditions = tuple[ast.expr, ...]


def _dotted(node: ast.AST) -> str:
    """`x` or `self.x`; empty for anything else."""
    if isinstance(node, ast.Name):
        return node.id
    if isinstance(node, ast.Attribute) and (holder := _dotted(node.value)):
        return f"{holder}.{node.attr}"
    return ""


def _reads(*nodes: ast.AST | None) -> frozenset[str]:
    found = (part for node in nodes if node for part in ast.walk(node))
    return frozenset(name for part in found if (name := _dotted(part)) and isinstance(part.ctx, ast.Load))  # type: ignore[attr-defined]


def _targets(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Tuple | ast.List):
        for element in node.elts:
            yield from _targets(element)
    elif isinstance(node, ast.Subscript | ast.Starred):
        yield from _targets(node.value)
    elif name := _dotted(node):
        yield name


def _is_set(node: ast.Subscript) -> bool:
    return isinstance(node.ctx, ast.Store)


def _looks_up(node: ast.AST) -> bool:
    for part in ast.walk(node):
        if isinstance(part, ast.Call) and _LOOK_UPS.search(ast.unparse(part.func)):
            return True
        if isinstance(part, ast.Subscript) and isinstance(part.ctx, ast.Load) and _reads(part.slice):
            return True
    return False


class PythonFile:
    """`sites` has the statement on each line, and `headers` the parameters of the function that starts on it."""

    def __init__(self, path: str, lines: Sequence[str]) -> None:
        self.source = Source(path, [line.rstrip("\r\n") for line in lines], Language.PYTHON)
        self.sites: dict[int, Site] = {}
        self.headers: dict[int, Site] = {}
        self.lambdas: dict[int, Site] = {}
        self.loop_ends: dict[Site, int] = {}  # the last line of each `for`, by its head
        self.words: set[str] = set()
        tree = ast.parse("".join(lines))
        for node in ast.walk(tree):
            self._note(node)
        self._block(tree.body, (), (), loops=0)
        self.constants: dict[str, Site] = {}  # where the file itself last sets each name
        for node in (node for node in tree.body if isinstance(node, ast.Assign | ast.AnnAssign)):
            if site := self.sites.get(node.lineno):
                site.is_global = True
                self.constants |= dict.fromkeys(site.targets, site)

    def _note(self, node: ast.AST) -> None:
        if isinstance(node, ast.Constant) and type(node.value) in (int, float):
            self.source.numbers.append((float(node.value), node.lineno))  # type: ignore[arg-type]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            self.words.add(node.value)
        elif isinstance(node, (*_FUNCTIONS, ast.Lambda)):
            names = tuple(argument.arg for argument in ast.walk(node.args) if isinstance(argument, ast.arg))
            first = min([node.lineno, *(d.lineno for d in getattr(node, "decorator_list", ()))])
            self.headers.setdefault(first, Site(self.source, node.lineno, node.lineno, names, is_parameter=True))
            if isinstance(node, ast.Lambda):
                last = node.end_lineno or node.lineno
                site = Site(self.source, node.lineno, last, (RETURN,), _reads(node.body), expression=node.body)
                self.lambdas[node.lineno] = site

    def _block(self, body: Sequence[ast.AST], within: tuple[Branching, ...], tested: Conditions, loops: int) -> None:
        """`tested` are the conditions that lead here, on which the statements depend too."""
        if loops and body and isinstance(body[-1], ast.Return | ast.Break):  # it runs once, and ends the loop
            loops = loops - 1 if isinstance(body[-1], ast.Break) else 0
        for node in body:
            if isinstance(node, ast.If):
                self._if(node, (*within, Branching(node.lineno, node.end_lineno or 0)), tested, loops)
            elif isinstance(node, (*_FUNCTIONS, ast.ClassDef)):
                self._block(node.body, (), (), loops=0)
            elif isinstance(node, ast.For | ast.While):
                if isinstance(node, ast.For):
                    self._head(node, within, loops)
                self._block([*node.body, *node.orelse], within, tested, loops + 1)
            elif isinstance(node, ast.stmt) and not hasattr(node, "body") and not isinstance(node, ast.Match):
                self._statement(node, within, tested, loops)
            else:
                inner = (ast.stmt, ast.ExceptHandler, ast.match_case)
                self._block(
                    [child for child in ast.iter_child_nodes(node) if isinstance(child, inner)], within, tested, loops
                )

    def _head(self, node: ast.For, within: tuple[Branching, ...], loops: int) -> None:
        site = Site(
            self.source, node.lineno, node.iter.end_lineno or node.lineno, tuple(_targets(node.target)),
            _reads(node.iter), within, looks_up=True, in_loop=True, expression=node.iter, is_nested=loops > 0,
            heads_a_loop=True,
        )  # fmt: skip
        self.loop_ends[site] = node.body[-1].end_lineno or node.lineno
        self._add(site)

    def _if(self, node: ast.If, within: tuple[Branching, ...], tested: Conditions, loops: int) -> None:
        within[-1].tests.append(node.lineno)
        within[-1].starts.append(node.lineno)
        tested = (*tested, node.test)
        self._block(node.body, within, tested, loops)
        match node.orelse:
            case [ast.If() as following] if following.col_offset == node.col_offset:  # an elif
                self._if(following, within, tested, loops)
            case _:
                if node.orelse:
                    within[-1].starts.append((node.body[-1].end_lineno or 0) + 1)
                self._block(node.orelse, within, tested, loops)

    def _statement(self, node: ast.stmt, within: tuple[Branching, ...], tested: Conditions, loops: int) -> None:
        reads = _reads(node, *tested)
        if isinstance(node, ast.Assign):
            targets = tuple(name for target in node.targets for name in _targets(target))
        elif isinstance(node, ast.AugAssign | ast.AnnAssign):
            targets = tuple(_targets(node.target))
            if isinstance(node, ast.AugAssign):
                reads |= set(targets)
        elif isinstance(node, ast.Return):
            targets = (RETURN,)
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            self._call(node.value, within, tested, loops)
            return
        else:
            return
        parts = [part for part in ast.walk(node) if isinstance(part, ast.Subscript) and _is_set(part)]
        masks = [part.slice for part in parts]
        expression = ast.BinOp(node.target, node.op, node.value) if isinstance(node, ast.AugAssign) else node.value
        site = Site(
            self.source, node.lineno, node.end_lineno or node.lineno, targets, reads, within, looks_up=_looks_up(node),
            in_loop=loops > 0, sets_a_part=bool(masks), expression=expression, conditions=(*tested, *masks),
            part=path_of(parts[0]) if parts else "", index=path_of(masks[0]) if masks else "", is_nested=loops > 1,
        )  # fmt: skip
        if targets:
            self._add(site)

    def _call(self, node: ast.Call, within: tuple[Branching, ...], tested: Conditions, loops: int) -> None:
        """A call that stands alone. It may add to a list or a dict, and it gives a function its parameters."""
        site = Site(
            self.source, node.lineno, node.end_lineno or node.lineno, (), _reads(node, *tested), within,
            in_loop=loops > 0, expression=node, conditions=tested, is_nested=loops > 1,
        )  # fmt: skip
        if isinstance(node.func, ast.Attribute) and node.func.attr in _ADDS_TO:
            added = [*node.args, *(keyword.value for keyword in node.keywords)]
            site.targets, site.sets_a_part = tuple(_targets(node.func.value)), True
            site.expression = added[0] if len(added) == 1 else ast.Tuple(added, ast.Load())
        if site.targets or site.line not in self.sites:
            self._add(site)

    def _add(self, site: Site) -> None:
        if earlier := self.sites.get(site.line):  # several statements on one line
            site.targets = tuple(dict.fromkeys((*earlier.targets, *site.targets)))
            site.reads |= earlier.reads
            site.is_several = True
            if earlier.expression and site.expression:
                site.expression = ast.Tuple([earlier.expression, site.expression], ast.Load())
        self.sites |= dict.fromkeys(range(site.line, site.last_line + 1), site)


def read_file(path: str) -> PythonFile | None:
    """None where there is no source, as for code typed at a prompt."""
    linecache.checkcache(path)
    try:
        return PythonFile(path, lines) if (lines := linecache.getlines(path)) else None
    except (SyntaxError, ValueError, OverflowError):
        return None
