"""Run every check of the chosen Recommendations."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, field
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple

from .. import catalog
from ..core.claims import claims_of
from ..core.errors import InputError, RecordError, UnusedArgumentWarning, nearest, shorten
from ..core.recommendation import Recommendation
from ..core.records.method import reads_maps
from ..core.records.revision import IN_FORCE, PUBLISHED, in_force
from ..core.relations import relations_of
from ..core.runtime.procedure import Method
from . import between, declared, physics, seams, searches, sweeps
from .constants import constants
from .editions import Difference, differences
from .findings import CATEGORIES, SEVERITIES, Finding, Outcome, judge
from .impact import Impact

Progress = Callable[[int, int], None]


@dataclass
class AuditReport:
    """What the audit found. `report[id]` gives a finding, a confirmation or a withdrawn finding.

    `findings` has the most serious first, and copy damage last. `ok` says that an erratum accounts for each.
    `skipped` names the methods that were not searched, with the reason.
    """

    findings: list[Finding] = field(default_factory=list)
    confirmations: list[Finding] = field(default_factory=list)
    constants: list[dict[str, str]] = field(default_factory=list)
    editions: list[Difference] = field(default_factory=list)
    withdrawn: list[Finding] = field(default_factory=list)
    impacts: dict[str, Impact] = field(default_factory=dict, repr=False, compare=False)
    skipped: list[dict[str, str]] = field(default_factory=list)

    def add(self, finding: Finding, impact: Impact | None) -> None:
        if finding.withdrawn:
            self.withdrawn.append(finding)
        elif finding.severity == "none":
            self.confirmations.append(finding)
        else:
            self.findings.append(finding)
        if impact:
            self.impacts[finding.id] = impact

    @property
    def ok(self) -> bool:
        return all(finding.accounted for finding in self.findings)

    def __getitem__(self, identifier: str) -> Finding:
        known = {finding.id: finding for finding in self.findings + self.confirmations + self.withdrawn}
        identifier = physics.current_id(identifier)
        if identifier not in known:
            raise InputError(f"There is no finding {shorten(identifier)}.{nearest(identifier, known)}")
        return known[identifier]

    def as_dict(self) -> dict[str, Any]:
        names = ("findings", "confirmations", "editions", "withdrawn")
        lists = {name: [asdict(entry) for entry in getattr(self, name)] for name in names}
        return {"ok": self.ok, **lists, "constants": self.constants, "skipped": self.skipped}


def load_claims(text: Recommendation) -> None:
    """Import the Recommendation's derivations and checks, which evaluation alone does not need."""
    package = import_module(f"..{text.module}", __package__)
    for module in (f"{package.__name__}.{part}" for part in ("derivations", "checks")):
        if find_spec(module):
            with in_force(PUBLISHED):  # they are declared once, and for the published text
                import_module(module)


class Task(NamedTuple):
    """A piece of the audit that can run alone."""

    name: str
    stem: str  # the keys of its outcomes begin with this
    run: Callable[[], Iterable[Outcome]]
    method: Method | None = None  # if it searches one method
    edition: int | None = None  # and only one edition of that


def _single(key: str, check: Callable[..., Outcome], *arguments: Any) -> Task:
    return Task(key, key, lambda: [check(*arguments)])


def _tasks(text: Recommendation) -> Iterator[Task]:
    load_claims(text)
    yield Task("dimensions", "dimensions", partial(sweeps.dimension_checks, text))
    for erratum in (e for e in text.errata.values() if e.printed):
        yield _single(erratum.key, sweeps.repair, text, erratum)
    for check in claims_of(text).checks:
        yield _single(check.key, declared.measure, check, text)
    for relation in relations_of(text):
        yield _single(relation.key, between.measure, relation)
    seen: set[str] = set()
    for method in (m for m in text.methods if not reads_maps(m.record)):
        yield _single(f"bounds-{method.name}", sweeps.bounds, method)._replace(method=method)
        yield _single(f"defined-{method.name}", searches.defined_steps, method)._replace(method=method)
        yield Task(f"trend-{method.name}", f"trend-{method.name}-", partial(searches.trend_checks, method), method)
        # A seam that several editions share is judged in the default one.
        for edition in dict.fromkeys([method.edition, *method.editions[::-1]]):
            search = partial(seams.seams, method, edition, seen)
            yield Task(f"seam-{method.name}-{edition}", "seam-", search, method, edition)
    for derivation in physics.derivations(text):  # last, for the keys of their disagreements have no common stem
        yield Task(f"derivation-{derivation.key}", "", partial(physics.outcomes, derivation, text))


def _skipped(text: Recommendation) -> list[dict[str, str]]:
    """The audit gives the same report on every machine, so it leaves maps alone even where they are installed."""
    reason = "It reads ITU's maps, so its range was not searched."
    return [{"method": method.id, "reason": reason} for method in text.methods if reads_maps(method.record)]


def _run(task: Task) -> list[Outcome]:
    try:
        with warnings.catch_warnings(action="ignore", category=UnusedArgumentWarning):  # formulas share their inputs
            return list(task.run())
    except (RecordError, InputError, ArithmeticError) as error:  # a changed record can break a check outright
        title = f"The check {task.name} runs."
        return [Outcome(f"broken-{task.name}", "sanity", "", title, holds=False, evidence=str(error), size=1)]


def _rank(finding: Finding) -> tuple[bool, int, int]:
    """The unexplained first, for they need someone to look; then by severity, and then by category."""
    return finding.accounted, SEVERITIES.index(finding.severity), list(CATEGORIES).index(finding.category)


def audit_finding(identifier: str) -> Finding:
    """One finding or confirmation, by its id. Only its own check runs, so this is far quicker than `audit`.

    >>> audit_finding("P.1622/eq4c-constant").severity
    'minor'
    """
    name, slash, key = identifier.partition("/")
    if not slash:
        return audit()[identifier]
    text = catalog.recommendation(name)
    for task in _tasks(text):
        if key.startswith(task.stem):
            for outcome in _run(task):
                if f"{text.name}/{outcome.key}" == identifier:
                    finding, _ = judge(text, outcome)
                    return finding
    return audit(name)[identifier]  # a check that broke, or else the error that offers the nearest id


def audit_part(text: Recommendation, wanted: Callable[[Task], bool], progress: Progress | None = None) -> AuditReport:
    """The findings and confirmations of some of a Recommendation's checks.

    A check is written for the published steps, and may look for one that a draft has dropped. That is no fault of the
    draft, so such a check is among the `skipped`.
    """
    tasks, report = list(filter(wanted, _tasks(text))), AuditReport()
    for done, task in enumerate(tasks, 1):
        try:
            with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
                judged = [judge(text, outcome) for outcome in _run(task)]
        except (LookupError, TypeError, ValueError) as error:
            if IN_FORCE.get() is PUBLISHED:
                raise
            report.skipped.append({"check": f"{text.name}/{task.name}", "reason": repr(error)})
            judged = []
        for finding, impact in judged:
            report.add(finding, impact)
        if progress:
            progress(done, len(tasks))
    report.findings.sort(key=_rank)
    return report


def audit(*names: str, progress: Progress | None = None) -> AuditReport:
    """Audit these Recommendations, such as "P.618", or all of them. It needs no maps.

    `progress` is told the steps done and their total.

    >>> audit("P.1622")["P.1622/eq4c-constant"].category
    'error'
    """
    texts = list(dict.fromkeys(catalog.recommendation(name) for name in names or catalog.NAMES))
    tasks = [(text, task) for text in texts for task in _tasks(text)]
    steps = len(tasks) + len(texts)
    outcomes: dict[Recommendation, list[Outcome]] = {text: [] for text in texts}
    for done, (text, task) in enumerate(tasks):
        if progress:
            progress(done, steps)
        outcomes[text] += _run(task)
    report = AuditReport()
    for done, text in enumerate(texts, len(tasks) + 1):
        for outcome in outcomes[text]:
            report.add(*judge(text, outcome))
        report.constants += constants(text, outcomes[text])
        report.editions += differences(text)
        report.skipped += _skipped(text)
        if progress:
            progress(done, steps)
    report.findings.sort(key=_rank)
    return report
