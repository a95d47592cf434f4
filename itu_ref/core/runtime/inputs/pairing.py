"""pandas arguments: pair their elements by label, and then take their values out. pandas is never imported here."""

import sys
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from ...errors import InputError, UnusedArgumentWarning, shorten, warn
from ...notation.registry import Q_
from ...notation.symbols import Meaning
from ...notation.types import Given
from .conversion import IDENTITY, Conversion, fits, read_label


def stated_unit(meaning: Meaning, value: Given, with_units: bool) -> Conversion | None:
    """From the `units` attribute of a Series or a DataArray. `.raw` does not convert, and says so if it matters."""
    label = getattr(value, "attrs", {}).get("units")
    if label is None or meaning.choices:
        return None
    if not with_units:
        if not fits(str(label), meaning) or read_label(str(label), meaning) != IDENTITY:
            problem = f"`.raw` takes it in {meaning.unit_text}, and its units attribute {shorten(label)} has no effect"
            warn(f"{meaning.argument}: {problem}.", UnusedArgumentWarning)
        return IDENTITY
    try:
        return read_label(str(label), meaning)
    except InputError as error:
        raise InputError(f"{meaning.argument}: {error}.") from None


def values_of(meaning: Meaning, value: Given, with_units: bool) -> Given:
    """An array, or a Quantity where the object has units. What pandas calls missing is masked."""
    inner: Given = value.array if hasattr(value, "array") else value
    if hasattr(inner, "quantity"):  # pint-pandas
        quantity = inner.quantity
        magnitude = sys.modules["pandas"].array(quantity.magnitude).to_numpy(dtype=float, na_value=np.nan)
        return type(quantity)(magnitude, quantity.units)
    array, missing = value.to_numpy(), np.asarray(value.isna())
    if array.dtype.kind == "O" and missing.any():
        return np.ma.masked_array(np.where(missing, np.nan, array), missing)
    to_raw = stated_unit(meaning, value, with_units)
    return Q_(to_raw(array), meaning.unit.to_pint()) if to_raw and with_units else array


class _Leader(NamedTuple):
    """The first argument to have labels along some axis. The others follow its order."""

    name: str
    labels: Given


def _in_order(name: str, value: Given, axis: int, leader: _Leader) -> Given:
    own, first, labels = value.axes[axis], leader.name, leader.labels
    if own.equals(labels):
        return value
    if not (own.is_unique and labels.is_unique):
        raise InputError(f"{name} and {first} cannot be paired: their labels differ, and some come twice.")
    if len(stray := own.symmetric_difference(labels, sort=False)):
        listed = shorten(", ".join(map(str, stray[:5])))
        raise InputError(f"{name} and {first} cannot be paired: only one of them has the labels {listed}.")
    return value.reindex(labels, axis=axis)


def paired(meaning_of: Callable[[str], Meaning], given: Mapping[str, Given], with_units: bool) -> Mapping[str, Given]:
    """The arguments with no pandas objects left. Elements come in the order of the first one's labels."""
    pandas = sys.modules.get("pandas")
    if pandas is None:
        return given
    kinds = (pandas.Series, pandas.DataFrame, pandas.Index, pandas.api.extensions.ExtensionArray)
    found = dict(given)
    leaders: dict[tuple[str, int], _Leader] = {}
    for name, value in given.items():
        if type(value) is float or type(value) is str:
            continue
        wrapped = isinstance(getattr(value, "_magnitude", None), kinds)  # a Pint Quantity round a Series
        inner = value.magnitude if wrapped else value
        if not isinstance(inner, kinds):
            continue
        meaning = meaning_of(name)
        for axis, labels in enumerate(getattr(inner, "axes", ())):
            # As in pandas and NumPy, a Series runs along a DataFrame's columns. Samples pair only with their own kind.
            leader = leaders.setdefault((meaning.axis, axis - inner.ndim), _Leader(name, labels))
            inner = _in_order(name, inner, axis, leader)
        array = values_of(meaning, inner, with_units and not wrapped)
        found[name] = type(value)(array, value.units) if wrapped else array
    return found
