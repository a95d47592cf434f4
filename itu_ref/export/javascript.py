"""JavaScript, as a plain script that is also a CommonJS module."""

import ast
from collections.abc import Sequence

from ..core.notation.symbols import Meaning
from .language import Language, indent, parameters, tables, variables

_MATH = "abs acos asin atan atan2 cos cosh exp expm1 floor log log10 pow sin sinh sqrt tan"


class JavaScript(Language):
    native = ("expm1",)
    spelling = {name: f"Math.{name}" for name in _MATH.split()}
    spelling |= {"pi": "Math.PI", "inf": "Infinity", "nan": "NaN", "==": "===", "!=": "!=="}

    def call(self, name: str, arguments: Sequence[ast.expr]) -> str:
        return f"{self.text(arguments[0])}.length" if name == "len" else super().call(name, arguments)

    def function(self, node: ast.FunctionDef) -> list[str]:
        declared = [f"const {name} = [{', '.join(map(self.text, row))}];" for name, row in tables(node).items()]
        declared += [f"let {', '.join(variables(node))};"] * bool(variables(node))
        return [
            "",
            f"function {node.name}({', '.join(parameters(node))}) {{",
            *indent(declared),
            *self.block(node.body),
            "}",
        ]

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

    def file(
        self, header: list[str], own: Sequence[ast.FunctionDef], helpers: Sequence[ast.FunctionDef],
        driven: Sequence[Meaning] | None,
    ) -> list[str]:  # fmt: skip
        lines = [*header, "", '"use strict";', *(line for node in (*own, *helpers) for line in self.function(node))]
        lines += ["", f'if (typeof module !== "undefined") module.exports = {{ {own[0].name}, {own[1].name} }};']
        return lines if driven is None else lines + self.driver(own[0].name, driven)
