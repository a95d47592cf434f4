"""What a draft does: to results on realistic links, to the findings, and to the derivations."""

import math
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any

from ..drafts import Draft, laid_over
from ..drafts.reading import with_defaults
from .changes import Change, RangeEffect, changes, range_effects
from .findings import Finding
from .physics import Broken, broken_derivations
from .run import AuditReport, Progress, Task, audit_part


@dataclass
class DraftReport:
    """What `audit_draft` found. `ok` says that the draft has no wrong dimension, and brings no error.

    `impacts` has the change in each method that depends on the draft, and `unassessed` says why any has none.
    `ranges` counts the links that enter or leave a range of validity. `mended` findings go, `brought` ones come, and
    `moved` ones stay at another size; `published` has these last as they were, by id. `broken` has the derivations
    that hold for the published text, and not for the draft. `unchecked` names the checks that cannot run on its steps,
    and `assumed` its new arguments that have no default, and so were taken as 1.
    """

    draft: str
    revises: str
    faults: list[str]
    impacts: list[Change] = field(default_factory=list)
    unassessed: dict[str, str] = field(default_factory=dict)
    mended: list[Finding] = field(default_factory=list)
    brought: list[Finding] = field(default_factory=list)
    moved: list[Finding] = field(default_factory=list)
    workbook: list[dict[str, Any]] | None = None
    broken: list[Broken] = field(default_factory=list)
    ranges: list[RangeEffect] = field(default_factory=list)
    published: dict[str, Finding] = field(default_factory=dict)
    unchecked: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self.faults and not any(finding.category == "error" for finding in self.brought)

    @property
    def broken_derivations(self) -> list[str]:
        """Their ids."""
        return [derivation.id for derivation in self.broken]

    def as_dict(self) -> dict[str, Any]:
        """What `--format json` prints."""
        plain = (
            "ok",
            "draft",
            "revises",
            "faults",
            "unassessed",
            "unchecked",
            "assumed",
            "workbook",
            "broken_derivations",
        )
        whole = {name: getattr(self, name) for name in plain}
        whole["methods"] = [_summary(change) for change in self.impacts]
        lists = ("mended", "brought", "moved", "broken", "ranges")
        return whole | {name: list(map(asdict, getattr(self, name))) for name in lists}


def _summary(change: Change) -> dict[str, Any]:
    return {
        "method": change.method.id,
        "links": len(change.first),
        "changed": change.count,
        "unit": change.unit,
        "by_margin": change.by_margin,
        "greatest": float(change.gaps.max(initial=0)),
        "effect": change.sentence,
        "where": change.where,
    }


def _compare(before: AuditReport, after: AuditReport, report: DraftReport) -> None:
    old = {finding.id: finding for finding in before.findings + before.withdrawn}
    new = {finding.id: finding for finding in after.findings + after.withdrawn}
    report.unchecked = [entry["check"] for entry in after.skipped]
    # A finding whose check no longer runs is gone from the list, but nobody has shown it to be mended.
    silent = (*report.unchecked, *(identifier.replace("/broken-", "/") for identifier in new.keys() - old.keys()))
    gone = (f for f in before.findings if f.id not in new and not f.id.startswith(silent))
    report.mended = [f for f in gone if f.category != "copy"]
    report.brought = [f for f in after.findings if f.id not in old]
    kept = (f for f in after.findings if f.id in old and not old[f.id].withdrawn and f.category != "copy")
    report.moved = [f for f in kept if not math.isclose(f.size, old[f.id].size, rel_tol=0.01)]
    report.published = {finding.id: old[finding.id] for finding in report.moved}


def _can_change(draft: Draft, task: Task) -> bool:
    if task.method is None:
        return True
    return draft.reaches(task.method.declared) and task.edition in (None, draft.edition)


def audit_draft(draft: Draft, *, progress: Progress | None = None) -> DraftReport:
    """Audit the revised Recommendation without the draft and with it.

    `progress` is told the steps done and their total, for each of the two audits.

        report = audit_draft(read_draft("beta.toml"))
        print([finding.id for finding in report.mended], report.broken_derivations)
    """
    report = DraftReport(draft.name, draft.revises, draft.faults)
    if draft.faults:
        return report
    computed = {record.output.name for record in draft.added}
    report.assumed = [name for name, new in draft.symbols.items() if not new.meaning.default and name not in computed]
    draft = with_defaults(draft, dict.fromkeys(report.assumed, 1.0))
    report.impacts, report.unassessed = changes(draft)
    report.broken = broken_derivations(draft)
    report.ranges = range_effects(draft)
    before = audit_part(draft.text, partial(_can_change, draft), progress)
    with laid_over(draft):
        after = audit_part(draft.text, partial(_can_change, draft), progress)
    _compare(before, after, report)
    return report
