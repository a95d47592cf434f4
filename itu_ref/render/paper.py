"""A record's formulas as LaTeX for a paper. It needs only amsmath."""

from ..core.notation import nodes
from ..core.notation.symbols import Var
from ..core.records import EquationRecord, Record
from ..core.runtime.plan import main_arguments, plan_for
from .formats.tex import escape


def formulas_for_a_paper(record: Record, edition: int, reading: str) -> str:
    """Each formula with its number, and then the symbols with their units."""
    used = plan_for(record, main_arguments(record, edition), edition, reading).program.equations
    equations = [record.at(edition)] if isinstance(record, EquationRecord) else used
    lines = [f"% {record.id}: {record.citation(edition)}, {reading} reading"]
    symbols: dict[str, Var] = {}
    for equation in equations:
        formula = equation.typeset(reading).replace(r"\lt", "<").replace(r"\gt", ">")
        number = equation.number if equation.recommendation is record.recommendation else equation.id
        tag = rf" \tag{{{escape(number)}}}" if equation.is_numbered else ""
        lines += [r"\begin{equation*}", f"  {formula}{tag}", r"\end{equation*}"]
        found = [equation.output, *(node for _, node in nodes.walk(equation.tree(reading)) if isinstance(node, Var))]
        symbols = symbols | {symbol.tex: symbol for symbol in found if symbol.tex not in symbols}
    lines += ["where", r"\begin{description}"]
    for tex, symbol in symbols.items():
        unit = "" if symbol.meaning.unit_text == "1" else f", in {symbol.meaning.unit_text}"
        label = tex.replace(r"\lt", "<").replace(r"\gt", ">")
        lines.append(rf"  \item[${label}$] {escape(symbol.meaning.description + unit)}")
    return "\n".join([*lines, r"\end{description}"])
