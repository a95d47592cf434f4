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
from . import declared, sweeps
from .editions import Difference, differences
from .findings import SEVERITIES, Finding, Outcome, judge

Task = tuple[str, Callable[[], Iterable[Outcome]]]
Progress = Callable[[int, int], None]
ALGEBRAIC = (0, 1, 2)  # as in 1 + x or 2h: structure, not constants to be accounted for


@dataclass
class AuditReport:
    """`findings` has the most serious first. `ok` says that an erratum accounts for each."""

    findings: list[Finding] = field(default_factory=list)
    confirmations: list[Finding] = field(default_factory=list)
    constants: list[dict[str, str]] = field(default_factory=list)
    editions: list[Difference] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return all(finding.accounted for finding in self.findings)

    def __getitem__(self, identifier: str) -> Finding:
        known = {finding.id: finding for finding in self.findings + self.confirmations}
        if identifier not in known:
            raise InputError(f"There is no finding {shorten(identifier)}.{nearest(identifier, known)}")
        return known[identifier]

    def as_dict(self) -> dict[str, Any]:
        return {"ok": self.ok, **asdict(self)}


def load_claims(text: Recommendation) -> None:
    """Import the Recommendation's derivations and checks, which evaluation alone does not need."""
    package = import_module(f"..{text.module}", __package__)
    for module in (f"{package.__name__}.derivations", f"{package.__name__}.checks"):
        if hasattr(package, "__path__") and find_spec(module):
            import_module(module)


def _tasks(text: Recommendation) -> Iterator[Task]:
    load_claims(text)
    yield "dimensions", partial(sweeps.dimension_checks, text)
    yield "repairs", partial(sweeps.repairs, text)
    for check in claims_of(text).checks:
        yield check.key, lambda check=check: [declared.measure(check, text)]  # type: ignore[misc]
    seen: set[str] = set()
    for method in (m for m in text.methods if not m.plan(m.main_arguments()).uses_maps):
        yield method.name, lambda method=method: [sweeps.bounds(method, method.edition)]  # type: ignore[misc]
        for edition in method.editions:
            yield method.name, partial(sweeps.seams, method, edition, seen)


def _constants(text: Recommendation, outcomes: list[Outcome]) -> Iterator[dict[str, str]]:
    """Every literal constant, as derived or empirical. A verdict holds wherever its topic repeats it."""
    judged = {(o.constant[0].section, o.constant[1].digits): o for o in outcomes if o.constant}
    for equation in text.equations:
        for constant in (c for c in declared.literal_constants(equation) if c.exact not in ALGEBRAIC):
            outcome = judged.get((equation.section, constant.digits))
            yield {
                "equation": equation.oldest.id,
                "printed": constant.digits,
                "unit": constant.unit_text,
                "class": "derived" if outcome else "empirical",
                "derived": outcome.derived if outcome else "",
                "verdict": outcome.constant[2] if outcome and outcome.constant else "",
            }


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
        for finding in (judge(text, outcome) for outcome in outcomes[text]):
            (report.confirmations if finding.severity == "none" else report.findings).append(finding)
        report.constants += _constants(text, outcomes[text])
        report.editions += differences(text)
        if progress:
            progress(done, len(tasks) + len(texts))
    report.findings.sort(key=lambda finding: (finding.accounted, SEVERITIES.index(finding.severity)))
    return report
