"""xarray and Dask arguments. Neither is imported unless the caller has passed one."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..notation.symbols import Meaning
from ..notation.types import Given
from ..notation.units import ONE
from ..records import Record
from .inputs import convert
from .inputs.conversion import IDENTITY, Conversion, conversion
from .inputs.pairing import stated_unit
from .registries import with_unit


def _is_labelled(value: Given) -> bool:
    return isinstance(value, getattr(sys.modules.get("xarray"), "DataArray", ()))


def _is_lazy(value: Given) -> bool:
    return isinstance(getattr(value, "_magnitude", value), getattr(sys.modules.get("dask.array"), "Array", ()))


def _is_container(value: Given) -> bool:
    return _is_labelled(value) or _is_lazy(value)


def involved(arguments: Mapping[str, Given]) -> bool:
    if "xarray" not in sys.modules and "dask.array" not in sys.modules:
        return False
    return any(map(_is_container, arguments.values()))


@dataclass(frozen=True)
class _Chunk:
    """Evaluates one chunk. It pickles, so that it can be sent to a worker."""

    raw: Callable[..., Given]
    conversions: Mapping[str, Conversion]
    fixed: Mapping[str, Given]
    __name__ = "itu_ref"  # Dask would otherwise name its tasks after our repr, and trip over a hyphen in it

    def __call__(self, *chunks: Given) -> Given:
        converted = {
            name: to_raw(convert.unmasked(chunk))
            for (name, to_raw), chunk in zip(self.conversions.items(), chunks, strict=True)
        }
        return np.asarray(self.raw(**converted, **self.fixed))


def _plain(meaning: Meaning, value: Given) -> Given:
    if meaning.choices:
        return np.asanyarray(value)
    return convert.as_array(meaning, value.compute() if _is_lazy(value) else value)


def _decoded(name: str, value: Given) -> Given:
    """A DataArray that was opened without decoding still has its fill values, and perhaps its packing."""
    attributes = getattr(value, "attrs", {})
    if packing := [key for key in ("scale_factor", "add_offset") if key in attributes]:
        raise InputError(f"{name} is packed, with {packing[0]}: decode it with xarray.decode_cf.")
    for key in attributes.keys() & {"_FillValue", "missing_value"}:
        value = value.where(~value.isin(attributes[key])).assign_attrs(attributes)
    return value


def _split(meaning: Meaning, value: Given, with_units: bool) -> tuple[Given, Conversion]:
    """A DataArray's unit is that of the Quantity inside it, or its `units` attribute."""
    inner = value.data if _is_labelled(value) else value
    if convert.is_quantity(inner):
        if not with_units:
            raise InputError(f"{meaning.argument}: `.raw` takes plain numbers; call the method itself to use units.")
        magnitude, to_raw = convert.split_quantity(meaning, inner)
        return value.copy(data=magnitude) if _is_labelled(value) else magnitude, to_raw
    if meaning.choices:
        return value, IDENTITY
    if with_units and inner.dtype.kind in "UO" and not _is_lazy(inner):  # texts, such as polarisations by name
        return value.copy(data=convert.as_array(meaning, convert.from_quantity(meaning, inner[()]))), IDENTITY
    found = stated_unit(meaning, value, with_units) or (conversion(ONE, meaning) if with_units else IDENTITY)
    if not found:
        remedy = f'set attrs["units"] = "{meaning.unit_text}" on a DataArray, or use `.raw`'
        raise InputError(f"{meaning.argument} needs a unit: {remedy}.")
    return value, found


def evaluate(
    record: Record,
    raw: Callable[..., Given],
    given: Mapping[str, Given],
    options: Mapping[str, Given],
    with_units: bool,
    units: Given,
) -> Given:
    """Keep dimensions and coordinates, and stay lazy."""
    labelled = any(_is_labelled(value) and not record.inputs[name].meaning.axis for name, value in given.items())
    fixed, spread, conversions = dict(options), [], {}
    for name, value in given.items():
        meaning = record.inputs[name].meaning
        to_raw = IDENTITY
        if _is_container(value):
            value, to_raw = _split(meaning, _decoded(name, value), with_units)
        elif with_units:
            value = convert.from_quantity(meaning, value)
        if meaning.axis:  # every chunk needs all the samples
            fixed[name] = to_raw(_plain(meaning, value))
        elif not np.ndim(value) and not _is_container(value):
            fixed[name] = value
        elif labelled and not _is_labelled(value):
            raise InputError(f"{name} is a plain array beside DataArrays: make it one too, to name its dimensions.")
        else:
            spread.append(value if _is_container(value) else _plain(meaning, value))
            conversions[name] = to_raw
    chunk, meaning = _Chunk(raw, conversions, fixed), record.output.meaning
    if labelled:
        try:
            aligned = sys.modules["xarray"].align(*spread, join="exact", copy=False)
        except ValueError as error:
            raise InputError(f"{record.id}: the DataArrays' coordinates differ: {error}") from None
        result = sys.modules["xarray"].apply_ufunc(chunk, *aligned, dask="parallelized", output_dtypes=[float])
        result.name, result.attrs = meaning.argument, {"units": meaning.unit_text, "long_name": meaning.description}
        return result if units is None else result.copy(data=with_unit(result.data, meaning, units))
    signature = f"{','.join('()' for _ in spread)}->()"
    if spread:
        result = sys.modules["dask.array"].apply_gufunc(
            chunk, signature, *spread, output_dtypes=float, allow_rechunk=True
        )
    else:
        result = chunk()[()]
    return with_unit(result, meaning, units) if with_units else result
