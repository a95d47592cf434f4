"""MATLAB, which Octave runs too.

The formulas are written for one case in doubles, for `if`, `/` and integers all mean something else on MATLAB's other
values. So the file's one public function converts its arguments, expands them to a common size, and takes them element
by element. Its second output tells which are inside the ranges.
"""

import ast
from collections.abc import Sequence

from ..core.notation.symbols import Meaning
from .language import ATOM, Contents, Language, Printed, indent, parameters, tables

_COMPLEX = ("sqrt", "log", "log10", "asin", "acos", "pow")  # where C gives NaN, these go on in complex numbers
# Local functions, each written out only if the file calls it.
_OWN = {
    "choose": """
function x = choose(condition, x, otherwise_)
    if ~condition, x = otherwise_; end
end""",
    "only_real": """
function x = only_real(x)
    if ~isreal(x), x = NaN; end
end""",
    "as_samples": """
function x = as_samples(x, name)
    if ~isvector(x), error('itu_ref:input', '%s must be one vector of samples.', name); end
    x = as_doubles(x, name);
end""",
    "as_doubles": """
function x = as_doubles(x, name)
    if ~(isnumeric(x) || islogical(x)) || ~isreal(x)
        error('itu_ref:input', '%s must be real numbers, not text, cells or complex numbers.', name);
    end
    x = double(x);
end""",
}
# MATLAB's keywords, and those that Octave adds.
_KEYWORDS = """
    break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endarguments endclassdef
    endenumeration endevents endfor endfunction endif endmethods endparfor endproperties endspmd endswitch endwhile for
    function global if otherwise parfor persistent return spmd switch try until unwind_protect unwind_protect_cleanup
    while
"""
_CALLED = """
    arguments cos_deg drive evaluate false in_range Inf NaN nargin nargout numel power result sin_deg size varargin
    varargout zeros
"""
_CALLED_LOCALLY = """
    double error fgetl find fprintf ischar islogical isnumeric isreal isvector sscanf strcmp strsplit true
"""


class Matlab(Language):
    comment, continuation = "%", " ..."
    native = ("expm1", "erfc")
    range_teller = "The second output"
    reserved = [*_KEYWORDS.split(), *_CALLED.split(), *_OWN]
    global_names = _CALLED_LOCALLY.split()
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
        *body, _last_return = self.block(node.body)
        return ["", head, *indent(declared), *body, "end"]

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
        body = ["% For Octave, where file 0 is the standard input.", "fgetl(0);", "while true", *indent(case), "end"]
        return ["", "function drive()", *indent(body), "end"]

    def elementwise(self, contents: Contents) -> list[str]:
        """The body of the public function. Samples, such as a profile, are passed whole to every case."""
        given = parameters(contents.method)
        lines = [
            f"{name} = as_{'samples' if is_list else 'doubles'}({name}, '{name}');" for name, is_list in given.items()
        ]
        plain = [name for name, is_list in given.items() if not is_list]
        lines += [
            "% The arguments expand to one size, as they do in a sum.",
            f"result = zeros(size({' + '.join(plain) or '0'}));",
            "in_range = false(size(result));",
            *(f"{name} = {name} + result;" for name in plain),
        ]
        case = ", ".join(name if is_list else f"{name}(k_)" for name, is_list in given.items())
        each = [
            f"result(k_) = evaluate({case});",
            f"if nargout > 1, in_range(k_) = {contents.in_range.name}({case}) == 1; end",
        ]
        return [*lines, "for k_ = 1:numel(result)", *indent(each), "end"]

    def file(self, contents: Contents) -> list[str]:
        body = self.elementwise(contents)
        if contents.has_driver:
            body.insert(0, "if nargin == 0 && nargout == 0, drive(); return; end")
        head = f"function [result, in_range] = {contents.method.name}({', '.join(parameters(contents.method))})"
        usage = "% It works element by element, on arrays of any real numeric type, and gives doubles."
        lines = [head, *contents.header, usage, *indent(body), "end", *self.function(contents.method, "evaluate")]
        for function in (contents.in_range, *contents.helpers):
            lines += self.function(function)
        for name, source in _OWN.items():
            if any(f"{name}(" in line for line in lines):
                lines += source.splitlines()
        if contents.has_driver:
            lines += self.driver(contents.arguments)
        return lines
