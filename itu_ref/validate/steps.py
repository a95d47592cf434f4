"""A method laid out as separate steps.

A compiled plan folds its steps together, which is what makes it fast. To ask "what does this equation give on
*their* values of its inputs?", the steps must stay apart. `worksheet.py` finds them and works them out.
"""

import ast
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from ..core.notation.symbols import Meaning, Var
from ..core.records import EquationRecord, Record
from ..core.records.method import edition_of, in_edition
from ..core.records.revision import revision_of
from ..core.runtime.plan import Plan
from .arithmetic import Unworkable, parsed

FREE = "FREE"  # in an edited formula, a constant that is being fitted


class Formula(NamedTuple):
    """A right-hand side, and the record whose names it uses. With no record, its names are those of the arguments."""

    record: EquationRecord | None
    text: str


class Passed(NamedTuple):
    """An argument of a call, left unevaluated so that it follows changes upstream."""

    formula: Formula
    node: ast.expr
    scope: "Scope"


@dataclass(eq=False)
class Scope:
    """Where symbols get their values: the method itself, a call, or the inside of a sum or an integral."""

    parent: "Scope | None"
    reading: str
    bound: dict[Var, Any] = field(default_factory=dict)
    owner: Record | None = None  # whose steps give the symbols that are not bound
    depth: int = 0  # how many sums and integrals lie around it
    steps: dict[object, "Step"] = field(default_factory=dict)


@dataclass(eq=False)
class Step:
    """One equation where it is used, or one argument."""

    symbol: Var
    equation: EquationRecord | None
    scope: Scope
    inputs: list["Step"] = field(default_factory=list)
    inner: list[EquationRecord] = field(default_factory=list)  # called inside its sums and integrals
    vouched: list[EquationRecord] = field(default_factory=list)  # those of them that were examined by themselves
    is_branch: bool = False  # it is one of the forms among which another step chooses
    integral: int | None = None  # for a step that is one integral of its equation: which, counted from 0

    @cached_property
    def key(self) -> EquationRecord:
        """Its equation, as a revision knows it."""
        assert self.equation
        return key_of(self.equation)

    @property
    def meaning(self) -> Meaning:
        return self.symbol.meaning

    @property
    def name(self) -> str:
        return self.symbol.name if self.equation else self.meaning.argument

    @property
    def equations(self) -> list[EquationRecord]:
        return [self.equation, *self.inner] if self.equation else []

    @cached_property
    def upstream(self) -> set["Step"]:
        return set(self.inputs).union(*(step.upstream for step in self.inputs))

    def __repr__(self) -> str:
        return f"<{self.name} by {self.equation.id}>" if self.equation else f"<{self.name}>"


def key_of(equation: EquationRecord) -> EquationRecord:
    return equation.shared.published


def integrals_in(text: str) -> list[str]:
    calls = (node for node in ast.walk(parsed(text)) if isinstance(node, ast.Call))
    spans = sorted((call.col_offset, call.end_col_offset) for call in calls if ast.unparse(call.func) == "integral")
    return [text[start:end] for start, end in spans]


class Worksheet:
    """`steps` has the arguments and equations in the order computed, with the `result` last."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.revision = plan, revision_of(plan.record)
        self.top = Scope(None, plan.setting.reading, owner=plan.record)
        self.steps: list[Step] = []
        self.reading_now: list[Step] | None = []  # while the steps are being found: those under way
        self.callees: dict[object, Any] = {}
        self._users: dict[EquationRecord, list[Step]] = {}
        self.arguments: dict[str, Step] = {}

    @property
    def result(self) -> Step:
        return self.steps[-1]

    def close(self, result: Step) -> None:
        """Keep the steps that lead to the result.

        A step inside a sum or an integral has no one value for a case, so it counts as part of the step around it.
        """
        self.reading_now = None
        self.steps = [step for step in self.steps if step in result.upstream] + [result]
        for step in self.steps:
            for inner in [other for other in step.inputs if other.scope.depth]:
                step.inputs.remove(inner)
                step.inputs += [other for other in inner.inputs if other not in step.inputs]
                step.inner += [equation for equation in inner.equations if equation not in step.inner]
            vars(step).pop("upstream", None)
        self.steps = [step for step in self.steps if not step.scope.depth]
        self.arguments = {step.name: step for step in self.steps if not step.equation}
        self._users.clear()

    def in_edition(self, record: EquationRecord) -> EquationRecord:
        record = self.revision.record(record)
        edition = edition_of(record, self.plan.record, self.plan.setting.edition)
        return record.at(edition) if edition in record.editions else record

    def serving(self, records: Iterable[Any]) -> list[Any]:
        serving = (record for record in records if in_edition(record, self.plan.record, self.plan.setting.edition))
        return [self.revision.record(record) for record in serving]

    def formula(self, equation: EquationRecord, reading: str = "") -> Formula:
        return _formula(equation, reading or self.plan.setting.reading)

    def named(self, name: str) -> Step:
        """The argument of that name, or else the last step that gives that symbol."""
        found = self.arguments.get(name) or next((step for step in self.steps[::-1] if step.name == name), None)
        if found is None:
            raise Unworkable(f"{name} is not known")
        return found

    def users(self, key: EquationRecord) -> list[Step]:
        """The steps that work an equation out, themselves or inside a sum or an integral."""
        if key not in self._users:
            self._users[key] = [step for step in self.steps if key in map(key_of, step.equations)]
        return self._users[key]

    def readers(self, step: Step) -> list[Step]:
        return [other for other in self.steps if step in other.inputs]


@lru_cache(maxsize=4096)
def _formula(equation: EquationRecord, reading: str) -> Formula:
    return Formula(equation, " ".join(equation.formula(reading).split()))
