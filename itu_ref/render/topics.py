"""The page of one topic: its formulas and what each rests on, their derivations, and its methods and figures."""

from collections.abc import Iterator, Sequence

from ..audit import Finding
from ..audit.searches import is_heavy
from ..core.notation import nodes
from ..core.notation.latex import to_latex
from ..core.notation.symbols import Constant, Var
from ..core.recommendation import Section
from ..core.records import EquationRecord, Provenance, Record, Table, Topic
from ..core.records.method import reads_maps
from ..core.runtime.procedure import Method
from ..core.theory import Standing, derivations_of, standing_of
from . import plots
from .derivations import add_derivation, literature, standing_line
from .examples import command_for, steps_table, usual_case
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
from .geometry_diagrams import diagram
from .links import equation_link, equations_of, finding_link, ids, page_name
from .notes import notes_of

_FITTED = (Standing.FIT_TO_MEASUREMENTS, Standing.FIT_TO_THEORY, Standing.EMPIRICAL)


def _editions(numbers: Sequence[int]) -> str:
    *first, last = map(str, numbers)
    return f"editions {', '.join(first)} and {last}" if first else f"edition {last}"


def _limit_lines(record: Record) -> Iterator[Span]:
    for limit in record.limits:
        if any(symbol.meaning.axis for symbol in limit.expr.atoms(Var)):
            continue  # those on measured samples are left to the warnings, which explain them
        editions = f" in {_editions(limit.editions)}" if limit.editions else ""
        note = f" ({limit.note})" if limit.note else ""
        yield "Requires " if limit.hard else "Valid for "
        yield Tex(to_latex(limit.expr))
        yield f"{editions}{note}. "


def _dimensions(equation: EquationRecord) -> str:
    """The result's unit, the class of the dimension check, and the units that it gave to constants."""
    constants = (node for _, node in nodes.walk(equation.expr) if type(node) is Constant and node.unit_text)
    named = dict.fromkeys(f"{c.digits} {c.unit_text.replace('**', '^').replace('percent', '%')}" for c in constants)
    sentence = f"Dimensions: {equation.check_dimensions()}"
    if named:
        sentence += f" ({', '.join(named)})"
    unit = equation.output.meaning.unit_text
    return f"{sentence}. " if unit == "1" else f"In {unit}. {sentence}. "


def _unusual_sources(equation: EquationRecord) -> Iterator[str]:
    """Those that are not the edition's own, which the foot of the page gives."""
    editions_by_source: dict[Provenance, list[int]] = {}
    for edition, source in equation.sources.items():
        if source != equation.recommendation.editions[edition]:
            editions_by_source.setdefault(source, []).append(edition)
    for source, editions in editions_by_source.items():
        which = "" if len(editions) == len(equation.sources) else f" for {_editions(editions)}"
        yield f"Source{which}: {source.grade} ({source.note}). "


def _add_equation(page: Page, equation: EquationRecord) -> None:
    title, today = equation.title, equation.shared
    if equation.is_numbered:
        title = f"({equation.number}) {title}"
    if today.is_numbered and today.number != equation.number:
        title += f": ({today.number}) in edition {today.edition}"
    page.add(Heading(3, title, anchor(equation.id)), Formula(equation.latex))
    page.say(*standing_line(equation))
    if readings := [Link(erratum.id, "errata", anchor(erratum.id)) for erratum in equation.errata]:
        page.say("Another reading: ", *joined(readings), ".")
    details: list[Span] = [*joined(map(Code, ids(equation)), " "), " ", _dimensions(equation)]
    page.add(Folded("Units, range and source", [*details, *_unusual_sources(equation), *_limit_lines(equation)]))


def _add_method(page: Page, method: Method) -> None:
    page.add(Heading(3, method.id, anchor(method.id)))
    page.say(f"{method.title}, in {_editions(method.editions)}. {method.record.note} ", *_limit_lines(method.record))
    plan = None if reads_maps(method.record) else method.plan(method.main_arguments())
    case = usual_case(plan) if plan else {}
    if not plan or not case:
        page.say("It reads a digital map, and takes ", Code(", ".join(method.inputs)), ".")
        return
    page.add(Listing(command_for(method, case)))
    takes_samples = any(symbol.meaning.axis for symbol in plan.given)
    if not (method.output.meaning.flag or takes_samples or is_heavy(plan)):
        page.add(Calculator(method.id, case))
    page.add(steps_table(plan, case))


def _add_table(page: Page, table: Table) -> None:
    page.add(Heading(3, table.title, anchor(table.id)))
    page.say(Code(table.id), f" Source: {table.provenance}.")
    header = []
    for name, unit in table.columns:
        words = name.replace("_", " ")
        header.append(f"{words} [{unit}]" if unit else words)
    if len(header) == 1:
        page.say(f"{header[0]}: {', '.join(cell for (cell,) in table.rows)}")
    else:
        page.add(Grid(header, table.rows))


def _symbol_row(symbol: Var) -> list[Line]:
    meaning = symbol.meaning
    values = []
    if meaning.choices:
        values.append(", ".join(meaning.choices))
    elif meaning.possible:
        values.append(meaning.interval.wording)
    if meaning.default is not None:
        values.append(f"default {meaning.default}")
    unit = "" if meaning.unit_text == "1" else meaning.unit_text
    return [Tex(symbol.tex), Code(meaning.argument), unit, meaning.description, "; ".join(values)]


def _add_symbols(page: Page, section: Section) -> None:
    found = [node for e in section.equations for _, node in nodes.walk(e.expr) if isinstance(node, Var)]
    found += [equation.output for equation in section.equations]
    found += [symbol for method in section.methods for symbol in method.arguments]
    rows = [_symbol_row(symbol) for symbol in sorted(dict.fromkeys(found), key=lambda symbol: symbol.name.lower())]
    # People search for r0, and not for r_0. The search ranks headings first, so it leads to the page that gives r_0.
    results = dict.fromkeys(method.output.name.replace("_", "") for method in section.methods)
    title = f"Symbols, for {', '.join(results)}" if results else "Symbols"
    page.add(Heading(2, title, "symbols"), Grid(["Symbol", "Name", "Unit", "Meaning", "Possible values"], rows))


def _add_summary(page: Page, section: Section) -> None:
    """The formulas, sorted by what they rest on."""
    links: dict[Standing, list[Span]] = {standing: [] for standing in Standing}
    for equation in (equation.oldest for equation in section.equations):
        label = f"({equation.number})" if equation.is_numbered else equation.title
        links[standing_of(equation)].append(equation_link(equation, label))
    rows: list[list[Line]] = [[joined(own, "; "), standing.value] for standing, own in links.items() if own]
    if rows:
        page.add(Grid(["Formula", "What it is"], rows))


def _add_introduction(page: Page, section: Section, images: dict[str, bytes]) -> None:
    notes = notes_of(section.topic)
    for paragraph in notes.paragraphs:
        page.say(paragraph)
    if notes.diagram:
        path = f"figures/sketch-{notes.diagram}.png"
        if path not in images:
            images[path] = diagram(notes.diagram)
        page.add(Image(path, "The geometry, not to scale"))
    _add_summary(page, section)


def _factor_figures(section: Section, images: dict[str, bytes]) -> list[Image]:
    """A fit does not show what it does, so a topic that has one gets a figure of each argument's effect."""
    if not any(standing_of(equation) in _FITTED for equation in section.equations):
        return []
    for method in (method for method in section.methods if not reads_maps(method.record)):
        plan = method.plan(method.main_arguments())
        if not any(symbol.meaning.axis for symbol in plan.given):
            path = f"figures/{page_name(section.topic)}-factors.png"
            images[path] = plots.factors(plan, usual_case(plan))
            return [Image(path, f"What each argument of {method.id} does, about the worked example")]
    return []


def _add_findings(page: Page, topic: Topic, findings: Sequence[Finding]) -> None:
    rows: list[list[Line]] = []
    for finding in (finding for finding in findings if finding.category != "copy"):
        if own := [equation for equation in equations_of(finding) if equation.section is topic]:
            rows.append([finding_link(finding.id), joined(map(equation_link, own)), finding.severity, finding.title])
    if rows:
        page.add(Heading(2, "Findings"), Grid(["Finding", "Formula", "Severity", "In short"], rows))


def _add_source(page: Page, topic: Topic) -> None:
    text = topic.recommendation
    clause = topic.clause if isinstance(topic.clause, str) else topic.clause[topic.home]
    sentences = [f"{text.name}-{topic.home} {clause}".strip() + ". Formulas are in the intended reading. "]
    for edition in topic.editions:
        source = text.editions[edition]
        sentences.append(f"The source for edition {edition}, unless stated, is {source.grade} ({source.note}). ")
    page.add(Heading(2, "Source"))
    page.say(*sentences)


def topic_page(section: Section, figures: list[Image], findings: Sequence[Finding], images: dict[str, bytes]) -> Page:
    """`figures` are those drawn for it already. The figures that it draws itself are added to `images`."""
    topic = section.topic
    page = Page(page_name(topic), f"{topic.recommendation.name}: {topic.title}")
    derivations = [derivation for derivation in derivations_of(topic.recommendation) if derivation.home is section]
    _add_introduction(page, section, images)
    if section.equations:
        page.add(Heading(2, "Formulas"))
    for equation in section.equations:
        _add_equation(page, equation.oldest)
    if derivations:
        page.add(Heading(2, "Derivations"))
        page.say(
            "A law is assumed. Every other line is made from earlier ones, as its brackets say, and ⇒ compares a line "
            "with a printed or a known formula. In the lines, angles are in radians unless the words say otherwise."
        )
    for derivation in derivations:
        add_derivation(page, derivation)
    if section.tables:
        page.add(Heading(2, "Tables"))
    for table in section.tables:
        _add_table(page, table)
    if section.methods:
        page.add(Heading(2, "Methods, with worked examples"))
    for method in section.methods:
        _add_method(page, method)
    if figures := [*_factor_figures(section, images), *figures]:
        page.add(Heading(2, "Figures"), *figures)
    _add_findings(page, topic, findings)
    if section.equations:
        _add_symbols(page, section)
    if sources := literature(derivations):
        page.add(Heading(2, "Literature"), Grid(["Cited as", "Reference"], sources))
    _add_source(page, topic)
    return page
