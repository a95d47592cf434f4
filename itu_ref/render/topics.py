"""The page of one topic: methods, formulas, symbols, tables, derivations and figures."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter

from .. import catalog
from ..audit import Finding
from ..audit.physics import check_theory
from ..audit.proofs import Checked
from ..audit.searches import is_heavy
from ..core import claims
from ..core.notation import nodes
from ..core.notation.latex import to_latex
from ..core.notation.symbols import Constant, Var
from ..core.notation.types import Expr
from ..core.recommendation import Section
from ..core.records import EquationRecord, Record, Table, Topic
from ..core.records.method import reads_maps
from ..core.runtime.procedure import Method
from ..core.runtime.steps import collect_steps
from ..core.theory import Printed, Recorded, Theory
from . import plots, sketches
from .examples import usual_case
from .formats.document import (
    Calculator,
    Code,
    Folded,
    Formula,
    Grid,
    Heading,
    Image,
    Line,
    Link,
    Listing,
    Page,
    Span,
    Tex,
    anchor,
    joined,
)
from .notes import notes_of

MAX_STEPS = 40


def page_name(section: Topic) -> str:
    return f"{section.recommendation.module}-{section.key.replace('_', '-')}"


def equation_link(equation: EquationRecord, text: str = "") -> Link:
    return Link(text or equation.id, page_name(equation.section), anchor(equation.oldest.id))


def equations_of(finding: Finding) -> list[EquationRecord]:
    """The formulas that a finding is about: those that its erratum rewrites, or else the one that its place names."""
    text = catalog.recommendation(finding.recommendation)
    erratum = text.errata.get(finding.id)
    if erratum and (erratum.printed or erratum.derived):
        return [catalog.equation(key).record.shared for key in erratum.printed or erratum.derived]
    numbers = re.findall(r"\((\w+)\)", finding.place)
    return [equation for equation in text.equations if equation.oldest.number in numbers]


def ids(equation: EquationRecord) -> list[str]:
    return [f"{equation.recommendation.name}-{e}:{n}" for e, numbers in equation.numbers.items() for n in numbers]


def limit_lines(procedure: Record) -> Iterator[list[Span]]:
    """Those on measured samples are left to the warnings, which explain them."""
    for limit in (limit for limit in procedure.limits if not any(v.meaning.axis for v in limit.expr.atoms(Var))):
        editions = f" in edition {' or '.join(map(str, limit.editions))}" if limit.editions else ""
        note = f" ({limit.note})" if limit.note else ""
        yield [f"{'Requires' if limit.hard else 'Valid for'} ", Tex(to_latex(limit.expr)), f"{editions}{note}. "]


def _equation(page: Page, equation: EquationRecord) -> None:
    title, today = equation.title, equation.shared
    if equation.is_numbered:
        title = f"({equation.number}) {title}"
    if today.is_numbered and today.number != equation.number:
        title += f": ({today.number}) in edition {today.edition}"
    page.add(Heading(3, title, anchor(equation.id)))
    page.add(Formula(equation.latex))
    constants = [c for _, c in nodes.walk(equation.expr) if type(c) is Constant and c.unit_text]
    units = ", ".join(
        dict.fromkeys(f"{c.digits} {c.unit_text.replace('**', '^').replace('percent', '%')}" for c in constants)
    )
    usual = equation.recommendation.editions
    sources = {
        s: [e for e in equation.sources if equation.sources[e] == s]
        for n, s in equation.sources.items()
        if s != usual[n]
    }
    line: list[Span] = [span for name in ids(equation) for span in (Code(name), " ")]
    line += [f"In {unit}. "] if (unit := equation.output.meaning.unit_text) != "1" else []
    line += [f"Dimensions: {equation.check_dimensions()}{f' ({units})' * bool(units)}. "]
    line += [
        f"Source{f' for edition {e[0]}' * (len(e) < len(equation.sources))}: {s.grade} ({s.note}). "
        for s, e in sources.items()
    ]
    line += [span for limit in limit_lines(equation) for span in limit]
    if readings := [Link(erratum.id, "errata", anchor(erratum.id)) for erratum in equation.errata]:
        page.say("Another reading: ", *joined(readings), ".")
    page.add(Folded("Units, range and source", line))


def _method(page: Page, method: Method) -> None:
    page.add(Heading(3, method.id, anchor(method.id)))
    editions = " and ".join(map(str, method.editions))
    page.say(
        f"{method.title}. Edition {editions}. {method.record.note} ",
        *(s for line in limit_lines(method.record) for s in line),
    )
    plan = None if reads_maps(method.record) else method.plan(method.main_arguments())
    case = usual_case(plan) if plan else {}
    if not plan or not case:
        page.say("It reads a digital map, and takes ", Code(", ".join(method.inputs)), ".")
        return
    words = []
    for name, value in case.items():
        meaning = method.inputs[name].meaning
        text = f"[{','.join(f'{x:g}' for x in value)}]" if meaning.axis else value if meaning.choices else f"{value:g}"
        word = f"{name}={text}{meaning.unit_text * (meaning.unit_text != '1')}"
        words.append(f"'{word}'" if set(word) & set("[(^") else word)
    page.add(Listing(f"itu-ref eval {method.id} {' '.join(words)} --steps"))
    if not method.output.meaning.flag and not any(v.meaning.axis for v in plan.given) and not is_heavy(plan):
        page.add(Calculator(method.id, case))
    steps = list(zip(plan.program.intermediates, collect_steps(plan, plan.arrays(case), "ignore"), strict=True))
    rows: list[list[Line]] = []
    for intermediate, step in (pair for pair in steps if len(steps) <= MAX_STEPS or "." not in pair[1].name):
        source = next(e for _, e in intermediate.sources if e.id == step.equation)
        number = getattr(step.value, "magnitude", step.value)
        value = str(bool(number)).lower() if intermediate.meaning.flag else intermediate.meaning.show(f"{number:.6g}")
        rows.append([Code(step.name), value, equation_link(source), step.description])
    page.add(Grid(["Step", "Value", "Equation", "Meaning"], rows))


def _symbols(section: Section) -> Grid:
    found = [v for e in section.equations for _, v in nodes.walk(e.expr) if isinstance(v, Var)]
    found += [e.output for e in section.equations] + [v for m in section.methods for v in m.arguments]
    rows: list[list[Line]] = []
    for symbol in sorted(dict.fromkeys(found), key=lambda v: v.name.lower()):
        m = symbol.meaning
        possible = ", ".join(m.choices) or (m.interval.wording if m.possible else "")
        default = f"; default {m.default}" * (m.default is not None)
        rows.append(
            [
                Tex(symbol.tex),
                Code(m.argument),
                m.unit_text * (m.unit_text != "1"),
                m.description,
                (possible + default).lstrip("; "),
            ]
        )
    return Grid(["Symbol", "Name", "Unit", "Meaning", "Possible values"], rows)


def _table(page: Page, table: Table) -> None:
    page.add(Heading(3, table.title, anchor(table.id)))
    page.say(Code(table.id), f" Source: {table.provenance}.")
    header = [name.replace("_", " ") + f" [{unit}]" * bool(unit) for name, unit in table.columns]
    if len(header) == 1:
        page.say(f"{header[0]}: {', '.join(table.cells(table.columns[0][0]))}")
    else:
        page.add(Grid(header, table.rows))


def _derivation(page: Page, derivation: claims.Derivation, verdicts: list[Checked]) -> None:
    page.add(Heading(3, derivation.title, anchor(derivation.key)))
    given: list[Span] = []
    for step in derivation.where:
        numbered = step.section is not derivation.section.topic and step.is_numbered
        given.append(f"({step.at(derivation.edition).number})" if numbered else Tex(step.latex))
    given += [Code(f"{name}={value}") for name, value in derivation.fixed.items()]
    if given:
        page.say("With ", *joined(given), ".")
    for index, move in enumerate(derivation.moves):
        page.say(f"{index + 1}. {move.reason}" + (f" ({verdicts[index - 1].how}):" if index else ":"))
        relation = "" if not index else "= " if move.tolerance is None else r"\approx "
        formula = to_latex(move.equation.record.expr, derivation.edition)
        page.add(Formula(relation + re.sub(r"\\text\{by (\(.*?\))\}", r"\\left[\\text{formula \1}\\right]", formula)))


class _StepPrinter(LatexPrinter):
    def _as_ordered_terms(self, expr: Expr, order: str | None = None) -> list[Expr]:
        """A sum does not open with a minus."""
        return sorted(super()._as_ordered_terms(expr, order), key=lambda term: term.could_extract_minus_sign())


def _side(side: Any) -> str:
    if isinstance(side, Printed):
        return rf"{to_latex(side.constant)} \quad \text{{as printed}}"
    if isinstance(side, Recorded):
        record = side.procedure.record
        source = record.oldest.id if isinstance(record, EquationRecord) else record.id
        return rf"{record.output.tex} \quad \text{{by {source.replace('_', ' ')}}}"
    decimals = {x: sympy.Float(x, 12) for x in side.atoms(sympy.Rational) if x.q > 20 and 10**12 % x.q == 0}
    style = {"ln_notation": True, "inv_trig_style": "full", "fold_frac_powers": True, "long_frac_ratio": 6}
    return str(_StepPrinter(style).doprint(side.xreplace(decimals)))


def _with_symbols(prose: str) -> Iterator[Span]:
    """Indices and powers, as in r_0^(5/3), are typeset."""
    for index, part in enumerate(re.split(r"\b([A-Za-z](?:_\w)?\^\([-\d/]+\)|[A-Za-z]_[A-Za-z\d]²?)(?!\w)", prose)):
        yield Tex(part.replace("(", "{").replace(")", "}").replace("²", "^2")) if index % 2 else part


def _theory(page: Page, theory: Theory) -> None:
    page.add(Heading(3, theory.title, anchor(theory.key)))
    for number, (step, verdict) in enumerate(zip(theory.steps, check_theory(theory), strict=True), 1):
        page.say(f"Step {number} ({verdict.how}). ", *_with_symbols(step.reason.rstrip(",")), ":")
        relation = r"\approx" if "an approximation" in verdict.how else "="
        page.add(Formula(f"{_side(step.left)} {relation} {_side(step.right)}"))


def _introduce(page: Page, section: Section, images: dict[str, bytes], figures: list[Image]) -> None:
    """The prose and its sketch. A fit gets a figure of what each argument does."""
    paragraphs, flags = notes_of(section.topic)
    for paragraph in paragraphs:
        page.say(paragraph)
    if name := flags.get("sketch"):
        path = f"figures/sketch-{name}.png"
        images[path] = images.get(path) or sketches.sketch(name)
        page.add(Image(path, "The geometry, not to scale"))
    if "empirical" not in flags:
        return
    page.say("What this topic predicts is empirical: it rests on data or on fits to data, and cannot be derived.")
    plans = (m.plan(m.main_arguments()) for m in section.methods if not reads_maps(m.record))
    if plan := next((plan for plan in plans if not any(v.meaning.axis for v in plan.given)), None):
        images[path := f"figures/{page.name}-factors.png"] = plots.factors(plan, usual_case(plan))
        figures.insert(0, Image(path, f"What each argument of {plan.record.id} does, about the worked example"))


def topic_page(
    section: Section, verdicts: Mapping[claims.Derivation, list[Checked]], figures: list[Image],
    findings: Sequence[Finding], images: dict[str, bytes],
) -> Page:  # fmt: skip
    topic, text = section.topic, section.topic.recommendation
    page = Page(page_name(topic), f"{text.name}: {topic.title}")
    _introduce(page, section, images, figures)
    own = {d: checked for d, checked in verdicts.items() if d.home is section}
    parts: dict[str, tuple[Any, Any]] = {
        "Formulas": ([equation.oldest for equation in section.equations], _equation),
        "Tables": (section.tables, _table),
        "Methods, with worked examples": (section.methods, _method),
        "From physics": ([theory for theory in claims.CLAIMS[text].theories if theory.home is section], _theory),
        "How the formulas follow from one another": (own, lambda page, chain: _derivation(page, chain, own[chain])),
        "Figures": (figures, Page.add),
    }
    for title, (items, add) in parts.items():
        if items:
            page.add(Heading(2, title))
        for item in items:
            add(page, item)
    about = [(f, [e for e in equations_of(f) if e.section is topic]) for f in findings if f.category != "copy"]
    rows: list[list[Line]] = [
        [Link(f.id, "audit", anchor(f.id)), joined(map(equation_link, own)), f.severity, f.title]
        for f, own in about
        if own
    ]
    if rows:
        page.add(Heading(2, "Findings"), Grid(["Finding", "Formula", "Severity", "In short"], rows))
    if section.equations:
        page.add(Heading(2, "Symbols"), _symbols(section))
    clause = topic.clause if isinstance(topic.clause, str) else topic.clause[topic.home]
    usual = [
        f"The source for edition {e}, unless stated, is {text.editions[e].grade} ({text.editions[e].note}). "
        for e in topic.editions
    ]
    page.add(Heading(2, "Source"))
    page.say(f"{text.name}-{topic.home} {clause}".strip() + ". Formulas are in the intended reading. ", *usual)
    return page
