"""A record in plain SymPy, with its steps and calls written out, for proofs and for users' own algebra.

A formula names other steps and calls other records. A proof needs them written out and simplified, which `unfold` does.
A user's `.expr` would be too large for that, so `exposed` keeps each call folded, as a SymPy function of everything
that it depends on, which `.doit()` opens.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import sympy

from ..notation import nodes
from ..notation.symbols import Constant, Var
from ..notation.types import Expr
from .equation import EquationRecord, Record
from .method import MethodRecord, in_edition
from .revision import revision_of

Steps = Sequence[EquationRecord]
Bindings = Mapping[Var, Expr]
_FUNCTIONS: dict[object, type[nodes.Defined]] = {}  # so that equal calls are equal nodes


@dataclass(frozen=True)
class _Unfolding:
    owner: Record
    edition: int
    keep: Collection[str] | None = ()  # the calls that stay folded; None folds all, and keeps the printed order
    used: Collection[EquationRecord] = ()  # the records that a call is known to take

    def write_out(self, equation: EquationRecord, values: Bindings, chain: Steps) -> Expr:
        equation = self.owner.revised(equation)
        own = equation.recommendation is self.owner.recommendation and self.edition in equation.editions
        return self.visit((equation.at(self.edition) if own else equation).expr, equation, values, chain)

    def visit(self, node: Expr, home: Record, values: Bindings, chain: Steps) -> Expr:
        if isinstance(node, Constant):
            return node.exact
        if isinstance(node, Var):
            defining = (step for step in chain if step.output == node and in_edition(step, self.owner, self.edition))
            if node in values:
                return values[node]
            step = next(defining, None) or home.section.names.definition(node)
            return self.write_out(step, values, chain) if step else node
        if not node.args and not isinstance(node, nodes.Call):
            return node
        if isinstance(node, sympy.Derivative) and self.keep is None and node.variables[0] not in values:
            return nodes.unevaluated(sympy.Derivative, self.visit(node.expr, home, values, chain), *node.variables)
        if isinstance(node, sympy.Derivative):
            (symbol,), dummy = node.variables, sympy.Dummy(positive=True)
            slope = self.visit(node.expr, home, {**values, symbol: dummy}, chain).diff(dummy)
            return slope.subs(dummy, self.visit(symbol, home, values, chain))
        if isinstance(node, sympy.Integral | sympy.Sum):
            values = {k: v for k, v in values.items() if k != node.limits[0][0]}
        arguments = [self.visit(argument, home, values, chain) for argument in node.args]
        if self.keep is None and not isinstance(node, nodes.Call):  # SymPy would take minutes to simplify a method
            return nodes.unevaluated(node.func, *arguments)
        if not isinstance(node, nodes.Call):
            return nodes.plain(node, arguments)
        target = self.target(node)
        if not isinstance(target, Record):
            return node.func(*arguments)
        if self.keep is None and not node.callee.cited:
            function, hidden = self.function(node, target)
            return function(*arguments, *(self.visit(symbol, home, values, chain) for symbol in hidden))
        if self.keep and node.func.__name__ in self.keep:
            return node.func(*arguments)
        return self.enter(target, {**values, **dict(zip(node.callee.parameters, arguments, strict=True))}, chain)

    def target(self, call: nodes.Call) -> nodes.Source:
        """The last candidate is the model, where a measurement could stand before it."""
        candidates = map(self.owner.revised, call.callee.candidates)
        sources = [source for source in candidates if in_edition(source, self.owner, self.edition)]
        return ([source for source in sources if source in self.used] or sources)[-1]

    def enter(self, target: Record, values: Bindings, chain: Steps) -> Expr:
        if isinstance(target, EquationRecord):
            return self.write_out(target, values, chain)
        inner = [e for e in target.equations if e.output not in target.arguments]
        return self.visit(target.output, target, values, [*inner, *chain])

    def reads(self, target: Record) -> list[Var]:
        """The arguments of a record that its formula depends on."""
        if isinstance(target, MethodRecord):
            return [v for v in target.arguments if v not in target.alternatives or v.meaning.default]
        present = replace(self, keep=None).enter(target, {}, ()).atoms(Var)
        return [v for v in target.arguments if v in present]

    def function(self, call: nodes.Call, target: Record) -> tuple[type[nodes.Defined], list[Var]]:
        """The call as a function of all that it depends on, and the arguments that this adds."""
        hidden = [symbol for symbol in self.reads(target) if symbol not in call.callee.parameters]
        parameters = (*call.callee.parameters, *hidden)

        def definition(*arguments: Expr) -> Expr:
            return replace(self, keep=()).enter(target, dict(zip(parameters, arguments, strict=True)), ())

        key = (call.func, target, self.owner.recommendation, self.edition)
        if key not in _FUNCTIONS:
            _FUNCTIONS[key] = nodes.define(call.func.__name__, definition, isinstance(call, nodes.Condition))
        return _FUNCTIONS[key], hidden

    def expose(self, node: Expr) -> Expr:
        """A printed tree in which each call has all its arguments. The rest keeps its order and digits."""
        arguments = [self.expose(argument) for argument in node.args]
        if isinstance(node, nodes.Call) and isinstance(target := self.target(node), Record):
            function, hidden = self.function(node, target)
            return function(*arguments, *hidden)
        return node if arguments == list(node.args) else nodes.unevaluated(node.func, *arguments)


def unfold(
    expr: Expr, owner: Record, edition: int, steps: Steps = (), given: Bindings | None = None,
    keep: Collection[str] = (),
) -> Expr:  # fmt: skip
    """Write out `expr`, but for calls to the functions in `keep`. Symbols take `given` values, or those of `steps`."""
    return _Unfolding(owner, edition, keep).visit(expr, owner, given or {}, steps)


def exposed(record: Record, used: Steps) -> Expr:
    """A record's result as users see it. `used` are the equations that a call with its main arguments takes."""
    shared = [equation.shared for equation in used]
    unfolding = _Unfolding(record, record.edition, None, shared)
    if isinstance(record, EquationRecord):
        return unfolding.expose(record.expr)
    added = map(record.revised, revision_of(record).added)
    steps = [step for step in (*record.equations, *added) if step in shared]
    return unfolding.visit(record.output, record, {}, steps)
