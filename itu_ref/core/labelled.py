"""xarray and Dask arguments. Neither is imported unless the caller has passed one."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import boundary
from .errors import InputError
from .ranges import check_policy
from .registry import Q_
from .symbols import Meaning
from .units import parse_unit

if TYPE_CHECKING:
    from .procedure import Procedure


def _is_labelled(value: Any) -> bool:
    return isinstance(value, getattr(sys.modules.get("xarray"), "DataArray", ()))


def _is_lazy(value: Any) -> bool:
    return isinstance(getattr(value, "_magnitude", value), getattr(sys.modules.get("dask.array"), "Array", ()))


def involved(arguments: Mapping[str, Any]) -> bool:
    if "xarray" not in sys.modules and "dask.array" not in sys.modules:
        return False
    return any(_is_labelled(value) or _is_lazy(value) for value in arguments.values())


@dataclass(frozen=True)
class _Chunk:
    """Evaluates one chunk. It pickles, so that it can be sent to a worker."""

    procedure: "Procedure"
    conversions: Mapping[str, boundary.Conversion]
    fixed: Mapping[str, Any]
    __name__ = "itu_ref"  # Dask would otherwise name its tasks after our repr, and trip over a hyphen in it

    def __call__(self, *chunks: Any) -> Any:
        converted = {
            name: convert(chunk) for (name, convert), chunk in zip(self.conversions.items(), chunks, strict=True)
        }
        return np.asarray(self.procedure.raw(**converted, **self.fixed))


def _split(meaning: Meaning, value: Any) -> tuple[Any, boundary.Conversion]:
    """A DataArray's unit is that of the Quantity inside it, or its `units` attribute."""
    if meaning.choices:
        return value, boundary.IDENTITY
    if boundary.is_quantity(value):
        return boundary.split_quantity(meaning, value)
    if _is_labelled(value) and boundary.is_quantity(value.data):
        magnitude, convert = boundary.split_quantity(meaning, value.data)
        return value.copy(data=magnitude), convert
    unit = parse_unit(str(getattr(value, "attrs", {}).get("units", "")))
    if not boundary.conversion(unit, meaning) and not unit.names:
        remedy = f'set attrs["units"] = "{meaning.unit_text}" on a DataArray, or use `.raw`'
        raise InputError(f"{meaning.argument} needs a unit: {remedy}.")
    return value, boundary.checked_conversion(meaning, unit, f"an array in {unit}")


def evaluate(procedure: "Procedure", arguments: Mapping[str, Any], options: Mapping[str, Any], with_units: bool) -> Any:
    """Keep dimensions and coordinates, and stay lazy."""
    given = {name: value for name, value in arguments.items() if value is not None}
    procedure.plan(given, options["edition"], options["reading"])  # complain now, and not inside a worker
    check_policy(options["out_of_range"])
    labelled = any(_is_labelled(value) and not procedure.inputs[name].meaning.axis for name, value in given.items())
    fixed, spread, conversions = dict(options), [], {}
    for name, value in given.items():
        meaning = procedure.inputs[name].meaning
        if _is_labelled(value) or _is_lazy(value):
            value, convert = _split(meaning, value) if with_units else (value, boundary.IDENTITY)
            if boundary.is_quantity(getattr(value, "data", value)):
                raise InputError(f"{name}: `.raw` takes plain numbers; call the method itself to use units.")
        else:
            value, convert = boundary.from_quantity(meaning, value) if with_units else value, boundary.IDENTITY
        if meaning.axis or not np.ndim(value) and not _is_labelled(value) and not _is_lazy(value):
            fixed[name] = convert(np.asarray(value)) if meaning.axis else value
        elif labelled and not _is_labelled(value):
            raise InputError(f"{name} is a plain array beside DataArrays: make it one too, to name its dimensions.")
        else:
            spread.append(value if _is_labelled(value) or _is_lazy(value) else np.asarray(value))
            conversions[name] = convert
    chunk, meaning = _Chunk(procedure, conversions, fixed), procedure.output.meaning
    if labelled:
        try:
            aligned = sys.modules["xarray"].align(*spread, join="exact", copy=False)
        except ValueError as error:
            raise InputError(f"{procedure.id}: the DataArrays' coordinates differ: {error}") from None
        result = sys.modules["xarray"].apply_ufunc(chunk, *aligned, dask="parallelized", output_dtypes=[float])
        result.name, result.attrs = meaning.argument, {"units": meaning.unit_text, "long_name": meaning.description}
        return result
    signature = f"{','.join('()' for _ in spread)}->()"
    if spread:
        result = sys.modules["dask.array"].apply_gufunc(
            chunk, signature, *spread, output_dtypes=float, allow_rechunk=True
        )
    else:
        result = chunk()[()]
    return Q_(result, meaning.unit.to_pint()) if with_units and not meaning.flag else result
