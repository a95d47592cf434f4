"""Read a MATLAB file, and write a copy that reports each variable as it is set."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from .expressions import path_of, text_of
from .octave_syntax import from_matlab
from .program import RETURN, WRITTEN_NUMBER, Branching, Language, Site, Source

_TOKEN = re.compile(
    r"""(?P<block>^[ \t]*[%#]\{[ \t]*\n.*?^[ \t]*[%#]\}[ \t]*$)
      | (?P<comment>[%#][^\n]*)
      | (?P<continued>\.\.\.[^\n]*\n)
      | (?P<string>"(?:[^"\n]|"")*" | (?<![\w)\]}.'])'(?:[^'\n]|'')*')
      | (?P<other>\w+|.)""",
    re.X | re.S | re.M,
)
_NAME = r"[A-Za-z]\w*"
_FIELD = rf"{_NAME}(?:\.{_NAME})*"
_HEADER = re.compile(rf"function\b\s*(?:\[?([\w\s,]*)\]?\s*=\s*)?({_NAME})\s*(?:\((.*)\))?", re.S)
_ASSIGNMENT = re.compile(rf"(\[[^=]*\]|{_FIELD}(?:\s*[({{].*?[)}}])?)\s*([-+*/]?)=(?!=)(.*)", re.S)
_LOOP = re.compile(rf"(?:par)?for ?(\()? ?({_NAME}) ?=(.*)(?(1)\))")
_QUADRATURE = re.compile(r"(?<![\w.])(integral|quad|quadgk|quadl|quadv|quadcc) *\(")
_OPENERS = {"if", "for", "parfor", "while", "switch", "try", "do", "unwind_protect", "arguments"}
_CLOSERS = {"end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch", "until", "end_unwind_protect"}


class _Statement(NamedTuple):
    code: str  # without comments, and with strings emptied
    line: int
    last_line: int
    end: int  # its place in the text, after the mark that ends it


@dataclass(eq=False)
class Function:
    name: str
    outputs: tuple[str, ...]
    parameters: tuple[str, ...]
    header: Site
    defaults: set[str] = field(default_factory=set)  # the parameters to which an `arguments` block gives one


@dataclass
class _Block:
    word: str
    tested: list[str]  # its conditions so far
    branching: Branching | None = None


def _names(code: str) -> frozenset[str]:
    found = re.findall(rf"(?<![\w.]){_FIELD}", code)
    return frozenset([*found, *(name.partition(".")[0] for name in found)])


class MatlabFile:
    """`copy` is the text with the reporting calls. Sites and functions are known there by their place in `known`."""

    def __init__(self, path: str, text: str, known: list[Site | Function]) -> None:
        self.source, self.known = Source(path, text.splitlines(), Language.MATLAB), known
        self.functions: list[Function] = []
        self.words: set[str] = set()
        self.comments: list[str] = []
        self.code = ""
        self.kind = ""  # its name, if it is a class
        self.static: list[Function] = []
        self._is_static = False
        self._blocks: list[_Block] = []
        self._owed = ""  # a function's opening calls, which must follow any `arguments` block
        self.copy, done = "", 0
        for statement in self._statements(text + "\n"):
            self.code += statement.code + "\n"
            before, after = self._calls_around(statement)
            self.copy += before + self._with_integrals_watched((text + "\n")[done : statement.end], statement) + after
            done = statement.end
        self.copy += text[done:]

    def _statements(self, text: str) -> Iterator[_Statement]:
        code, depth, line, first = "", 0, 1, 1
        for token in _TOKEN.finditer(text):
            piece = token[0]
            if not code.strip():
                first = line
            if token.lastgroup in ("block", "comment"):
                self.comments.append(piece.lstrip("%#"))
            elif token.lastgroup == "string":
                self.words.add(piece[1:-1])
                code += "''"
            elif token.lastgroup == "continued":
                code += "\r"
            elif piece in ";,\n" and depth <= 0:
                for offset, part in enumerate(re.split("[\r\n]", code.lstrip())):
                    self.source.numbers += [(float(number), first + offset) for number in WRITTEN_NUMBER.findall(part)]
                if code.strip():
                    yield _Statement(" ".join(code.split()), first, line, token.end())
                code, depth = "", 0
            else:
                depth += {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}.get(piece, 0)
                code += piece
            line += piece.count("\n")

    def _calls_around(self, statement: _Statement) -> tuple[str, str]:
        """What to put before a statement and after it."""
        word = re.match(r"\w*", statement.code)[0]  # type: ignore[index]
        if word == "classdef":
            self.kind = re.sub(r"\(.*?\)|<.*", "", statement.code).split()[-1]
        elif word == "methods" and self.kind:
            self._is_static = bool(re.search(r"\bStatic\b(?!\s*=\s*false)", statement.code))
        elif self.kind and re.fullmatch(r"(?:properties|events|enumeration)(?: ?\(.*\))?", statement.code):
            word = "arguments"  # these blocks hold declarations too
        in_declarations = word == "arguments" or any(block.word == "arguments" for block in self._blocks)
        if in_declarations and self.functions and "=" in statement.code:
            self.functions[-1].defaults.add(word)
        before = ""
        if not in_declarations:
            before, self._owed = self._owed, ""
        if word == "function" and (header := _HEADER.match(statement.code)):
            self._open_function(header, statement)
        elif word == "return" and self.functions:  # it is this statement that settles on what the outputs hold
            outputs = self.functions[-1].outputs
            within = tuple(block.branching for block in self._blocks if block.branching)
            before += self._report(
                Site(self.source, statement.line, statement.line, outputs, frozenset(outputs), within)
            )
        elif word in _OPENERS:
            branching = (
                Branching(statement.line, statement.line, [statement.line], [statement.line]) if word == "if" else None
            )
            self._blocks.append(_Block(word, [statement.code.removeprefix(word)], branching))
            if self.functions and (loop := _LOOP.fullmatch(statement.code)):
                return before, self._report(self._head(loop[2], loop[3], statement))
        elif word in _CLOSERS and self._blocks:
            if branching := self._blocks.pop().branching:
                branching.last_line = statement.line
        elif word == "elseif" and self._blocks and (branching := self._blocks[-1].branching):
            self._blocks[-1].tested.append(statement.code.removeprefix(word))
            branching.tests.append(statement.line)
            branching.starts.append(statement.line)
        elif self.functions and not in_declarations:
            if word == "else" and self._blocks and (branching := self._blocks[-1].branching):
                branching.starts.append(statement.line)
            if assignment := _ASSIGNMENT.fullmatch(re.sub(r"^(?:else|otherwise) ", "", statement.code)):
                site = self._site(assignment, statement)
                if isinstance(site.expression, ast.Lambda) and re.fullmatch(_NAME, name := assignment[1]):
                    return (
                        before,
                        f" {name} = itu_ref_watch({self._anonymous(name, site.expression, statement)}, {name}); ",
                    )
                return before, self._report(site)
        return before, ""

    def _anonymous(self, name: str, function: ast.Lambda, statement: _Statement) -> int:
        """Make an anonymous function known, and then its header and its body."""
        parameters = tuple(text_of(argument) for argument in function.args.args)
        lines = (self.source, statement.line, statement.last_line)
        header = Site(*lines, parameters, is_parameter=True)
        body = Site(*lines, (RETURN,), _names(text_of(function.body)), expression=function.body)
        self.known += [Function(name, (RETURN,), parameters, header), header, body]
        return len(self.known) - 3

    def _with_integrals_watched(self, text: str, statement: _Statement) -> str:
        """A quadrature is made through a function of ours, which first samples the integrand."""
        calls = list(_QUADRATURE.finditer(statement.code))
        if not calls or len(_QUADRATURE.findall(text)) != len(calls) or re.search(rf"\b{calls[0][1]} ?=", self.code):
            return text
        tree = from_matlab(statement.code.partition("=")[2])
        written = [node for node in ast.walk(tree) if isinstance(node, ast.Lambda)] if tree else []
        is_inline = len(calls) == len(written) == 1 and statement.code[calls[0].end() :].lstrip().startswith("@")
        known = self._anonymous("", written[0], statement) if is_inline else -1
        return _QUADRATURE.sub(rf"itu_ref_integrate({known}, '\1', ", text)

    def _open_function(self, header: re.Match[str], statement: _Statement) -> None:
        outputs, parameters = (tuple(re.findall(rf"{_NAME}|~", names or "")) for names in (header[1], header[3]))
        named = tuple(name for name in parameters if name not in ("~", "varargin"))
        site = Site(self.source, statement.line, statement.last_line, named, is_parameter=True)
        self.functions.append(Function(header[2], outputs, parameters, site))
        self.known.append(self.functions[-1])
        if self._is_static:
            self.static.append(self.functions[-1])
        self._blocks = []
        self._owed = f" itu_ref_guard = itu_ref_enter({len(self.known) - 1}); " + self._report(site)

    def _loops(self) -> int:
        return sum(block.word in ("for", "while", "parfor", "do") for block in self._blocks)

    def _head(self, counter: str, items: str, statement: _Statement) -> Site:
        return Site(
            self.source, statement.line, statement.last_line, (counter,), _names(items), in_loop=True,
            is_nested=self._loops() > 1, heads_a_loop=True, expression=from_matlab(items),
        )  # fmt: skip

    def _site(self, assignment: re.Match[str], statement: _Statement) -> Site:
        left, operator, right = assignment.groups()
        targets = tuple(re.findall(_FIELD, re.sub(r"[({].*?[)}]", "", left)))
        masks = re.findall(r"\((.*)\)", left)
        tested = [*(test for block in self._blocks for test in block.tested), *masks]
        reads = _names(right).union(*map(_names, tested), targets if operator else ())
        within = tuple(block.branching for block in self._blocks if block.branching)
        looks_up = bool(re.search(r"\b(?:interp\w*|spline|pchip|find|lookup)\s*\(", right))
        place = from_matlab(left) if masks else None
        return Site(
            self.source, statement.line, statement.last_line, targets, reads, within, looks_up=looks_up,
            in_loop=self._loops() > 0, is_nested=self._loops() > 1, sets_a_part=bool(masks),
            expression=from_matlab(f"{left} {operator} ({right})" if operator else right),
            index=masks[0].strip() if masks else "",
            part=path_of(place) if place else "", conditions=tuple(filter(None, map(from_matlab, tested))),
        )  # fmt: skip

    def _report(self, site: Site) -> str:
        self.known.append(site)
        calls = (f"itu_ref_set({len(self.known) - 1}, {at}, {name});" for at, name in enumerate(site.targets))
        return "".join(f" try, {call} end; " for call in calls)  # a parameter may have been left out
