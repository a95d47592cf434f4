"""What the parts of a draft's file share."""

from collections.abc import Collection
from typing import Any

from ..core.errors import InputError, nearest, shorten
from ..core.notation.names import Names
from ..core.records import EquationRecord
from .formulas import Misplaced, Proofreader


def keyed(value: Any, place: str, keys: Collection[str] = ()) -> dict[str, Any]:
    """A TOML table, which may have only these keys if any are given."""
    if not isinstance(value, dict):
        raise InputError(f"{place} must be a table of key = value.")
    for key in value:
        if keys and key not in keys:
            hint = nearest(key, keys) or f" It takes {', '.join(keys)}."
            raise InputError(f"{place} has {shorten(key)}.{hint}")
    return value


def proofread(
    formula: str, names: Names[EquationRecord], place: str, *, parts: Collection[str] = (), first_column: int = 1
) -> set[str]:
    """The symbols that a typed formula uses. A mistake raises InputError, with its place."""
    scopes = list(names.chain())
    symbols = {name for scope in scopes for name in scope.symbols}
    # The nearest scope comes last, so that its function wins.
    arities = {name: len(call.callee.parameters) for scope in scopes[::-1] for name, call in scope.functions.items()}
    try:
        return Proofreader(formula, {*symbols, *parts}, arities).read()
    except Misplaced as mistake:
        shown = formula[max(mistake.offset - 30, 0) : mistake.offset + 30]
        column = first_column + mistake.offset
        raise InputError(f"{place}, at character {column}, in {shorten(shown, 70)}: {mistake}") from None
