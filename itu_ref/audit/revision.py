"""What a draft does: to results on realistic links, and to the findings."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from .. import catalog
from ..core.errors import InputError
from ..core.records.method import reached, reads_maps
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Method
from ..core.runtime.sampling import Cases
from ..drafts import Draft, laid_over
from ..drafts.overlay import edition_under
from . import links
from .findings import Finding
from .impact import Impact, results, whole_range
from .run import AuditReport, Progress, audit


@dataclass
class DraftReport:
    """`ok` says that the draft has no wrong dimension, and brings no error. `moved` findings stay, at another size."""

    draft: str
    revises: str
    faults: list[str]
    impacts: list[Impact] = field(default_factory=list)
    unassessed: dict[str, str] = field(default_factory=dict)
    mended: list[Finding] = field(default_factory=list)
    brought: list[Finding] = field(default_factory=list)
    moved: list[Finding] = field(default_factory=list)
    workbook: list[dict[str, Any]] | None = None

    @property
    def ok(self) -> bool:
        return not self.faults and not any(finding.category == "error" for finding in self.brought)

    def as_dict(self) -> dict[str, Any]:
        methods = [
            {"method": i.plan.record.id, "links": len(i.first), "changed": int((i.gaps > 0).sum()), "unit": i.unit}
            | {"greatest": float(i.gaps.max(initial=0)), "effect": i.sentence, "where": i.where}
            for i in self.impacts
        ]
        findings = {name: list(map(asdict, getattr(self, name))) for name in ("mended", "brought", "moved")}
        plain = {name: getattr(self, name) for name in ("ok", "draft", "revises", "faults", "unassessed", "workbook")}
        return plain | {"methods": methods} | findings


def _before(draft: Draft, report: DraftReport) -> list[tuple[Method, Plan, Cases]]:
    found = []
    for method in catalog.methods():
        if (edition := edition_under(draft, method.record)) is None or not draft.changed.keys() & reached(
            method.record
        ):
            continue
        if reads_maps(method.record):
            report.unassessed[method.id] = "it reads maps"
            continue
        plan = whole_range(method.record, method.main_arguments(edition), edition)
        if not draft.changed.keys() & {equation.shared for equation in plan.program.equations}:
            report.unassessed[method.id] = "it changes only where it works out an argument that is left out"
        else:
            found.append((method, plan, links.realistic(plan, {})[0]))
    return found


def _after(method: Method, plan: Plan, cases: Cases) -> np.ndarray:
    """On the same links. An argument that the draft brings comes from the pool, or keeps its default."""
    edition, columns = plan.setting.edition, links.pool(method.record)
    new = [method.inputs[name].meaning for name in method.main_arguments(edition) if name not in cases]
    count = len(results(plan, cases))
    cases = cases | {
        meaning.argument: columns[meaning.heading][:count] for meaning in new if meaning.heading in columns
    }
    return results(whole_range(method.record, cases, edition), cases)


def _compare(before: AuditReport, after: AuditReport, report: DraftReport) -> None:
    old = {finding.id: finding for finding in before.findings + before.withdrawn}
    new = {finding.id: finding for finding in after.findings + after.withdrawn}
    report.mended = [f for f in before.findings if f.id not in new and f.category != "copy"]
    report.brought = [f for f in after.findings if f.id not in old]
    kept = (f for f in after.findings if f.id in old and not old[f.id].withdrawn and f.category != "copy")
    report.moved = [f for f in kept if not math.isclose(f.size, old[f.id].size, rel_tol=0.01)]


def audit_draft(draft: Draft, *, progress: Progress | None = None) -> DraftReport:
    """Audit the revised Recommendation without the draft and with it."""
    report = DraftReport(draft.name, draft.revises, draft.faults)
    if draft.faults:
        return report
    methods = _before(draft, report)
    before = audit(draft.text.name, progress=progress)
    with laid_over(draft):
        for method, plan, cases in methods:
            try:
                report.impacts.append(
                    Impact(plan, cases, results(plan, cases), _after(method, plan, cases), "by the draft")
                )
            except InputError as error:
                report.unassessed[method.id] = str(error).rstrip(".")
        _compare(before, audit(draft.text.name, progress=progress), report)
    return report
