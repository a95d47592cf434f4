"""C99."""

import ast
from collections.abc import Sequence

from ..core.notation.symbols import Meaning
from .language import Language, indent, parameters, tables, variables

_READER = """
static char *next_cell(char **rest) {
    char *cell = *rest;
    size_t length = strcspn(cell, ",\\r\\n");
    *rest = cell + length + (cell[length] != 0);
    cell[length] = 0;
    return cell;
}
"""
_SAMPLES = """
static int read_samples(char *cell, double *samples) {
    int count = 0;
    for (char *end; count < 100000; cell = end) {
        samples[count] = strtod(cell, &end);
        if (end == cell) break;
        count++;
    }
    return count;
}
"""


class C(Language):
    native = ("expm1", "erfc")
    spelling = {"abs": "fabs", "pi": "PI", "inf": "INFINITY", "nan": "NAN"}

    def number(self, value: float) -> str:
        return repr(value)

    def item(self, name: str, index: ast.expr) -> str:
        return f"{name}[(int){self.bound(index, 9)} - 1]"

    def call(self, name: str, arguments: Sequence[ast.expr]) -> str:
        return f"{self.text(arguments[0])}_count" if name == "len" else super().call(name, arguments)

    def function(self, node: ast.FunctionDef, is_own: bool) -> list[str]:
        samples = "const double *{0}, int {0}_count" if is_own else "const double *{0}"
        listed = ", ".join(
            (samples if is_list else "double {0}").format(name) for name, is_list in parameters(node).items()
        )
        kind = "static double" if not is_own else "int" if node.name.endswith("_in_range") else "double"
        counted = {
            ast.unparse(n.args[0]) for n in ast.walk(node) if isinstance(n, ast.Call) and ast.unparse(n.func) == "len"
        }
        declared = [
            f"static const double {name}[] = {{{', '.join(map(self.text, row))}}};"
            for name, row in tables(node).items()
        ]
        declared += [f"const int {name}_count = {len(row)};" for name, row in tables(node).items() if name in counted]
        declared += [f"double {', '.join(variables(node))};"] * bool(variables(node))
        return ["", f"{kind} {node.name}({listed or 'void'}) {{", *indent(declared), *self.block(node.body), "}"]

    def driver(self, name: str, meanings: Sequence[Meaning]) -> list[str]:
        reads, passed = ["char *rest = line;"] * bool(meanings), []
        for k, meaning in enumerate(meanings):
            if meaning.axis:
                reads += [f"static double x{k}[100000];", f"int n{k} = read_samples(next_cell(&rest), x{k});"]
            elif meaning.choices:
                tests = "".join(f'!strcmp(c{k}, "{choice}") ? {i} : ' for i, choice in enumerate(meaning.choices))
                reads += [f"char *c{k} = next_cell(&rest);", f"double x{k} = {tests}NAN;"]
            else:
                reads.append(f"double x{k} = atof(next_cell(&rest));")
            passed.append(f"x{k}, n{k}" if meaning.axis else f"x{k}")
        case = [*reads, f'printf("%.17g\\n", {name}({", ".join(passed)}));']
        main = ["static char line[1 << 20];", "if (!fgets(line, sizeof line, stdin)) return 1;"]
        main += ["while (fgets(line, sizeof line, stdin)) {", *indent(case), "}", "return 0;"]
        readers = _READER * bool(meanings) + _SAMPLES * any(meaning.axis for meaning in meanings)
        includes = [f"#include <{library}.h>" for library in ("stdio", "stdlib", "string")]
        return ["", *includes, *readers.splitlines(), "", "int main(void) {", *indent(main), "}"]

    def file(
        self, header: list[str], own: Sequence[ast.FunctionDef], helpers: Sequence[ast.FunctionDef],
        driven: Sequence[Meaning] | None,
    ) -> list[str]:  # fmt: skip
        lines = [*header, "", "#include <math.h>", "", "#define PI 3.14159265358979323846"]
        lines += [line for node in (*helpers, *own) for line in self.function(node, node in own)]
        return lines if driven is None else lines + self.driver(own[0].name, driven)
