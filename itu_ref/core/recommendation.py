"""How a Recommendation's files declare their records."""

from collections.abc import Iterable, Mapping
from typing import Any

from .equation import Equation
from .errors import RecordError
from .method import Method
from .records import Callee, Edits, Erratum, Limit, Provenance, Table
from .scope import Scope, call_class
from .symbols import Var

Numbers = str | Mapping[int, str]


class Recommendation:
    """One Recommendation, in the editions that we implement, with how each is attested."""

    def __init__(self, name: str, title: str, editions: Mapping[int, Provenance], default: int) -> None:
        self.name, self.title, self.editions = name, title, editions
        self.default = default  # fixed at first release, so that a later edition moves no result
        self.module = name.replace(".", "").lower()
        self.sections: list[Section] = []
        self.checks: list[Any] = []  # what the audit measures; filled when its checks.py is imported
        self.effects: dict[str, Any] = {}
        self.plots: list[Any] = []
        self.errata: dict[str, Erratum] = {}

    def section(
        self, key: str, title: str, clause: str | Mapping[int, str], *uses: Scope,
        editions: tuple[int, ...] | None = None,
    ) -> "Section":  # fmt: skip
        self.sections.append(Section(self, key, title, clause, uses, editions or tuple(self.editions)))
        return self.sections[-1]

    def erratum(self, key: str, *fields: Any, **details: Any) -> Erratum:
        """Record a slip. The arguments are those of Erratum."""
        erratum = self.errata[f"{self.name}/{key}"] = Erratum(f"{self.name}/{key}", *fields, **details)
        return erratum

    def rounding(self, key: str, derived: Edits) -> Erratum:
        """Record the full value of constants that are printed rightly, but rounded."""
        return self.erratum(f"{key}-rounding", "none", "unknown", "Printed rightly, but rounded.", derived=derived)

    @property
    def equations(self) -> list[Equation]:
        return [equation for section in self.sections for equation in section.equations]

    @property
    def methods(self) -> list[Method]:
        return [method for section in self.sections for method in section.methods]

    @property
    def tables(self) -> list[Table]:
        return [table for section in self.sections for table in section.tables]


class Section(Scope):
    """One topic: a file of the package, and a page of the derivation docs."""

    def __init__(
        self, recommendation: Recommendation, key: str, title: str, clause: str | Mapping[int, str],
        uses: Iterable[Scope], editions: tuple[int, ...],
    ) -> None:  # fmt: skip
        super().__init__(uses, clause)
        self.recommendation, self.key, self.title, self.editions = recommendation, key, title, editions
        self.equations: list[Equation] = []
        self.methods: list[Method] = []
        self.tables: list[Table] = []

    def equation(
        self, number: Numbers, title: str, formula: str, *, fit: bool = False, limits: Iterable[Limit] = (),
        source: Provenance | Mapping[int, Provenance] | None = None, revises: Equation | None = None,
        parts: Mapping[str, Equation | Method] | None = None,
    ) -> Equation:  # fmt: skip
        """Declare `symbol = formula`, or `symbol(parameters) = formula` for one that others call.

        An unnumbered formula takes a word for its number. Several numbers are separated by spaces.
        """
        head, _, text = formula.partition("=")
        name, bracket, _ = head.strip().partition("(")
        numbers = dict.fromkeys(self.editions, number) if isinstance(number, str) else number
        given = source if isinstance(source, Mapping) else dict.fromkeys(numbers, source) if source else {}
        calls = {key: call_class(key, Callee((), p.output, [p], cited=True)) for key, p in (parts or {}).items()}
        equation = Equation(
            section=self, title=title, output=self[name], limits=tuple(limits), text=" ".join(text.split()),
            numbers={edition: tuple(n.split()) for edition, n in numbers.items()},
            sources={edition: given.get(edition, self.recommendation.editions[edition]) for edition in numbers},
            parts=calls, fit=fit, revises=revises, head=head.strip(),
        )  # fmt: skip
        self.equations.append(equation)
        if bracket:
            self.function(head.strip(), equation)
        return equation

    def constant(self, symbol: str, digits: str, unit: str, description: str, **details: Any) -> Equation:
        """Declare a constant that the text names, such as the Earth's radius."""
        source = details.pop("source", None)
        variable = self.symbol(symbol, unit, description, **details)
        value = digits if unit == "1" else f"{digits}[{unit}]"
        title = description[0].upper() + description[1:]
        self.definitions[variable] = self.equation(symbol, title, f"{symbol} = {value}", source=source)
        return self.definitions[variable]

    def method(
        self, name: str, title: str, arguments: str, *steps: Equation | Method, limits: Iterable[Limit] = (),
        editions: tuple[int, ...] | None = None, note: str = "", optional: str = "", public: bool = True,
    ) -> Method:  # fmt: skip
        """Declare a procedure whose result is that of its last step.

        A method among the steps lends its own. A step that defines an argument stands in when
        that argument is left out. `optional` arguments are those that only such steps need.
        """
        equations = [e for step in steps for e in (step.equations if isinstance(step, Method) else [step])]
        method = Method(
            section=self, title=title, output=equations[-1].output, limits=tuple(limits), name=name, note=note,
            equations=tuple(dict.fromkeys(equations)), editions=editions or self.editions,
            declared=tuple(self[symbol] for symbol in f"{arguments} {optional}".split()),
            alternatives=tuple(self[symbol] for symbol in optional.split()),
        )  # fmt: skip
        if public:
            self.methods.append(method)
        return method

    def table(self, number: str, title: str, columns: str, rows: str, source: Provenance | None = None) -> Table:
        """Declare a printed table. `columns` is `name [unit], ...`; `rows` has one line a row, or `;` between."""
        heads = [head.strip().rstrip("]").partition(" [") for head in columns.split(",")]
        cells = tuple(tuple(line.split()) for line in rows.replace(";", "\n").splitlines() if line.strip())
        if any(len(row) != len(heads) for row in cells):
            raise RecordError(f"{title}: a row does not have {len(heads)} cells")
        edition = self.editions[0]
        self.tables.append(
            Table(
                f"{self.recommendation.name}-{edition}:{number}", title,
                tuple((name, unit or None) for name, _, unit in heads), cells,
                source or self.recommendation.editions[edition],
            )
        )  # fmt: skip
        return self.tables[-1]

    def column(self, symbol: str, table: Table, name: str, **details: Any) -> Var:
        """Let formulas use a table's column as sampled data."""
        unit = dict(table.columns)[name] or "1"
        return self.symbol(symbol, unit, f"column {name} of {table.id}", values=table.cells(name), **details)
