"""GeoJSON points as a list of sites: longitude, latitude, perhaps a height in metres, and then their properties."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...core.errors import InputError, shorten
from ...core.runtime.tables.columns import plain_number
from ..jsons import rows_of_objects
from ..table import Source

_HEIGHT = "station_height [m]"
_POSITION = ("longitude [deg]", "latitude [deg]", _HEIGHT)
# Older files name their system. These are in degrees, and within a few metres of WGS 84.
_IN_DEGREES = re.compile(r"CRS:?8[34]h?$|EPSG:.*\b(4326|4979|4258|4269|4283|4674|7844)$", re.I)
_COORDINATE = re.compile(r"(?i)(lat|latitude|lon|long|lng|longitude)($|[\W_])")


def _kind(value: Any) -> Any:
    return value.get("type") if isinstance(value, dict) else None


def recognises(data: Any) -> bool:
    if isinstance(data, list):  # one feature a line
        return bool(data) and _kind(data[0]) == "Feature"
    has_position = _kind(data) in ("Point", "MultiPoint") and "coordinates" in data
    return has_position or _kind(data) in ("FeatureCollection", "Feature", "GeometryCollection")


def _features(path: Path, data: Any) -> list[Any]:
    if isinstance(data, list):
        return data
    if crs := data.get("crs"):
        stated = crs.get("properties") if isinstance(crs, dict) else None
        name = str(stated.get("name", stated) if isinstance(stated, dict) else crs)
        if not _IN_DEGREES.search(name):
            raise InputError(f"{path} has coordinates in {shorten(name)}: export it in WGS 84, EPSG:4326.")
    if _kind(data) == "Feature":
        return [data]
    if _kind(data) != "FeatureCollection":
        return [{"geometry": data}]
    if not isinstance(data.get("features"), list) or not data["features"]:
        raise InputError(f"{path} has no features.")
    return list(data["features"])


def _positions(geometry: Any) -> Iterator[list[str]]:
    """A feature with no geometry has one empty position, which makes a bad row."""
    kind = _kind(geometry)
    if geometry is None:
        yield ["", ""]
    elif kind == "GeometryCollection" and isinstance(geometry.get("geometries"), list):
        for part in geometry["geometries"]:
            yield from _positions(part)
    elif kind in ("Point", "MultiPoint"):
        points = geometry.get("coordinates")
        if kind == "Point" or not isinstance(points, list) or not points:
            points = [points]
        for point in points:
            if not isinstance(point, list) or len(point) < 2:
                raise InputError("its coordinates must be a longitude, a latitude and perhaps a height")
            yield point
    else:
        raise InputError(f"it is a {shorten(kind)}, and only points are sites")


def _site(feature: dict[str, Any], position: list[str]) -> dict[str, Any]:
    site = dict(zip(_POSITION, position, strict=False))
    properties = feature.get("properties")
    labels = {"id": feature["id"]} if "id" in feature else {}
    for key, value in properties.items() if isinstance(properties, dict) else ():
        # The geometry says where the site is. A property that says so again is kept as a label.
        is_height_again = _HEIGHT in site and key.lower() == "elevation"
        if is_height_again:
            key = "stated level"
        elif _COORDINATE.match(key) or key in site:
            key = f"stated {key}"
        labels[key] = value
    return labels | site


def read(path: Path, data: Any) -> Source:
    sites = []
    for number, feature in enumerate(_features(path, data), 1):
        try:
            if not isinstance(feature, dict):
                raise InputError("it is no object")
            sites += [_site(feature, position) for position in _positions(feature.get("geometry"))]
        except InputError as error:
            raise InputError(f"{path}, feature {number}: {error}.") from None
    source = Source(rows_of_objects(sites), layout="GeoJSON points", has_true_numbers=True)
    heights = {plain_number(str(site[_HEIGHT])) for site in sites if _HEIGHT in site}
    if heights == {0}:
        source.warnings.append(
            "every point's height is 0, and is taken so. Mapping programs write that for no height: if so, remove it."
        )
    return source
