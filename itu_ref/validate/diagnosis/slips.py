"""The usual slips within one formula: those that are tried first, and that have names of their own."""

import ast
import math
import re
from collections.abc import Iterator

from ..steps import FREE
from .edits import Edit, Editor, Kind, called, is_number, span

_RADIAN = "scale(deg/rad)"
_DEGREE = "scale(rad/deg)"
# For a raw unit: what is done to a number when it is mistaken, and the mistake.
MISTAKES = {
    "deg": [
        (f"*{_DEGREE}", "is turned into radians where degrees are wanted"),
        (f"*{_RADIAN}", "is in degrees but used as radians"),
    ],
    "rad": [
        (f"*{_RADIAN}", "is turned into degrees where radians are wanted"),
        (f"*{_DEGREE}", "is in radians but used as degrees"),
    ],
    "mrad": [
        ("/1e3", "is in rad where mrad are wanted"),
        (f"*{0.18 / math.pi}", "is in degrees where mrad are wanted"),
    ],
    "%": [
        ("/100", "is used as a fraction where a percentage is wanted"),
        ("*100", "is a percentage but used as a fraction"),
    ],
    "km": [("*1e3", "is in m where km are wanted"), ("/1e3", "is in km but used as m")],
    "m": [("/1e3", "is in km where m are wanted"), ("*1e3", "is in m but used as km")],
    "um": [
        ("/1e6", "is in m where µm are wanted"), ("*1e3", "is in nm where µm are wanted"),
        ("*1e6", "is in µm but used as m"), ("/1e3", "is in µm but used as nm"),
    ],
    "GHz": [
        ("*1e9", "is in Hz where GHz are wanted"), ("*1e3", "is in MHz where GHz are wanted"),
        ("/1e9", "is in GHz but used as Hz"), ("/1e3", "is in GHz but used as MHz"),
    ],
    "hPa": [("*100", "is in Pa where hPa are wanted"), ("/10", "is in kPa where hPa are wanted")],
    "degC": [(" + 273.15", "is in K where °C are wanted"), (" - 273.15", "is in °C but used as K")],
    "K": [(" - 273.15", "is in °C where K are wanted")],
}  # fmt: skip
_IN_DEGREES = {
    f"*{_RADIAN}": "Degrees are passed to a trigonometric function that takes radians",
    f"*{_RADIAN}**2": "An angle is turned into degrees where radians are wanted",
    f"*{_DEGREE}": "An angle is turned into radians twice",
}
_ARCS = {
    f"*{_DEGREE}": "An inverse trigonometric function's radians are used as degrees",
    f"*{_DEGREE}**2": "An inverse trigonometric function's result is turned into radians",
}
_OTHER_LOG = {"ln": ("log10", "log₁₀ is used for ln"), "log10": ("ln", "ln is used for log₁₀")}
_OTHER_EDGE = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
_SHOWN = {"<": "<", "<=": "≤", ">": ">", ">=": "≥"}


def plain(text: str) -> str:
    """Without the units of its numbers."""
    return re.sub(r"(?<=[\d.])\[.*?\]", "", text)


def usual_slips(editor: Editor) -> Iterator[Edit]:
    for node in editor.nodes:
        if isinstance(node, ast.Compare | ast.BoolOp):
            yield from (edit._replace(kind=Kind.CONDITION) for edit in editor.in_condition(node))
        if isinstance(node, ast.Compare):
            yield from _edges(editor, node)
        elif isinstance(node, ast.BoolOp):
            yield from _lost_tests(editor, node)
        elif called(node) == "cases":
            yield from _branches(editor, node)  # type: ignore[arg-type]
        elif isinstance(node, ast.Call):
            yield from _in_call(editor, node)
        elif isinstance(node, ast.Name):
            yield from _in_symbol(editor, node)
        elif isinstance(node, ast.BinOp):
            yield from _in_operation(editor, node)
        elif is_number(node) and (number := float(digits := plain(editor.source(node)))):
            edit = editor.put(node, FREE, f"The constant {digits} is {{}}", kind=Kind.CONSTANT)
            yield edit._replace(subject=digits, number=number)


def _edges(editor: Editor, node: ast.Compare) -> Iterator[Edit]:
    sides = [node.left, *node.comparators]
    for left, right in zip(sides, sides[1:], strict=False):
        start, end = editor.between(left, right)
        if (sign := editor.text[start:end]) in _OTHER_EDGE:
            a, b, other = plain(editor.source(left)), plain(editor.source(right)), _OTHER_EDGE[sign]
            theirs, ours = f"{a} {_SHOWN[other]} {b}", f"{a} {_SHOWN[sign]} {b}"
            what = f"The other branch is taken at exactly {a} = {b}: it has {theirs} for {ours}"
            yield Edit(what, ((start, end, other),), 0, Kind.BOUNDARY, f"{a} = {b}")


def _lost_tests(editor: Editor, node: ast.BoolOp) -> Iterator[Edit]:
    word = " and " if isinstance(node.op, ast.And) else " or "
    for lost in node.values:
        rest, test = (
            word.join(editor.whole(side) for side in node.values if side is not lost),
            plain(editor.source(lost)),
        )
        yield editor.put(node, rest, f"The guard {test} is missing", 0, Kind.BRANCH)._replace(subject=test)


def _branches(editor: Editor, node: ast.Call) -> Iterator[Edit]:
    for branch in (branch for branch in node.args if isinstance(branch, ast.Tuple)):
        value, test = branch.elts
        condition, taken = plain(editor.source(test)), editor.whole(value)
        rest = [editor.source(other) for other in node.args if other is not branch]
        without = f"cases({', '.join(rest)})" if len(rest) > 1 else editor.whole(node.args[-1])
        edits = [editor.put(node, without, f"The branch for {condition} is missing")]
        always = f"The branch for {condition} is always taken"
        if len(node.args) == 2:
            edits.append(editor.put(node.args[-1], taken, always))
        else:
            edits.append(editor.put(node, taken, always, 1))
            if branch is node.args[-2]:
                edits.append(
                    editor.put(
                        node.args[-1], taken, f"The last branch is missing: the one for {condition} is always taken"
                    )
                )
        yield from (edit._replace(kind=Kind.BRANCH, subject=condition) for edit in edits)


def _in_call(editor: Editor, node: ast.Call) -> Iterator[Edit]:
    name, start = called(node), node.col_offset
    if name in ("sind", "cosd", "tand", "secd"):
        first, last = span(node.args[0])
        for factor, what in _IN_DEGREES.items():
            changes = ((first, first, "("), (last, last, f"){factor}"))
            yield Edit(what, changes, -1, Kind.UNIT, "angle", editor.source(node))
    elif name in ("atand", "acosd"):
        for factor, what in _ARCS.items():
            yield editor.put(node, f"({editor.source(node)}{factor})", what, -1, Kind.UNIT)._replace(subject="angle")
    elif name in _OTHER_LOG:
        other, what = _OTHER_LOG[name]
        yield Edit(what, ((start, start + len(name), other),), 0, Kind.LOG, part=editor.source(node))
    elif name == "abs":
        inside = editor.source(node.args[0])
        yield Edit(f"The absolute value of {inside} is lost", ((start, start + len(name), ""),), 0, Kind.ABS, inside)


def _in_symbol(editor: Editor, node: ast.Name) -> Iterator[Edit]:
    # A wrong unit in a condition alone switches a branch off, as a missing branch would.
    rank = 1 if editor.in_a_condition(node) else 0
    for operation, mistake in MISTAKES.get(editor.symbols.get(node.id, ""), ()):
        edit = editor.put(node, f"({node.id}{operation})", f"{node.id} {mistake}", rank, Kind.UNIT)
        yield edit._replace(subject=node.id)


def _in_operation(editor: Editor, node: ast.BinOp) -> Iterator[Edit]:
    if ratio := re.fullmatch(r"(-?\d+)/(\d+)", editor.source(node)):  # C and Fortran make 0 of 11/12
        what = f"Whole numbers are divided, so that the fraction is lost from {ratio[0]}"
        yield editor.put(node, str(int(int(ratio[1]) / int(ratio[2]))), what, -2, Kind.UNIT)
    if not isinstance(node.op, ast.Add | ast.Sub):
        return
    is_sum = isinstance(node.left, ast.BinOp) and isinstance(node.left.op, ast.Add | ast.Sub)
    for term in (node.right,) if is_sum else (node.left, node.right):
        shown = plain(editor.source(term))
        yield editor.put(term, f"(-{editor.whole(term)})", f"The term {shown} has the wrong sign", 0, Kind.SIGN)
        yield editor.put(term, "0", f"The term {shown} is left out", 0, Kind.TERM)._replace(subject=shown)


def clamps(editor: Editor) -> Iterator[Edit]:
    """A symbol that is kept from going too low or too high, in one place."""
    for node in (node for node in editor.nodes if isinstance(node, ast.Name) and node.id in editor.symbols):
        for function, side in (("max", "least"), ("min", "most")):
            what = f"{node.id} is held to at {side} {{}}"
            yield editor.put(node, f"{function}({node.id}, {FREE})", what, 1, Kind.CLAMP)
