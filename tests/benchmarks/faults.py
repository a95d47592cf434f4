"""Seed faults in the records, and count those caught and named: python tests/benchmarks/faults.py [PER_KIND [SEED]]

A fault is an edit to a formula's tree, or to a method's input or output. It counts if it changes a result
on a large sample that shares no case with the vectors; not if it only turns results into NaN, which are described and
never explained. It is named if the first explanation is complete and has its kind and its place, and for a constant
its value.
"""

import random
import sys
from collections import Counter, defaultdict
from functools import partial

import numpy as np
import sympy
from sympy.core.relational import Relational

import itu_ref
from itu_ref.core.notation import nodes
from itu_ref.core.notation.symbols import Constant
from itu_ref.core.runtime import sampling
from itu_ref.core.runtime.plan import Plan
from itu_ref.validate import validate

METHODS = """
p1621.background_noise_power p1621.observed_elevation p1621.rms_wind_speed p1621.structure_parameter
p1621.coherence_length p1621.coherence_length_approx p1621.isoplanatic_angle_approx p1621.time_constant
p1622.mie_attenuation p1622.scattering_attenuation p1622.log_irradiance_variance p1622.aperture_averaging_factor
p1622.beam_wander_angle p834.refraction_correction p834.refraction_correction_integral p834.minimum_elevation
p834.apparent_elevation p834.excess_path_length p834.excess_path_length_vapour p834.trapping_angle
p618.rain_attenuation p618.rain_attenuation_probability p618.scaled_rain_attenuation p618.diversity_gain
p618.scintillation_fade p618.deep_fade p618.low_angle_fade p618.total_attenuation p618.sky_noise_temperature
p618.cross_polarization_discrimination
""".split()  # noqa: SIM905
IN_RADIANS = {
    nodes.sind: sympy.sin,
    nodes.cosd: sympy.cos,
    nodes.tand: sympy.tan,
    nodes.atand: sympy.atan,
    nodes.acosd: sympy.acos,
}
OTHER_LOG = {sympy.log: nodes.log10, nodes.log10: sympy.log}
OTHER_EDGE = {">=": sympy.Gt, ">": sympy.Ge, "<=": sympy.Lt, "<": sympy.Le}
MISREAD = {
    "deg": ("degrees for radians", np.radians), "%": ("fraction for percent", lambda x: x / 100),
    "km": ("m for km", lambda x: x * 1000), "m": ("m for km", lambda x: x / 1000),
    "degC": ("K for °C", lambda x: x + 273.15), "K": ("K for °C", lambda x: x - 273.15),
}  # fmt: skip


def run(plan, change=None, finish=lambda y: y):
    def function(**case):
        arrays = plan.arrays(case)
        arrays |= {change[0]: change[1](arrays[change[0]])} if change else {}
        return finish(plan.compute([plan.program.result], arrays)[0])

    return function


def mistyped(digits, chance):
    """One digit changed, or two swapped."""
    mantissa, e, exponent = digits.partition("e")
    places = [i for i, c in enumerate(mantissa) if c.isdigit() and i >= len(mantissa) - len(mantissa.lstrip("0."))]
    text, at = list(mantissa), chance.choice(places)
    if at + 1 in places and text[at] != text[at + 1] and chance.random() < 0.4:
        text[at], text[at + 1] = text[at + 1], text[at]
    else:
        text[at] = chance.choice([d for d in "123456789" if d != text[at]])
    return "".join(text) + e + exponent


def in_equation(kind, equation, first):
    return first.kind == kind and equation.id in first.equations


def names_angle(equation, first):
    """Where an argument meets only this function, naming the argument says the same."""
    return in_equation("unit", equation, first) or first.text.startswith("The argument") and "as radians" in first.text


def names_constant(equation, old, new, first):
    """A constant that multiplies the whole formula is named by the explanation of the factor."""
    if first.kind != "constant":
        return f"constant {old} is" in first.text and equation.id in first.text
    close = "about" in first.text or abs(first.value - float(new)) <= 0.1 * abs(float(new) - float(old))
    return equation.id in first.equations and first.subject == old and close


def edits(plan, chance):
    for equation in plan.program.equations:
        for path, node in nodes.walk(equation.expr):
            kind, new = type(node), None
            if kind in IN_RADIANS:
                label, new, test = "degrees for radians", IN_RADIANS[kind], partial(names_angle, equation)
            elif kind in OTHER_LOG:
                label, new, test = "ln for log10", OTHER_LOG[kind], partial(in_equation, "log", equation)
            elif isinstance(node, Relational) and node.rel_op in OTHER_EDGE:
                label, new, test = "> for >=", OTHER_EDGE[node.rel_op], partial(in_equation, "boundary", equation)
            new = new and nodes.unevaluated(new, *node.args)
            if kind is sympy.Abs:
                label, new, test = "lost absolute value", node.args[0], partial(in_equation, "abs", equation)
            elif kind is Constant and node.exact not in (0, 1, 2) and not equation.expr.has(sympy.Sum):
                new = Constant(mistyped(node.digits, chance), node.unit_text)
                label, test = "constant changed", partial(names_constant, equation, node.digits, new.digits)
            if new is not None:
                overrides = {equation.shared: nodes.replace_at(equation.expr, path, new)}
                build = partial(Plan, plan.record, plan.given, plan.setting.with_trees(overrides))
                yield label, f"{node} to {new} in {equation.id}", lambda build=build: run(build()), test


def faults(method, chance):
    """Each has a kind, a description, a maker of the faulty function, and a test of the first explanation."""
    names = method.main_arguments()
    plan = method.plan(names)
    yield from edits(plan, chance)
    for edition in (e for e in method.editions if e != method.edition):
        yield "edition", f"edition {edition}", partial(run, method.plan(names, edition)), lambda e: e.kind == "edition"
    for reading in ("printed", "derived"):
        other = method.plan(names, 11 if reading == "printed" and 11 in method.editions else None, reading)
        if any(e.formula(reading) != e.text for e in other.program.equations):
            yield "reading or variant", reading, partial(run, other), lambda e, r=reading: e.subject == r
    if "variant" in method.inputs:
        cubic = partial(method.raw, variant="cubic", out_of_range="ignore")
        yield "reading or variant", "cubic", lambda: cubic, lambda e: e.kind == "variant"
    for symbol in (v for v in plan.given if v.meaning.unit_text in MISREAD):
        (label, change), name = MISREAD[symbol.meaning.unit_text], symbol.meaning.argument
        yield (
            label,
            name,
            partial(run, plan, (symbol, change)),
            lambda e, name=name: (e.kind, e.subject) == ("unit", name),
        )
    factor = chance.choice([0.5, 1.02, 2, 1000])
    offset = float(f"{np.median(abs(sampling.survey(plan, sampling.spread(plan, 20))[0])) / 7:.1g}")
    yield (
        "factor or offset",
        f"times {factor}",
        partial(run, plan, None, lambda y: y * factor),
        lambda e: f"times {factor:g}." in e.text.lower(),
    )
    yield (
        "factor or offset",
        f"plus {offset}",
        partial(run, plan, None, lambda y: y + offset),
        lambda e: f"plus {offset:.12g}" in e.text,
    )


def large_sample(method):
    plan = method.plan(method.main_arguments())
    parts = [sampling.spread(plan, 1500, seed=50), sampling.spread(plan, 500, seed=60, corners=True)]
    parts += [boundary.cases for boundary in sampling.boundaries(plan, parts[1]) if boundary.exact]
    cases = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    values, inside = sampling.survey(plan, cases)
    valid = inside & np.isfinite(values)
    return sampling.select(plan, cases, valid), values[valid]


def measure(methods, per_kind, seed=0):
    """For each kind of fault: how many were seeded, caught and named. And those that were missed."""
    tally, missed, chance = defaultdict(Counter), [], random.Random(seed)
    for method in map(itu_ref.lookup, methods):
        cases, reference = large_sample(method)
        by_kind = defaultdict(list)
        for label, *fault in faults(method, chance):
            by_kind[label].append(fault)
        for label, found in by_kind.items():
            for description, make, is_named in chance.sample(found, min(per_kind, len(found))):
                function = make()
                results = function(**cases)
                same = np.isclose(results, reference, rtol=1e-8, atol=1e-11 * np.median(abs(reference)))
                if (same | ~np.isfinite(results)).all():
                    continue
                report = validate(method, function)
                first = report.explanations[0] if report.explanations else None
                named = bool(first and first.complete and is_named(first))
                tally[label].update(seeded=1, caught=int(not report.ok), named=int(named))
                if not named:
                    missed.append(f"{method.id}, {description}: {'not caught' if report.ok else first and first.text}")
    return tally, missed


if __name__ == "__main__":
    tally, missed = measure(METHODS, *map(int, sys.argv[1:] or [8]))
    print("\n".join(missed), "\n\n| Fault | Seeded | Caught | Named first |\n|---|---|---|---|")
    for label, counts in (*sorted(tally.items()), ("All", sum(tally.values(), Counter()))):
        print(f"| {label} | {counts['seeded']} | {counts['caught']} | {counts['named']} |")
