"""JavaScript, as a plain script that is also a CommonJS module."""

import ast
from collections.abc import Sequence

from ..core.notation.symbols import Meaning
from .language import Contents, Language, indent, parameters, tables, variables

_MATH = "abs acos asin atan atan2 cos cosh exp expm1 floor log log10 pow sin sinh sqrt tan"
# The reserved words of ECMAScript in strict mode, and the globals that a function reads.
_RESERVED = """
    arguments await break case catch class const continue debugger default delete do else enum eval export extends
    false finally for function if implements import in instanceof interface let new null package private protected
    public return static super switch this throw true try typeof undefined var void while with yield Infinity Math NaN
"""


class JavaScript(Language):
    native = ("expm1",)
    reserved = _RESERVED.split()
    global_names = ["cells", "console", "exports", "line", "module", "require", "Number", "String"]
    spelling = {name: f"Math.{name}" for name in _MATH.split()}
    spelling |= {"pi": "Math.PI", "inf": "Infinity", "nan": "NaN", "==": "===", "!=": "!=="}

    def call(self, name: str, arguments: Sequence[ast.expr]) -> str:
        return f"{self.text(arguments[0])}.length" if name == "len" else super().call(name, arguments)

    def function(self, node: ast.FunctionDef) -> list[str]:
        declared = [f"const {name} = [{', '.join(map(self.text, row))}];" for name, row in tables(node).items()]
        if variables(node):
            declared.append(f"let {', '.join(variables(node))};")
        head = f"function {node.name}({', '.join(parameters(node))}) {{"
        return ["", head, *indent(declared), *self.block(node.body), "}"]

    def driver(self, name: str, meanings: Sequence[Meaning]) -> list[str]:
        def read(k: int, meaning: Meaning) -> str:
            if meaning.axis:
                return f'cells[{k}].split(" ").map(Number)'
            return f"{list(meaning.choices)}.indexOf(cells[{k}])" if meaning.choices else f"Number(cells[{k}])"

        case = [
            'const cells = line.split(",");',
            f"console.log(String({name}({', '.join(read(*pair) for pair in enumerate(meanings))})));",
        ]
        lines = 'require("fs").readFileSync(0, "utf8").split(/\\r?\\n/).slice(1, -1)'
        return [
            "",
            "if (require.main === module) {",
            *indent([f"for (const line of {lines}) {{", *indent(case), "}"]),
            "}",
        ]

    def file(self, contents: Contents) -> list[str]:
        lines = [*contents.header, "", '"use strict";']
        for function in (contents.method, contents.in_range, *contents.helpers):
            lines += self.function(function)
        exported = f"{{ {contents.method.name}, {contents.in_range.name} }}"
        lines += ["", f'if (typeof module !== "undefined") module.exports = {exported};']
        if contents.has_driver:
            lines += self.driver(contents.method.name, contents.arguments)
        return lines
