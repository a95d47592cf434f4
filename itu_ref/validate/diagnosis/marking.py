"""Show a turned knob in the formula's own text."""

import ast
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from ...core.errors import InputError, RecordError
from ...core.notation import nodes
from ...core.records import EquationRecord
from .edits import Change, Edit, parts, span
from .knobs import Knob

_OTHER_EDGE = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}


def _places(knob: Knob, text: str) -> list[tuple[int, int]]:
    """The spans of the text that the knob's node stands for, in their order."""
    found = []
    for part in parts(ast.parse(text, mode="eval").body):
        source = text[slice(*span(part))]
        try:
            tree = knob.equation.names.parse(source, knob.equation.parts)
        except (RecordError, InputError):
            continue
        is_exponent = knob.node.is_Rational and source.replace(" ", "") == str(knob.node)
        if tree == knob.node or is_exponent or (knob.kind == "term" and knob.node.args == (-1, tree)):
            found.append(span(part))
    return sorted(found)


def _turned(knob: Knob, source: str, value: float) -> str:
    name, _, inside = source.partition("(")
    match knob.kind:
        case "constant" | "threshold":
            return f"{value * float(nodes.exact(knob.node)):.12g}" + "".join(source.partition("[")[1:])
        case "angle":
            return f"{name}({value:.4g}*({inside})"
        case "log":
            return f"{'log10' if name == 'ln' else 'ln'}({inside}"
        case "abs":
            return f"({inside}"
        case "edge":
            return re.sub("[<>]=?", lambda sign: _OTHER_EDGE[sign[0]], source)
        case "temperature":
            return f"({source} {'+' if value > 1 else '-'} 273.15)"
        case "term":
            return f"-({source})" if value else "0"
    return f"({value:.4g}*{source})"


def formulas(
    knobs: Sequence[Knob], value: float, texts: Mapping[EquationRecord, str]
) -> tuple[tuple[str, str, str], ...]:
    """For each equation: its id, our formula, and that with the knobs turned to `value`."""
    changes: dict[EquationRecord, list[Change]] = defaultdict(list)
    for knob in knobs:
        text = texts[knob.equation]
        for start, end in _places(knob, text)[knob.occurrence :][:1]:
            if all(end <= a or b <= start for a, b, _ in changes[knob.equation]):
                changes[knob.equation].append((start, end, _turned(knob, text[start:end], value)))
    marked = {equation: Edit("", tuple(own)).marked(texts[equation]) for equation, own in changes.items()}
    return tuple((e.id, f"{e.head} = {ours}", f"{e.head} = {theirs}") for e, (ours, theirs) in marked.items())
