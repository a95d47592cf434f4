"""The slips that implementers make, generated for one record."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import sympy

from ...core.errors import InputError
from ...core.notation import nodes
from ...core.notation.units import parse_unit
from ...core.records import READINGS
from ...core.runtime.plan import Plan, plan_for
from .knobs import Knob

# For a raw unit: what a number is multiplied by when it is mistaken, and the mistake.
_MISTAKES = {
    "deg": [
        (math.pi / 180, "is turned into radians where degrees are wanted"),
        (180 / math.pi, "is in degrees but used as radians"),
    ],
    "rad": [
        (180 / math.pi, "is turned into degrees where radians are wanted"),
        (math.pi / 180, "is in radians but used as degrees"),
    ],
    "mrad": [(1e-3, "is in rad where mrad are wanted"), (0.18 / math.pi, "is in degrees where mrad are wanted")],
    "%": [
        (0.01, "is used as a fraction where a percentage is wanted"),
        (100, "is a percentage but used as a fraction"),
    ],
    "km": [(1e3, "is in m where km are wanted"), (1e-3, "is in km but used as m")],
    "m": [(1e-3, "is in km where m are wanted"), (1e3, "is in m but used as km")],
    "um": [
        (1e-6, "is in m where µm are wanted"),
        (1e3, "is in nm where µm are wanted"),
        (1e6, "is in µm but used as m"),
    ],
    "GHz": [(1e9, "is in Hz where GHz are wanted"), (1e3, "is in MHz where GHz are wanted")],
    "hPa": [(100, "is in Pa where hPa are wanted"), (0.1, "is in kPa where hPa are wanted")],
}
_ANGLE_UNITS = ("rad", "mrad", "urad", "deg", "arcmin", "arcsec")
_USUAL_UNITS = " ".join([*_ANGLE_UNITS, "km m cm mm s ms h min W mW Hz kHz hPa Pa kPa % 1 m/s km/h km/s dB/km dB/m"])
_TEMPERATURES = {"degC": (273.15, "is in K where °C are wanted"), "K": (-273.15, "is in °C where K are wanted")}
_SWAPPED = {"<": "≤", "<=": "<", ">": "≥", ">=": ">"}
_SHOWN = {"<": "<", "<=": "≤", ">": ">", ">=": "≥"}


@dataclass(frozen=True)
class Variation:
    """The same records, compiled or called in another way."""

    kind: str
    text: str
    plan: Plan
    change: Callable[[dict[Any, Any]], dict[Any, Any]] = lambda arrays: arrays
    subject: str = ""


@dataclass(frozen=True)
class Turn:
    """Some knobs turned together. With no `value`, it is to be fitted, and `text` has a place for it."""

    kind: str
    text: str
    knobs: tuple[int, ...]
    value: float | None
    equations: tuple[str, ...]
    subject: str = ""
    printed: float = 1.0


def other_versions(plan: Plan) -> Iterator[Variation]:
    """Other editions, readings and variants."""
    record, setting = plan.record, plan.setting
    names = [v.meaning.argument for v in plan.given]
    for edition in (e for e in record.editions if e != setting.edition):
        try:
            text = f"It follows edition {edition} of {record.recommendation.name}, not edition {setting.edition}."
            yield Variation("edition", text, plan_for(record, names, edition, setting.reading), subject=str(edition))
        except InputError:  # that edition needs other arguments
            continue
    used = {e.oldest.id: e for e in plan.program.equations}
    texts = dict.fromkeys(e.recommendation for e in used.values())
    errata = [x for text in texts for x in text.errata.values() if used.keys() & {*x.printed, *x.derived}]
    # A slip of one edition's copy may well be carried into code that is checked against another.
    for reading in (r for r in READINGS if r != setting.reading and errata):
        slips = [x for x in errata if getattr(x, reading, None)]
        for edition in (e for e in record.editions if e == setting.edition or any(x.editions for x in slips)):
            text = f"It follows the {reading} reading{f' of edition {edition}' * (edition != setting.edition)}."
            if slips or reading == "intended":
                yield Variation("reading", text, plan_for(record, names, edition, reading), subject=reading)
        for slip in slips if len(slips) > 1 else ():
            trees = {e.shared: e.oldest.tree(reading, slip) for key, e in used.items() if key in getattr(slip, reading)}
            text = f"It takes the {reading} form of {slip.id}: {slip.summary}"
            yield Variation(
                "reading", text, Plan(record, plan.given, setting.with_trees(trees)), subject=reading
            )
    for name, symbol in record.inputs.items():
        for index, choice in enumerate(symbol.meaning.choices):
            text = f"It {'always ' * (name in names)}takes {name} = {choice}."
            other = plan_for(record, dict.fromkeys([*names, name]), setting.edition, setting.reading)
            yield Variation("variant", text, other, lambda arrays, s=symbol, i=index: arrays | {s: float(i)}, name)  # type: ignore[misc]


def misread_inputs(plan: Plan) -> Iterator[Variation]:
    for symbol in plan.given:
        meaning = symbol.meaning
        changes: list[tuple[str, str, Any]] = [
            ("unit", mistake, lambda x, f=factor: x * f) for factor, mistake in _MISTAKES.get(meaning.unit_text, ())
        ]
        if meaning.unit_text in _TEMPERATURES:
            offset, mistake = _TEMPERATURES[meaning.unit_text]
            changes.append(("unit", mistake, lambda x, offset=offset: x + offset))
        if meaning.unit_text == "1" and meaning.interval.high <= 1 and not meaning.choices:
            changes += [
                ("unit", "is used as a percentage", lambda x: x * 100),
                ("unit", "is taken for a percentage", lambda x: x / 100),
            ]
        if meaning.unit_text == "deg" and "elevation" in meaning.argument:
            changes.append(("argument", "is taken as the angle from the zenith", lambda x: 90 - x))
        if meaning.default is not None and not meaning.choices:
            changes.append(
                (
                    "ignored",
                    f"is ignored, and always {meaning.show(meaning.default)}",
                    lambda x, d=meaning.default: 0 * x + float(d),
                )
            )
        for kind, mistake, change in changes:
            text = f"The argument {meaning.argument} {mistake}."
            yield Variation(kind, text, plan, lambda a, s=symbol, c=change: a | {s: c(a[s])}, meaning.argument)  # type: ignore[misc]
    plain = [v for v in plan.given if not (v.meaning.axis or v.meaning.choices or v.meaning.whole)]
    for x, y in combinations(plain, 2):
        text = f"The arguments {x.meaning.argument} and {y.meaning.argument} are swapped."
        yield Variation("argument", text, plan, lambda a, x=x, y=y: a | {x: a[y], y: a[x]})  # type: ignore[misc]


def other_units(unit: str) -> Iterator[tuple[str, float]]:
    """The units that a result may be in, and what each multiplies it by."""
    ours = parse_unit(unit)
    for name in _USUAL_UNITS.split():
        theirs = parse_unit(name)
        if name != unit and theirs.dimension == ours.dimension and (name in _ANGLE_UNITS) == (unit in _ANGLE_UNITS):
            yield {"1": "parts of one"}.get(name, name), float(ours.factor / theirs.factor)
    nepers = math.log(10) / 10
    yield from {
        "dB": [("nepers of power", nepers), ("nepers of amplitude", nepers / 2)], "dB/km": [("Np/km", nepers)],
        "Np^2": [("dB^2", nepers**-2)], "dB^2": [("Np^2", nepers**2)],
    }.get(unit, [])  # fmt: skip


def _scopes(knobs: Sequence[Knob], indices: Sequence[int]) -> Iterator[tuple[tuple[int, ...], tuple[str, ...], str]]:
    """A slip is made everywhere, in one equation, or in one place: the knobs, their equations, and in words."""
    by_equation = defaultdict(list)
    for index in indices:
        by_equation[knobs[index].equation.id].append(index)
    if len(by_equation) > 1:
        yield tuple(indices), tuple(by_equation), f"in {', '.join(by_equation)}"
    for name, members in by_equation.items():
        yield tuple(members), (name,), f"in {name}"
        for index in members if len(members) > 1 else ():
            yield (index,), (name,), f"in {name}, where it is marked"


def _slips(knob: Knob) -> Iterator[tuple[str, str, float | None, str]]:
    """For one knob: the kind of slip, its wording, the knob's value, and its subject."""
    node, kind = knob.node, knob.kind
    if kind == "angle":
        yield "unit", "Degrees are passed to a trigonometric function that takes radians", 180 / math.pi, "angle"
        yield "unit", "An angle is turned into degrees where radians are wanted", (180 / math.pi) ** 2, "angle"
        yield "unit", "An angle is turned into radians twice", math.pi / 180, "angle"
    elif kind == "arc":
        yield "unit", "An inverse trigonometric function's radians are used as degrees", math.pi / 180, "angle"
        yield "unit", "An inverse trigonometric function's result is turned into radians", (math.pi / 180) ** 2, "angle"
    elif kind == "log":
        natural = isinstance(node, sympy.log)
        yield (
            "log",
            "log₁₀ is used for ln" if natural else "ln is used for log₁₀",
            math.log(10) ** (-1 if natural else 1),
            "",
        )
    elif kind == "abs":
        yield "abs", f"The absolute value of {node.args[0]} is lost", -1, str(node.args[0])
    elif kind == "edge":
        a, b = (str(side).replace("Abs", "abs") for side in node.args)
        theirs, ours = (f"{a} {signs[node.rel_op]} {b}" for signs in (_SWAPPED, _SHOWN))
        text = f"The other branch is taken at exactly {a} = {b}: it has {theirs} for {ours}"
        yield "boundary", text, -1, f"{a} = {b}"
    elif kind == "temperature":
        offset, mistake = _TEMPERATURES[node.meaning.unit_text]
        yield "unit", f"{node} {mistake}", 1 + offset / 273.15, node.meaning.argument
    elif kind == "symbol":
        for factor, mistake in _MISTAKES.get(node.meaning.unit_text, ()):
            yield "unit", f"{node} {mistake}", factor, node.meaning.argument
    elif kind == "term":
        yield "sign", f"The term {node} has the wrong sign", -1, ""
        yield "term", f"The term {node} is left out", 0, ""
    else:
        yield "constant", f"The constant {node} is {{}}", None, str(node)


def turns(knobs: Sequence[Knob]) -> list[Turn]:
    """Every slip that knobs can express, the widest first."""
    alike = defaultdict(list)
    for index, knob in enumerate(knobs):
        for slip in _slips(knob):
            alike[slip].append(index)
    return [
        Turn(
            kind,
            f"{text} {where}.",
            members,
            value,
            equations,
            subject,
            1.0 if value is not None else float(nodes.exact(knobs[members[0]].node)),
        )  # fmt: skip
        for (kind, text, value, subject), indices in alike.items()
        for members, equations, where in _scopes(knobs, indices)
    ]
