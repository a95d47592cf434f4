"""Run every check of the chosen Recommendations."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, field
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from .. import catalog
from ..core.claims import claims_of
from ..core.errors import InputError, RecordError, UnusedArgumentWarning, nearest, shorten
from ..core.recommendation import Recommendation
from ..core.records.method import reads_maps
from . import declared, physics, searches, sweeps
from .constants import constants
from .editions import Difference, differences
from .findings import CATEGORIES, SEVERITIES, Finding, Outcome, judge
from .impact import Impact

Task = tuple[str, Callable[[], Iterable[Outcome]]]
Progress = Callable[[int, int], None]


@dataclass
class AuditReport:
    """`findings` has the most serious first, and copy damage last. `ok` says that an erratum accounts for each."""

    findings: list[Finding] = field(default_factory=list)
    confirmations: list[Finding] = field(default_factory=list)
    constants: list[dict[str, str]] = field(default_factory=list)
    editions: list[Difference] = field(default_factory=list)
    withdrawn: list[Finding] = field(default_factory=list)
    impacts: dict[str, Impact] = field(default_factory=dict, repr=False, compare=False)

    @property
    def ok(self) -> bool:
        return all(finding.accounted for finding in self.findings)

    def __getitem__(self, identifier: str) -> Finding:
        known = {finding.id: finding for finding in self.findings + self.confirmations + self.withdrawn}
        if identifier not in known:
            raise InputError(f"There is no finding {shorten(identifier)}.{nearest(identifier, known)}")
        return known[identifier]

    def as_dict(self) -> dict[str, Any]:
        lists = {name: list(map(asdict, getattr(self, name))) for name in ("findings", "confirmations", "editions")}
        return {"ok": self.ok, **lists, "constants": self.constants, "withdrawn": list(map(asdict, self.withdrawn))}


def load_claims(text: Recommendation) -> None:
    """Import the Recommendation's derivations and checks, which evaluation alone does not need."""
    package = import_module(f"..{text.module}", __package__)
    for module in (f"{package.__name__}.{part}" for part in ("physics", "derivations", "checks")):
        if find_spec(module):
            import_module(module)


def _tasks(text: Recommendation) -> Iterator[Task]:
    load_claims(text)
    yield "dimensions", partial(sweeps.dimension_checks, text)
    yield "repairs", partial(sweeps.repairs, text)
    for check in claims_of(text).checks:
        yield check.key, lambda check=check: [declared.measure(check, text)]  # type: ignore[misc]
    for theory in claims_of(text).theories:
        yield theory.key, lambda theory=theory: [physics.measure(theory)]  # type: ignore[misc]
    seen: set[str] = set()
    for method in (m for m in text.methods if not reads_maps(m.record)):
        yield method.name, lambda method=method: [sweeps.bounds(method, method.edition)]  # type: ignore[misc]
        yield method.name, lambda method=method: [searches.defined_steps(method)]  # type: ignore[misc]
        yield method.name, partial(searches.trend_checks, method)
        for edition in method.editions:
            yield method.name, partial(sweeps.seams, method, edition, seen)


def _rank(finding: Finding) -> tuple[bool, int, int]:
    return finding.accounted, SEVERITIES.index(finding.severity), list(CATEGORIES).index(finding.category)


def audit(*names: str, progress: Progress | None = None) -> AuditReport:
    """Audit these Recommendations, or all of them. `progress` is told the steps done and their total."""
    texts = list(dict.fromkeys(catalog.recommendation(name) for name in names or catalog.NAMES))
    tasks = [(text, *task) for text in texts for task in _tasks(text)]
    outcomes: dict[Recommendation, list[Outcome]] = {text: [] for text in texts}
    for done, (text, key, task) in enumerate(tasks):
        if progress:
            progress(done, len(tasks) + len(texts))
        try:
            with warnings.catch_warnings(
                action="ignore", category=UnusedArgumentWarning
            ):  # formulas share their inputs
                outcomes[text] += task()
        except (RecordError, InputError, ArithmeticError) as error:  # a changed record can break a check outright
            outcomes[text].append(
                Outcome(f"broken-{key}", "sanity", "", f"The check {key} runs.", False, "", "", str(error), 1)
            )
    report = AuditReport()
    for done, text in enumerate(texts, len(tasks) + 1):
        for finding, impact in (judge(text, outcome) for outcome in outcomes[text]):
            others = report.withdrawn if finding.withdrawn else report.confirmations
            (others if finding.severity == "none" else report.findings).append(finding)
            if impact:
                report.impacts[finding.id] = impact
        report.constants += constants(text, outcomes[text])
        report.editions += differences(text)
        if progress:
            progress(done, len(tasks) + len(texts))
    report.findings.sort(key=_rank)
    return report
