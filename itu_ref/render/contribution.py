"""The paper on a draft, as a study group would want it: the proposal with tracked changes, and the case for it."""

import difflib
import re

from .. import __version__
from ..audit import DraftReport
from ..audit.changes import WorldChange
from ..core.notation import nodes
from ..core.notation.symbols import Constant, Var
from ..core.records import EquationRecord
from ..drafts import Draft, draft_text
from ..drafts.draft import RangeChange, TableChange
from ..score import ScoreReport
from ..score.report import counted
from . import change_plots, changes, scores
from .formats.document import Grid, Heading, Image, Line, Listing, Paragraph, Span, Tex, joined
from .formats.redline import Changed, ChangedFormula, ChangedGrid, Paper

_FINDINGS = (
    "A finding is a place where the Recommendation disagrees with itself or with physics, or where a model has a limit "
    "such as a jump. Its checks were run without the draft and with it."
)


def _summary(report: DraftReport, score: ScoreReport | None) -> str:
    if report.faults:
        return "The draft has a wrong dimension, so its effect is not assessed."
    methods = sum(1 for change in report.impacts if change.count)
    sentences = [
        f"The draft changes the results of {counted(methods, 'method')}.",
        changes.total_sentence(report),
        f"The draft mends {counted(len(report.mended), 'finding')} of the audit, brings "
        f"{counted(len(report.brought), 'new one')}, and breaks {counted(len(report.broken), 'derivation')}.",
    ]
    if laws := dict.fromkeys(law for broken in report.broken for law in broken.laws):
        sentences.append(f"It contradicts what follows from: {'; '.join(laws)}.")
    if score:
        before, after = score.overall["rms"], score.overall["draft_rms"]
        sentences.append(f"P.311's r.m.s. is {before:.3f} as published, and {after:.3f} under the draft.")
        sentences.append(score.verdict)
    else:
        sentences.append("It has not been scored against measurements here.")
    return " ".join(filter(None, sentences))


def _units(record: EquationRecord) -> list[Span]:
    """A formula is set without units, as in print. Yet a draft may give 20 km as 20000 m, so they are said."""
    terms = dict.fromkeys([record.output, *(node for _, node in nodes.walk(record.expr))])
    by_unit: dict[str, list[Span]] = {}
    for symbol in (term for term in terms if isinstance(term, Var)):
        by_unit.setdefault(symbol.meaning.unit_text, []).append(Tex(symbol.tex))
    obvious = {*by_unit, ""}  # a constant in the unit of a symbol beside it needs no mention
    for constant in (term for term in terms if isinstance(term, Constant)):
        if (unit := constant.unit_text.replace("percent", "%")) not in obvious:
            by_unit.setdefault(unit, []).append(f"the constant {constant.digits}")
    by_unit.pop("1", None)
    clauses = [span for unit, named in by_unit.items() for span in (*joined(named), f" in {unit}", "; ")]
    return ["with ", *clauses[:-1], "."] if clauses else []


def _add_formula(paper: Paper, draft: Draft, record: EquationRecord, is_new: bool) -> None:
    published, drafted = record.at(draft.edition), draft.record(record).at(draft.edition)
    if is_new:
        heading = f"{published.citation(draft.edition)}: a new equation for {published.output.name}"
    elif published.is_numbered:
        heading = f"{published.citation(draft.edition)}, equation ({published.number}): {published.title}"
    else:
        heading = f"{published.citation(draft.edition)}: {published.title}"
    paper.add(Heading(3, heading), ChangedFormula("" if is_new else published.latex, drafted.latex))
    if units := _units(drafted):
        paper.add(Paragraph(units))


def _symbol_row(symbol: Var) -> list[Line | Changed]:
    meaning = symbol.meaning
    value = f"{float(meaning.default):.10g}" if meaning.default else ""
    cells: list[Line] = [Tex(symbol.tex), meaning.description, value, meaning.unit_text]
    return [Changed("", cell) for cell in cells]


def _range_row(change: RangeChange) -> list[Line | Changed]:
    old, new = (text.replace("<=", "≤").replace(">=", "≥") for text in (change.published, change.drafted))
    return [change.subject, Changed(old, ""), Changed("", new)]


def _table_redline(change: TableChange) -> ChangedGrid:
    """Rows are paired by their first cell, so that a new row does not mark all those after it."""
    old, new = change.published.rows, change.drafted.rows
    blank = ("",) * len(change.published.columns)
    matcher = difflib.SequenceMatcher(None, [row[0] for row in old], [row[0] for row in new], autojunk=False)
    pairs: list[tuple[tuple[str, ...], tuple[str, ...]]] = []
    for tag, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        before, after = old[old_start:old_end], new[new_start:new_end]
        if tag == "equal":
            pairs += zip(before, after, strict=True)
        else:
            pairs += [*((row, blank) for row in before), *((blank, row) for row in after)]
    rows: list[list[Line | Changed]] = [
        [was if was == now else Changed(was, now) for was, now in zip(*pair, strict=True)] for pair in pairs
    ]
    header = [f"{name} [{unit}]" if unit else name for name, unit in change.published.columns]
    return ChangedGrid([heading.replace("_", " ") for heading in header], rows)


def _add_proposal(paper: Paper, draft: Draft) -> None:
    paper.add(Heading(2, "Proposal"))
    paper.add(*(Paragraph([part]) for part in re.split(r"\n\s*\n", draft.reason) if part.strip()))
    paper.add(Paragraph([f"It is proposed to revise Recommendation ITU-R {draft.revises} as marked below."]))
    for record in (record for record in draft.text.equations if record in draft.changed):  # in the text's order
        _add_formula(paper, draft, record, is_new=False)
    for record in draft.added:
        _add_formula(paper, draft, record, is_new=True)
    if draft.symbols:
        rows = [_symbol_row(symbol) for symbol in draft.symbols.values()]
        paper.add(Heading(3, "New symbols"), ChangedGrid(["Symbol", "Meaning", "Value", "Unit"], rows))
    for change in draft.table_changes:
        name = re.sub(r"^table(?=\d)", "Table ", change.published.id.partition(":")[2])
        paper.add(Heading(3, f"{draft.revises}, {name}: {change.published.title}"), _table_redline(change))
    if draft.range_changes:
        rows = [_range_row(change) for change in draft.range_changes]
        paper.add(Heading(3, "Ranges of validity"), ChangedGrid(["Of", "Published", "Proposed"], rows))


def _add_dimensions(paper: Paper, draft: Draft, report: DraftReport) -> None:
    paper.add(Heading(2, "Dimension check"), *changes.dimension_blocks(report))
    if report.faults or not (draft.changed or draft.added):
        return
    records = [draft.record(record) for record in (*draft.changed, *draft.added)]
    rows: list[list[Line]] = [[Tex(r.output.tex), r.output.meaning.unit_text, r.check_dimensions()] for r in records]
    paper.add(Grid(["Formula for", "Unit", "Class"], rows))
    if any(record.fit for record in records):
        paper.add(Paragraph(["A numeric fit takes plain numbers in the stated units, which the check cannot confirm."]))


def _add_effect(paper: Paper, draft: Draft, report: DraftReport) -> None:
    heading, *tables = changes.effect_blocks(report)
    paper.add(heading)
    if report.impacts:
        links = "The links join 24 cities of every climate to usual frequencies, elevations, antennas and percentages."
        paper.add(Paragraph([f"A change is the draft's result less the published one. {links}"]))
    paper.add(*tables)
    if changed := [change for change in report.impacts if change.count]:
        paper.figures["changes.png"] = change_plots.change_plot(changed)
        paper.add(
            Image("changes.png", "The change on each realistic link, against the argument that tells most of it.")
        )
    world = change_plots.world_of(draft, report)
    if isinstance(world, WorldChange):
        paper.figures["world.png"] = change_plots.change_plot([], world)
        paper.add(Image("world.png", f"World map of the change. {change_plots.world_caption(world)}"))
    elif world:
        paper.add(Paragraph([world]))


def contribution(draft: Draft, report: DraftReport, score: ScoreReport | None) -> Paper:
    """The draft itself is an annex, so that others can run it."""
    paper = Paper(draft.title or f"Proposed revision of Recommendation ITU-R {draft.revises}")
    paper.add(Heading(2, "Summary"), Paragraph([_summary(report, score)]))
    _add_proposal(paper, draft)
    _add_dimensions(paper, draft, report)
    if not report.faults:
        _add_effect(paper, draft, report)
        paper.add(*changes.range_blocks(report))
        if score:
            paper.add(Heading(2, "Score against measurements"), Paragraph([f"{scores.score_title(score)}."]))
            scores.add_score(paper, score, level=3)
        paper.add(Heading(2, "Findings mended and brought"), Paragraph([_FINDINGS]))
        paper.add(
            *changes.finding_blocks(report, level=3), *changes.physics_blocks(report), *changes.workbook_blocks(report)
        )
    made_by = f"itu-ref {__version__} worked out every figure here from this draft, {draft.name}."
    paper.add(Heading(2, "Annex: the draft"), Paragraph([made_by]), Listing(draft_text(draft.fields)))
    return paper
