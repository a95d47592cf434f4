"""MATLAB, which Octave runs too. A file has one public function, so its second output is the companion's."""

import ast
from collections.abc import Sequence

from ..core.notation.symbols import Meaning
from .language import ATOM, Language, Printed, indent, parameters, tables

_COMPLEX = ("sqrt", "log", "log10", "asin", "acos", "pow")  # where C gives NaN, these go on in complex numbers
_OWN = {
    "choose": ["function x = choose(condition, x, otherwise_)", "    if ~condition, x = otherwise_; end", "end"],
    "only_real": ["function x = only_real(x)", "    if ~isreal(x), x = NaN; end", "end"],
}


class Matlab(Language):
    comment, continuation = "%", " ..."
    native = ("expm1", "erfc")
    spelling = {
        "!": "~",
        "!=": "~=",
        "inf": "Inf",
        "nan": "NaN",
        "len": "numel",
        "pow": "power",
        "sind": "sin_deg",
        "cosd": "cos_deg",
    }
    forms = {
        "assign": "{} = {};", "if": "if {}", "else": "else", "end if": "end", "end for": "end", "break": "break",
        "for": "for {} = 1:({})", "return": "result = {};\nreturn",
    }  # fmt: skip

    def choice(self, condition: ast.expr, then: ast.expr, otherwise: ast.expr) -> Printed:
        return self.call("choose", [condition, then, otherwise]), ATOM

    def item(self, name: str, index: ast.expr) -> str:
        return f"{name}({self.text(index)})"

    def call(self, name: str, arguments: Sequence[ast.expr]) -> str:
        text = super().call(name, arguments)
        return f"only_real({text})" if name in _COMPLEX else text

    def function(self, node: ast.FunctionDef, name: str = "") -> list[str]:
        declared = [f"{table} = [{', '.join(map(self.text, row))}];" for table, row in tables(node).items()]
        head = f"function result = {name or self.spelt(node.name)}({', '.join(parameters(node))})"
        return ["", head, *indent(declared), *self.block(node.body)[:-1], "end"]

    def driver(self, meanings: Sequence[Meaning]) -> list[str]:
        def read(k: int, meaning: Meaning) -> str:
            choices = ", ".join(f"'{choice}'" for choice in meaning.choices)
            return f"find(strcmp(cells{{{k}}}, {{{choices}}})) - 1" if choices else f"sscanf(cells{{{k}}}, '%f')"

        passed = ", ".join(read(*pair) for pair in enumerate(meanings, 1))
        case = [
            "line = fgetl(0);",
            "if ~ischar(line), break; end",
            "cells = strsplit(line, ',');",
            f"fprintf('%.17g\\n', evaluate({passed}));",
        ]
        return ["", "function drive()", *indent(["fgetl(0);", "while true", *indent(case), "end"]), "end"]

    def file(
        self, header: list[str], own: Sequence[ast.FunctionDef], helpers: Sequence[ast.FunctionDef],
        driven: Sequence[Meaning] | None,
    ) -> list[str]:  # fmt: skip
        listed = ", ".join(parameters(own[0]))
        body = ["if nargin == 0 && nargout == 0, drive(); return; end"] * (driven is not None)
        body += [f"result = evaluate({listed});", f"if nargout > 1, in_range = {own[1].name}({listed}) == 1; end"]
        lines = [f"function [result, in_range] = {own[0].name}({listed})", *header, *indent(body), "end"]
        lines += self.function(own[0], "evaluate") + [
            line for node in (own[1], *helpers) for line in self.function(node)
        ]
        for name, source in _OWN.items():
            lines += ["", *source] * any(f"{name}(" in line for line in lines)
        return lines if driven is None else lines + self.driver(driven)
