"""The pages that span all topics: contents, audit, errata, constants, editions and the index of equations."""

from collections.abc import Mapping, Sequence

from .. import catalog
from ..audit import AuditReport
from ..audit.constants import KINDS
from ..core.claims import Equivalence, Origin, claims_of
from ..core.recommendation import Recommendation
from ..core.records import EquationRecord
from ..core.theory import conclusions_on, derivations_of, standing_of
from ..core.theory.points import POINTS
from .findings import Figures, add_finding, how_to_read, tally
from .formats.document import Code, Formula, Grid, Heading, Line, Link, Page, Span, Tex, anchor, joined
from .links import derivation_link, equation_link, equations_of, finding_link, ids, page_name

Texts = Sequence[Recommendation]


def contents(texts: Texts, others: Sequence[Page]) -> Page:
    page = Page("index", "itu-ref: formulas, derivations and audit")
    page.say("These pages are written by ", Code("itu-ref docs"), ", from the same formulas that compute the results.")
    page.say(
        "A derivation starts from named laws, which are assumed. SymPy makes each later line from earlier ones, and "
        "mpmath confirms the integrals that are only stated. The result is then compared with the printed formula, "
        f"at {POINTS} points spread over the ranges of all its arguments. Many formulas are fits, and have no "
        "derivation; each says what it rests on."
    )
    page.say(*joined([Link(other.title, other.name) for other in others]), ".")
    for text in texts:
        page.add(Heading(2, f"{text.name}: {text.title}"))
        rows: list[list[Line]] = []
        for section in text.sections:
            name = page_name(section.topic)
            methods = [Link(method.name, name, anchor(method.id)) for method in section.methods]
            derivations = [derivation_link(d) for d in derivations_of(text.document) if d.home is section]
            rows.append([Link(section.topic.title, name), joined(methods), joined(derivations, "; ")])
        page.add(Grid(["Topic", "Methods", "Derivations"], rows))
    return page


def audit_page(report: AuditReport, texts: Texts, figures: Figures) -> Page:
    page = Page("audit", "Audit report")
    standing = [finding for finding in report.findings if finding.category != "copy"]
    page.say(
        f"{tally(standing)} and {len(report.confirmations)} confirmations, computed by ", Code("itu-ref audit"),
        ". Some of our copies are translations, so a slip is laid to ITU only where a second witness has it too.",
    )  # fmt: skip
    how_to_read(page)
    rows: list[list[Line]] = [[finding_link(f.id), f.category, f.severity, f.title] for f in standing]
    page.add(Heading(2, "Summary"), Grid(["Finding", "Category", "Severity", "In short"], rows))
    groups = {f"Findings in {t.name}": [f for f in standing if f.recommendation == t.name] for t in texts}
    groups["Damage in our copies"] = [finding for finding in report.findings if finding.category == "copy"]
    for title, findings in groups.items():
        if findings:
            page.add(Heading(2, title))
        for finding in findings:
            add_finding(page, finding, report, figures)
            if equations := equations_of(finding):
                page.say("Formula: ", *joined(map(equation_link, equations)), ".")
    withdrawn = [[finding.id, finding.withdrawn] for finding in report.withdrawn]
    page.add(Heading(2, "Withdrawn or merged", "withdrawn"), Grid(["Check", "Why"], withdrawn))
    confirmed = [[finding.place, finding.title, finding.evidence] for finding in report.confirmations]
    page.add(Heading(2, "Confirmations"), Grid(["Place", "What holds", "Evidence"], confirmed))
    return page


def errata_page(report: AuditReport, texts: Texts) -> Page:
    standing = {finding.id for finding in report.findings}
    page = Page("errata", "Errata")
    page.say(
        "The slips that give a formula another reading. Each form runs, with ", Code("reading"), " set to its name. ",
        "The ", Link("audit report", "audit"), " has these and all other findings.",
    )  # fmt: skip
    for erratum in (e for text in texts for e in text.errata.values() if e.printed or e.derived):
        page.add(Heading(2, erratum.id, anchor(erratum.id)))
        if erratum.id in standing:
            page.say(erratum.summary, " ", Link("Evidence and effect", "audit", anchor(erratum.id)), ".")
        else:
            page.say(erratum.summary)
        reading = "printed" if erratum.printed else "derived"
        for equation in (catalog.equation(key).record for key in erratum.printed or erratum.derived):
            page.say(equation_link(equation), f", intended and then {reading}:")
            page.add(Formula(equation.latex), Formula(equation.typeset(reading, erratum)))
    return page


def _derived_row(constant: Mapping[str, str]) -> list[Line]:
    equation = catalog.equation(constant["equation"]).record
    name, _, key = constant["check"].partition("/")
    check = next(check for check in claims_of(catalog.recommendation(name)).checks if check.key == key)
    how: list[Span] = []
    if isinstance(check, Origin):
        how = [f"{check.reason}: ", Code(check.formula)]
    elif isinstance(check, Equivalence):
        how = ["its ratio to ", equation_link(check.left.record)]
    if reaching := dict.fromkeys(conclusion.line.derivation for conclusion in conclusions_on(equation)):
        how += [". See ", *joined(map(derivation_link, reaching), "; ")]
    return [equation_link(equation), constant["printed"], constant["derived"], constant["verdict"], how]


def constants_page(report: AuditReport) -> Page:
    page = Page("constants", "Constants")
    page.say(
        "Every literal constant, other than 0, 1 and 2. One that follows from a formula is judged against its printed "
        "digits. A change of unit or a threshold is also known by its place in the formula. The rest are empirical, "
        "as far as we know."
    )
    for kind, title in KINDS.items():
        page.add(Heading(2, title[0].upper() + title[1:], kind))
        constants = [constant for constant in report.constants if constant["kind"] == kind]
        if derived := [_derived_row(constant) for constant in constants if constant["derived"]]:
            page.add(Grid(["Equation", "Printed", "Derived", "Verdict", "From"], derived))
        others: dict[str, list[str]] = {}
        for constant in (c for c in constants if not c["derived"]):
            others.setdefault(constant["equation"], []).append(constant["printed"])
        if others:
            page.add(Grid(["Equation", "Constants"], [[name, ", ".join(digits)] for name, digits in others.items()]))
    return page


def editions_page(report: AuditReport, texts: Texts) -> Page:
    page = Page("editions", "Differences between editions")
    results: list[list[Line]] = [[d.subject, d.old, d.new, d.effect] for d in report.editions if d.change == "result"]
    ranges: list[list[Line]] = [
        [d.subject, Code(d.old), Code(d.new), d.effect] for d in report.editions if d.change == "range"
    ]
    page.add(Heading(2, "Results"), Grid(["Method", "Older", "Newer", "Where"], results))
    page.add(Heading(2, "Ranges of validity"), Grid(["Method", "Older", "Newer", "When"], ranges))
    page.add(Heading(2, "Revised formulas"))
    equations = [equation for text in texts for equation in text.equations]
    for equation in equations:
        if equation.revises:
            page.say(equation_link(equation.revises), " becomes ", equation_link(equation), ":")
            page.add(Formula(equation.revises.latex), Formula(equation.latex))
    known = {equation.at(edition).id: equation.at(edition) for equation in equations for edition in equation.numbers}
    for change in ("added", "dropped"):
        rows: list[list[Line]] = [
            [equation_link(known[d.subject]), known[d.subject].title, d.effect]
            for d in report.editions
            if d.change == change
        ]
        page.add(Heading(2, f"Formulas {change}"), Grid(["Equation", "Title", "When and where"], rows))
    return page


def _index_row(equation: EquationRecord) -> list[Line]:
    return [
        joined([equation_link(equation, name) for name in ids(equation)]),
        Tex(equation.output.tex),
        equation.title,
        standing_of(equation).value,
        equation.check_dimensions(),
        equation.oldest.provenance.grade,
    ]


def index_page(texts: Texts) -> Page:
    page = Page("equations", "Index of equations")
    header = ["Equation", "Gives", "Title", "It is", "Dimensions", "Source"]
    for text in texts:
        page.add(Heading(2, text.name), Grid(header, [_index_row(equation) for equation in text.equations]))
    return page
