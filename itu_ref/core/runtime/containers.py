"""xarray and Dask arguments. Neither is imported unless the caller has passed one."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..notation.registry import Q_
from ..notation.symbols import Meaning
from ..notation.types import Given
from ..notation.units import parse_unit
from ..records import Record
from . import convert


def _is_labelled(value: Given) -> bool:
    return isinstance(value, getattr(sys.modules.get("xarray"), "DataArray", ()))


def _is_lazy(value: Given) -> bool:
    return isinstance(getattr(value, "_magnitude", value), getattr(sys.modules.get("dask.array"), "Array", ()))


def involved(arguments: Mapping[str, Given]) -> bool:
    if "xarray" not in sys.modules and "dask.array" not in sys.modules:
        return False
    return any(_is_labelled(value) or _is_lazy(value) for value in arguments.values())


@dataclass(frozen=True)
class _Chunk:
    """Evaluates one chunk. It pickles, so that it can be sent to a worker."""

    raw: Callable[..., Given]
    conversions: Mapping[str, convert.Conversion]
    fixed: Mapping[str, Given]
    __name__ = "itu_ref"  # Dask would otherwise name its tasks after our repr, and trip over a hyphen in it

    def __call__(self, *chunks: Given) -> Given:
        converted = {
            name: to_raw(chunk) for (name, to_raw), chunk in zip(self.conversions.items(), chunks, strict=True)
        }
        return np.asarray(self.raw(**converted, **self.fixed))


def _split(meaning: Meaning, value: Given) -> tuple[Given, convert.Conversion]:
    """A DataArray's unit is that of the Quantity inside it, or its `units` attribute."""
    if meaning.choices:
        return value, convert.IDENTITY
    if convert.is_quantity(value):
        return convert.split_quantity(meaning, value)
    if _is_labelled(value) and convert.is_quantity(value.data):
        magnitude, to_raw = convert.split_quantity(meaning, value.data)
        return value.copy(data=magnitude), to_raw
    unit = parse_unit(str(getattr(value, "attrs", {}).get("units", "")))
    if not convert.conversion(unit, meaning) and not unit.names:
        remedy = f'set attrs["units"] = "{meaning.unit_text}" on a DataArray, or use `.raw`'
        raise InputError(f"{meaning.argument} needs a unit: {remedy}.")
    return value, convert.checked_conversion(meaning, unit, f"an array in {unit}")


def evaluate(
    record: Record,
    raw: Callable[..., Given],
    given: Mapping[str, Given],
    options: Mapping[str, Given],
    with_units: bool,
) -> Given:
    """Keep dimensions and coordinates, and stay lazy."""
    labelled = any(_is_labelled(value) and not record.inputs[name].meaning.axis for name, value in given.items())
    fixed, spread, conversions = dict(options), [], {}
    for name, value in given.items():
        meaning = record.inputs[name].meaning
        if _is_labelled(value) or _is_lazy(value):
            value, to_raw = _split(meaning, value) if with_units else (value, convert.IDENTITY)
            if convert.is_quantity(getattr(value, "data", value)):
                raise InputError(f"{name}: `.raw` takes plain numbers; call the method itself to use units.")
        else:
            value, to_raw = convert.from_quantity(meaning, value) if with_units else value, convert.IDENTITY
        if meaning.axis or not np.ndim(value) and not _is_labelled(value) and not _is_lazy(value):
            fixed[name] = to_raw(np.asarray(value)) if meaning.axis else value
        elif labelled and not _is_labelled(value):
            raise InputError(f"{name} is a plain array beside DataArrays: make it one too, to name its dimensions.")
        else:
            spread.append(value if _is_labelled(value) or _is_lazy(value) else np.asarray(value))
            conversions[name] = to_raw
    chunk, meaning = _Chunk(raw, conversions, fixed), record.output.meaning
    if labelled:
        try:
            aligned = sys.modules["xarray"].align(*spread, join="exact", copy=False)
        except ValueError as error:
            raise InputError(f"{record.id}: the DataArrays' coordinates differ: {error}") from None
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
