"""What a topic file writes with. Each declaration makes a record, and hands back what users call."""

from collections.abc import Iterable, Mapping
from typing import Any

from .errors import RecordError
from .notation.names import Names
from .notation.naming import Naming
from .notation.nodes import Callee
from .notation.symbols import Meaning, Var
from .records import Document, EquationRecord, Erratum, Grid, Limit, MethodRecord, Provenance, Table, Topic
from .records.equation import Clause
from .records.revision import IN_FORCE
from .runtime.procedure import Equation, Method, Procedure, equation_of

__all__ = ["Recommendation", "Scope", "Section"]

Numbers = str | Mapping[int, str]
Edits = Mapping[Equation, Mapping[str, str]]


class Scope:
    """Declares symbols, functions and ranges. A name not declared here is sought in the scopes that it uses."""

    def __init__(self, uses: Iterable["Scope"] = (), clause: Clause = "") -> None:
        self.names: Names[EquationRecord] = Names(tuple(scope.names for scope in uses))
        self.clause = clause

    def __getitem__(self, name: str) -> Var:
        return self.names.symbol(name)

    def symbol(
        self, symbol: str, unit: str, description: str, possible: str = "",
        span: tuple[float, float] | None = None, *, name: str | Naming = "", **details: Any,
    ) -> Var:  # fmt: skip
        """Declare a symbol. `name` is its keyword argument; `details` are the other fields of Meaning."""
        if symbol in self.names.symbols:
            raise RecordError(f"{symbol} is declared twice")
        naming = name if isinstance(name, Naming) else Naming(name or symbol)
        meaning = Meaning(naming.argument, unit, description, possible, span, naming=naming, **details)
        self.names.symbols[symbol] = Var(symbol, meaning)
        return self[symbol]

    def function(self, head: str, *candidates: Procedure | Grid, output: str = "", reading: str | None = None) -> None:
        """Let formulas call records as `head`, such as `A_R(p, theta)`. Other inputs come from the caller."""
        name, _, rest = head.rstrip(")").partition("(")
        if name not in self.names.functions:
            first = candidates[0]
            home = self.names if isinstance(first, Grid) else first.record.section.names
            parameters = tuple(map(home.symbol, rest.replace(",", " ").split()))
            result = self[output] if output or isinstance(first, Grid) else first.output
            self.names.functions[name] = Callee(parameters, result, [], reading).named(name)
        sources = (source if isinstance(source, Grid) else source.declared for source in candidates)
        self.names.functions[name].callee.candidates.extend(sources)

    def limit(self, text: str, note: str = "", *, clause: str = "", editions: tuple[int, ...] | None = None) -> Limit:
        """A range of validity. Leaving it gives a RangeWarning."""
        return Limit(self.names, text, clause or self.clause, note, editions=editions)

    def caution(self, text: str, note: str, editions: tuple[int, ...] | None = None) -> Limit:
        """Where we distrust a formula that the text allows. Leaving it gives a RangeWarning."""
        return Limit(self.names, text, self.clause, note, caution=True, editions=editions)

    def requirement(self, text: str, note: str, editions: tuple[int, ...] | None = None) -> Limit:
        """A condition without which the input is impossible. Breaking it gives an InputError."""
        return Limit(self.names, text, self.clause, note, hard=True, editions=editions)


class Section(Scope):
    """One topic: a file of the package, and a page of the derivation docs."""

    def __init__(self, topic: Topic) -> None:
        self.topic, self.names, self.clause = topic, topic.names, topic.clause
        self._equations: list[EquationRecord] = []
        self.methods: list[Method] = []
        self._tables: list[Table] = []

    @property
    def equations(self) -> list[EquationRecord]:
        """Its records, as a draft has them while one is laid over this thread."""
        revision = IN_FORCE.get()
        added = [record for record in revision.added if record.section is self.topic]
        return [revision.record(record) for record in (*self._equations, *added)]

    @property
    def tables(self) -> list[Table]:
        return [table.in_force() for table in self._tables]

    def equation(
        self, number: Numbers, title: str, formula: str, *, fit: bool = False, limits: Iterable[Limit] = (),
        source: Provenance | Mapping[int, Provenance] | None = None, revises: Equation | None = None,
        clause: Clause = "",
        parts: Mapping[str, Procedure] | None = None, on_demand: bool = False,
    ) -> Equation:  # fmt: skip
        """Declare `symbol = formula`, or `symbol(parameters) = formula` for one that others call.

        An unnumbered formula takes a word for its number. Several numbers are separated by spaces. Write ≈ where
        the text does. `fit` marks a numeric fit, which takes plain numbers in stated units. `source` says how it is
        attested, if not as its edition is. `revises` is the record that it replaces in these editions. `parts` names
        the equations that it only chooses among.

            s.equation("3", "Horizontal projection", "L_G = L_s*cosd(theta)")
        """
        head, sign, text = formula.partition("≈" if "≈" in formula else "=")
        name, bracket, _ = head.strip().partition("(")
        numbers = dict.fromkeys(self.topic.editions, number) if isinstance(number, str) else number
        given = dict.fromkeys(numbers, source) if isinstance(source, Provenance) else source or {}
        calls = {key: Callee((), p.output, [p.declared], cited=True).named(key) for key, p in (parts or {}).items()}
        record = EquationRecord(
            section=self.topic, clause=clause, title=title, output=self[name],
            limits=tuple(limits), text=" ".join(text.split()),
            numbers={edition: tuple(n.split()) for edition, n in numbers.items()},
            sources={edition: given.get(edition, self.topic.recommendation.editions[edition]) for edition in numbers},
            parts=calls, fit=fit, on_demand=on_demand, is_approximate=sign == "≈",
            revises=revises.declared if revises else None, head=head.strip(),
        )  # fmt: skip
        self._equations.append(record)
        if revises:
            revises.declared.revisions.append(record)
        if bracket:
            self.function(record.head, equation_of(record))
        return equation_of(record)

    def stand_in(self, equation: Equation) -> None:
        """Let this equation give its symbol to any record here whose caller leaves that out."""
        self.names.stand_ins.append(equation.declared)

    def constant(self, symbol: str, digits: str, unit: str, description: str, **details: Any) -> Equation:
        """Declare a constant that the text names, such as the Earth's radius."""
        source = details.pop("source", None)
        variable = self.symbol(symbol, unit, description, **details)
        value = digits if unit == "1" else f"{digits}[{unit}]"
        title = description[0].upper() + description[1:]
        equation = self.equation(symbol, title, f"{symbol} = {value}", source=source)
        self.names.definitions[variable] = equation.declared
        return equation

    def method(
        self, name: str, title: str, arguments: str, *steps: Procedure, limits: Iterable[Limit] = (),
        editions: tuple[int, ...] | None = None, note: str = "", optional: str = "", public: bool = True,
        rises_with: str = "", falls_with: str = "",
    ) -> Method:  # fmt: skip
        """Declare a procedure whose result is that of its last step.

        A method among the steps lends its own. A step that defines an argument stands in when
        that argument is left out. `optional` arguments are those that only such steps need.
        `rises_with` and `falls_with` name the arguments by which physics says that the result moves. Leave one out
        where physics allows both, as frequency does across an absorption line.
        """
        equations = [
            e for step in steps for e in ([step.declared] if isinstance(step, Equation) else step.declared.equations)
        ]
        record = MethodRecord(
            section=self.topic, title=title, output=equations[-1].output, limits=tuple(limits), name=name, note=note,
            equations=tuple(dict.fromkeys(equations)), editions=editions or self.topic.editions,
            arguments=tuple(self[symbol] for symbol in f"{arguments} {optional}".split()),
            alternatives=tuple(self[symbol] for symbol in optional.split()),
            trends=dict.fromkeys(rises_with.split(), 1) | dict.fromkeys(falls_with.split(), -1),
        )  # fmt: skip
        method = Method(record)
        if public:
            self.methods.append(method)
        return method

    def table(
        self,
        number: str,
        title: str,
        columns: str,
        rows: str,
        source: Provenance | None = None,
        editions: tuple[int, ...] = (),
    ) -> Table:
        """Declare a printed table. `columns` is `name [unit], ...`; `rows` has one line a row, or `;` between."""
        heads = [head.strip().rstrip("]").partition(" [") for head in columns.split(",")]
        cells = tuple(tuple(line.split()) for line in rows.replace(";", "\n").splitlines() if line.strip())
        if any(len(row) != len(heads) for row in cells):
            raise RecordError(f"{title}: a row does not have {len(heads)} cells")
        text, editions = self.topic.recommendation, editions or self.topic.editions
        units = tuple((name, unit or None) for name, _, unit in heads)
        home = self.topic.home if self.topic.home in editions else editions[0]
        table = Table(f"{text.name}-{home}:{number}", title, units, cells, source or text.editions[home], editions)
        self._tables.append(table)
        return table

    def column(self, symbol: str, table: Table, name: str, **details: Any) -> Var:
        """Let formulas use a table's column as sampled data."""
        unit = dict(table.columns)[name] or "1"
        variable = self.symbol(symbol, unit, f"column {name} of {table.id}", values=table.cells(name), **details)
        table.symbols[variable] = name
        return variable


class Recommendation:
    """One Recommendation, in the editions that we implement, with how each is attested."""

    def __init__(
        self,
        name: str,
        title: str,
        editions: Mapping[int, Provenance],
        default: int,
        pairs: Mapping[int, Mapping[str, int]] | None = None,
        usual: tuple[int, ...] = (),
        cited: tuple[int, ...] = (),
    ) -> None:
        """`pairs` gives the editions of others that each edition calls on; `usual` a section's, unless told.

        `cited` pins the editions under whose numbers findings and pages name a record.
        """
        self.cited = cited
        self.document, self.usual = Document(name, title, editions, default, pairs or {}), usual or tuple(editions)
        self.name, self.title, self.editions, self.default = name, title, editions, default
        self.module, self.errata = self.document.module, self.document.errata
        self.sections: list[Section] = []

    def section(self, key: str, title: str, clause: Clause, *uses: Scope, editions: tuple[int, ...] = ()) -> Section:
        topic = Topic(self.document, key, title, clause, editions or self.usual, Scope(uses).names, self.cited)
        self.sections.append(Section(topic))
        return self.sections[-1]

    def erratum(self, key: str, *fields: Any, **details: Any) -> Erratum:
        """Record a slip. The arguments are those of Erratum, with equations for their ids."""
        for reading in details.keys() & {"printed", "derived"}:
            details[reading] = {equation.oldest.id: edits for equation, edits in details[reading].items()}
        erratum = self.errata[f"{self.name}/{key}"] = Erratum(f"{self.name}/{key}", *fields, **details)
        return erratum

    def withdraw(self, keys: str, reason: str, size: str | None = None, **details: Any) -> None:
        """Record that checks fail for no fault of the text. Their ids still answer, with the reason."""
        for key in keys.split():
            self.erratum(key, "limitation", "unknown", reason, size, withdrawn=reason, **details)

    def merge(self, keys: str, into: str, size: str | None = None) -> None:
        """Record that checks fail by the same defect as another."""
        self.withdraw(keys, f"It is the same defect as {into if '/' in into else f'{self.name}/{into}'}.", size)

    def rounding(self, key: str, derived: Edits) -> Erratum:
        """Record the full value of constants that are printed rightly, but rounded."""
        return self.erratum(f"{key}-rounding", "rounding", "unknown", "Printed rightly, but rounded.", derived=derived)

    def export_methods(self, namespace: dict[str, Any]) -> list[str]:
        """Put each method into its package's namespace, and return their names for `__all__`."""
        namespace.update({method.name: method for method in self.methods})
        return [method.name for method in self.methods]

    @property
    def equations(self) -> list[EquationRecord]:
        return [equation for section in self.sections for equation in section.equations]

    @property
    def methods(self) -> list[Method]:
        return [method for section in self.sections for method in section.methods]

    @property
    def tables(self) -> list[Table]:
        return [table for section in self.sections for table in section.tables]
