"""The paper on a draft, as a study group would want it: the proposal with tracked changes, and the case for it."""

import difflib
import re

from .. import __version__
from ..audit import DraftReport
from ..audit.changes import WorldChange
from ..core.notation.symbols import Var
from ..core.records import EquationRecord
from ..drafts import Draft, draft_text
from ..drafts.draft import TableChange
from ..score import ScoreReport
from . import changes, scores
from .formats.document import Grid, Heading, Image, Line, Listing, Paragraph, Tex
from .formats.redline import Changed, ChangedFormula, ChangedGrid, Paper


def _count(number: int, noun: str) -> str:
    if number == 1:
        return f"1 {noun}"
    return f"{number or 'no'} {noun}s"


def _summary(report: DraftReport, score: ScoreReport | None) -> str:
    if report.faults:
        return "The draft has a wrong dimension, so its effect is not assessed."
    sentences = [
        f"The draft changes the results of {_count(sum(1 for c in report.impacts if c.count), 'method')}.",
        f"It mends {_count(len(report.mended), 'finding')}, brings {_count(len(report.brought), 'new one')}, and "
        f"breaks {_count(len(report.broken), 'derivation')} from physics.",
    ]
    if score:
        before, after = score.overall["rms"], score.overall["draft_rms"]
        sentences += [f"Against the measurements, the r.m.s. goes from {before:.3f} to {after:.3f}.", score.verdict]
    else:
        sentences.append("It has not been scored against measurements here.")
    return " ".join(sentences)


def _add_formula(paper: Paper, draft: Draft, record: EquationRecord, is_new: bool) -> None:
    published, drafted = record.at(draft.edition), draft.record(record).at(draft.edition)
    number = published.number if published.is_numbered else ""
    if is_new:
        heading = f"{published.citation(draft.edition)}: a new equation for {published.output.name}"
    elif number:
        heading = f"{published.citation(draft.edition)}, equation ({number}): {published.title}"
    else:
        heading = f"{published.citation(draft.edition)}: {published.title}"
    paper.add(Heading(3, heading), ChangedFormula("" if is_new else published.latex, drafted.latex, number))


def _symbol_row(symbol: Var) -> list[Line | Changed]:
    meaning = symbol.meaning
    value = f"{float(meaning.default):.10g}" if meaning.default else ""
    cells: list[Line] = [Tex(symbol.tex), meaning.description, value, meaning.unit_text]
    return [Changed("", cell) for cell in cells]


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
    for record in draft.changed:
        _add_formula(paper, draft, record, is_new=False)
    for record in draft.added:
        _add_formula(paper, draft, record, is_new=True)
    if draft.symbols:
        rows = [_symbol_row(symbol) for symbol in draft.symbols.values()]
        paper.add(Heading(3, "New symbols"), ChangedGrid(["Symbol", "Meaning", "Value", "Unit"], rows))
    for change in draft.table_changes:
        name = change.published.id.partition(":")[2]
        paper.add(Heading(3, f"{draft.revises}, {name}: {change.published.title}"), _table_redline(change))
    if draft.range_changes:
        rows = [[r.subject, Changed(r.published, ""), Changed("", r.drafted)] for r in draft.range_changes]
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
        links = "The links join cities of every climate to usual frequencies, elevations, antennas and percentages."
        paper.add(Paragraph([f"A change is the draft's result less the published one. {links}"]))
    paper.add(*tables)
    if changed := [change for change in report.impacts if change.count]:
        paper.figures["changes.png"] = changes.change_plot(changed)
        paper.add(
            Image("changes.png", "The change on each realistic link, against the argument that tells most of it.")
        )
    world = changes.world_of(draft, report)
    if isinstance(world, WorldChange):
        paper.figures["world.png"] = changes.change_plot([], world)
        paper.add(Image("world.png", f"World map of the change. {changes.world_caption(world)}"))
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
        paper.add(*changes.finding_blocks(report), *changes.physics_blocks(report), *changes.workbook_blocks(report))
    made_by = f"itu-ref {__version__} worked out every figure here from this draft, {draft.name}."
    paper.add(Heading(2, "Annex: the draft"), Paragraph([made_by]), Listing(draft_text(draft.fields)))
    return paper
