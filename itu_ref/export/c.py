"""C99."""

import ast
from collections.abc import Sequence

from ..core.notation.symbols import Meaning
from .language import ATOM, Contents, Language, indent, parameters, tables, variables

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

# The keywords of C up to C23, of its GNU dialect and of C++, and the macros of <math.h> that take no arguments.
_KEYWORDS = """
    alignas alignof and and_eq asm auto bitand bitor bool break case catch char class compl concept const const_cast
    consteval constexpr constinit continue decltype default delete do double dynamic_cast else enum explicit export
    extern false float for friend goto if inline int linux long mutable namespace new noexcept not not_eq nullptr
    operator or or_eq private protected public register reinterpret_cast requires restrict return short signed sizeof
    static static_assert static_cast struct switch template this thread_local throw true try typedef typeid typename
    typeof typeof_unqual union unix unsigned using virtual void volatile wchar_t while xor xor_eq
"""
_MACROS = """
    FP_FAST_FMA FP_FAST_FMAF FP_FAST_FMAL FP_ILOGB0 FP_ILOGBNAN FP_INFINITE FP_NAN FP_NORMAL FP_SUBNORMAL FP_ZERO HUGE
    HUGE_VAL HUGE_VALF HUGE_VALL INFINITY MATH_ERREXCEPT MATH_ERRNO MAXFLOAT M_1_PI M_2_PI M_2_SQRTPI M_E M_LN10 M_LN2
    M_LOG10E M_LOG2E M_PI M_PI_2 M_PI_4 M_SQRT1_2 M_SQRT2 NAN NULL PI math_errhandling
"""
# Each of these has a form for float and for long double too.
_MATH = """
    acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh drem erf erfc exp exp2 expm1 fabs fdim finite
    floor fma fmax fmin fmod frexp gamma hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llrint llround log log10 log1p
    log2 logb lrint lround modf nan nearbyint nextafter nexttoward pow remainder remquo rint round scalb scalbln scalbn
    significand sin sinh sqrt tan tanh tgamma trunc y0 y1 yn
"""
_LIBRARY = """
    abort atof atoi calloc div double_t exit fclose fgets float_t fopen fpclassify fprintf free getenv index isfinite
    isgreater isless isnormal malloc printf puts qsort rand random remove rename scanf signbit signgam size_t stderr
    stdin stdout strcmp strcpy strcspn strlen strtod system
"""


class C(Language):
    native = ("expm1", "erfc")
    spelling = {"abs": "fabs", "pi": "PI", "inf": "INFINITY", "nan": "NAN"}
    reserved = [*_KEYWORDS.split(), *_MACROS.split(), "fabs"]
    global_names = [
        *(name + size for name in _MATH.split() for size in ("", "f", "l")),
        *_LIBRARY.split(),
        *("main", "next_cell", "read_samples"),
    ]

    def number(self, value: float) -> str:
        return repr(value)

    def item(self, name: str, index: ast.expr) -> str:
        return f"{name}[(int){self.bound(index, ATOM)} - 1]"

    def call(self, name: str, arguments: Sequence[ast.expr]) -> str:
        return _count_of(self.text(arguments[0])) if name == "len" else super().call(name, arguments)

    def function(self, node: ast.FunctionDef, returns: str) -> list[str]:
        """A list whose length the function asks for comes with its count."""
        lengths = (call for call in ast.walk(node) if isinstance(call, ast.Call) and ast.unparse(call.func) == "len")
        counted = {ast.unparse(call.args[0]) for call in lengths}
        listed, declared = [], []
        for name, is_list in parameters(node).items():
            listed.append(f"const double *{name}" if is_list else f"double {name}")
            if name in counted:
                listed.append(f"int {_count_of(name)}")
        for name, row in tables(node).items():
            declared.append(f"static const double {name}[] = {{{', '.join(map(self.text, row))}}};")
            if name in counted:
                declared.append(f"const int {_count_of(name)} = {len(row)};")
        if variables(node):
            declared.append(f"double {', '.join(variables(node))};")
        head = f"{returns} {node.name}({', '.join(listed) or 'void'}) {{"
        return ["", head, *indent(declared), *self.block(node.body), "}"]

    def driver(self, name: str, meanings: Sequence[Meaning]) -> list[str]:
        """Its variables end in an underscore, so that none hides the function."""
        reads, passed = [], []
        for k, meaning in enumerate(meanings):
            value, cell = f"x{k}_", "next_cell(&rest_)"
            passed.append(value)
            if meaning.axis:
                reads += [f"static double {value}[100000];", f"int n{k}_ = read_samples({cell}, {value});"]
                passed.append(f"n{k}_")
            elif meaning.choices:
                tests = "".join(f'!strcmp(c{k}_, "{choice}") ? {i} : ' for i, choice in enumerate(meaning.choices))
                reads += [f"char *c{k}_ = {cell};", f"double {value} = {tests}NAN;"]
            else:
                reads.append(f"double {value} = atof({cell});")
        lines = ["", "#include <stdio.h>", "#include <stdlib.h>", "#include <string.h>"]
        if meanings:
            lines += _READER.splitlines()
            reads.insert(0, "char *rest_ = line_;")
        if any(meaning.axis for meaning in meanings):
            lines += _SAMPLES.splitlines()
        main = [
            "static char line_[1 << 20];",
            "if (!fgets(line_, sizeof line_, stdin)) return 1;",
            "while (fgets(line_, sizeof line_, stdin)) {",
            *indent([*reads, f'printf("%.17g\\n", {name}({", ".join(passed)}));']),
            "}",
            "return 0;",
        ]
        return [*lines, "", "int main(void) {", *indent(main), "}"]

    def file(self, contents: Contents) -> list[str]:
        lines = [*contents.header, "", "#include <math.h>", "", "#define PI 3.14159265358979323846"]
        for helper in contents.helpers:
            lines += self.function(helper, "static double")
        lines += self.function(contents.method, "double") + self.function(contents.in_range, "int")
        if contents.has_driver:
            lines += self.driver(contents.method.name, contents.arguments)
        return lines


def _count_of(samples: str) -> str:
    return f"{samples}_count_"
