"""`score`: predict each measured row, as published and under a draft."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .. import catalog
from ..core.errors import InputError, nearest, shorten
from ..core.notation.types import Array, Mask
from ..core.runtime.procedure import Procedure
from ..drafts import Draft, read_draft
from ..drafts.reading import with_defaults
from ..files.sources import Dialect
from . import fitting
from .measurements import Measurements, list_rows, read_measurements
from .report import DRAFT, HELD_OUT, PUBLISHED, ScoreReport

_VERSIONS = {PUBLISHED: "the method", DRAFT: "the draft", HELD_OUT: "the draft, fitted to the other stations,"}


def _check_method(method: Procedure) -> None:
    if method.output.meaning.unit_text != "dB" or "p" not in method.inputs or "attenuation" in method.inputs:
        raise InputError(
            f"{method.id} does not give an attenuation for a percentage of time p, which is what P.311 scores. "
            "p618.rain_attenuation and p618.total_attenuation do."
        )


def _edition(method: Procedure, draft: Draft | None, asked: int | None) -> int:
    edition = method.checked_edition(asked)
    if draft is None or not draft.reaches(method.record):
        return edition
    if (taking := draft.edition_for(method.record, asked)) is None:
        raise InputError(f"{draft.name} revises {draft.revises}, which {method.id} does not take in edition {edition}.")
    return taking


def _start(method: Procedure, draft: Draft, names: Sequence[str]) -> dict[str, float]:
    """The values from which the fit starts: the symbols' defaults, or 1."""
    free = [name for name in draft.symbols if name in method.under(draft).inputs]
    for name in names:
        if name not in free:
            offer = nearest(name, free) or f" It has {', '.join(free) or 'none'}; declare one under [symbols]."
            raise InputError(f"{shorten(name)} is no new argument that {draft.name} gives {method.id}.{offer}")
    return {name: float(draft.symbols[name].meaning.default or 1) for name in names}


def _within(measurements: Measurements, percentages: tuple[float, float], notes: list[str]) -> Measurements:
    low, high = sorted(percentages)
    inside = (low <= measurements.p) & (measurements.p <= high)
    if not inside.any():
        raise InputError(f"No row has a percentage from {low:g} to {high:g} %.")
    if not inside.all():
        notes.append(f"{(~inside).sum()} row(s) are outside {low:g} to {high:g} %, and are not scored.")
    return measurements.select(inside)


def _scorable(measurements: Measurements, predicted: Mapping[str, Array], warnings: list[str]) -> Mask:
    """The rows on which the logarithm has a value. All versions are scored on the same rows."""
    lacks = {"no attenuation above 0 dB was measured": ~(measurements.attenuation > 0)}
    for version, values in predicted.items():
        lacks[f"{_VERSIONS[version]} predicts no attenuation above 0 dB"] = ~(np.isfinite(values) & (values > 0))
    kept, reasons = np.ones(len(measurements.rows), dtype=bool), []
    for reason, rows in lacks.items():
        if (rows & kept).any():
            reasons.append(f"Left out of every score, since {reason}: {list_rows(measurements.rows[rows & kept])}.")
        kept &= ~rows
    if not kept.any():
        raise InputError(" ".join(["No row can be scored.", *reasons]))
    warnings += reasons
    return kept


def score(
    method: Procedure | str,
    path: str | os.PathLike[str],
    /,
    *,
    draft: Draft | str | os.PathLike[str] | None = None,
    fit: str | Sequence[str] = (),
    edition: int | None = None,
    reading: str = "intended",
    percentages: tuple[float, float] | None = None,
    names: Mapping[str, str] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    progress: fitting.Progress | None = None,
    **fixed: Any,
) -> ScoreReport:
    """Score a method of attenuation against the measurements in a file, by P.311's testing variable.

    A row of the file is one link at one percentage `p`. It has the method's arguments and the measured `attenuation`,
    and may have the `years` of the record and a `station`. With a longitude, the maps fill in what is left out.

    Args:
        method: Such as `p618.rain_attenuation`, or its name.
        path: A CSV file or a workbook. `encoding`, `decimal` and `sheet` are for one that is ambiguous.
        draft: A draft or its file, to score beside the published method.
        fit: New symbols of the draft, to fit to the measurements. `report.fit.draft` is the fitted draft.
        edition: That of the method. With a draft, it is by default the one that the draft revises.
        percentages: The least and the greatest percentage to score.
        names: Our names for the file's headings, such as `{"A_meas": "attenuation [dB]"}`.
        progress: It is told the stations that a fit has left out so far, and their number.
        fixed: Arguments that hold for every row, with their units.

    Example:
        report = score(p618.rain_attenuation, "measured.csv", draft="beta.toml", tilt="45 deg")
        print(report.overall["rms"], report.overall["draft_rms"], report.verdict, report.warnings)
    """
    procedure = catalog.lookup(method) if isinstance(method, str) else method
    _check_method(procedure)
    if draft is not None and not isinstance(draft, Draft):
        draft = read_draft(draft)
    if draft and procedure.revision.label:
        raise InputError(f"{procedure.id} is under the draft {procedure.revision.label} already: give one at a time.")
    symbols = list(dict.fromkeys(fit.replace(",", " ").split() if isinstance(fit, str) else fit))
    if symbols and not draft:
        raise InputError("A fit is of a draft's new symbols: give the draft.")
    start = _start(procedure, draft, symbols) if draft else {}
    version: dict[str, Any] = {"edition": _edition(procedure, draft, edition), "reading": reading}

    # The file is read for the draft, which takes every argument that the published method does.
    drafted = procedure.under(with_defaults(draft, start)) if draft else procedure
    dialect = Dialect(encoding=encoding, decimal=decimal, sheet=sheet, names=names or {})
    measurements, notes, warnings = read_measurements(drafted, path, fixed, dialect=dialect, free=start, **version)
    if percentages:
        measurements = _within(measurements, percentages, notes)
    if draft and not draft.reaches(procedure.record):
        warnings.append(f"{draft.name} changes nothing that {procedure.id} uses.")

    predicted = {PUBLISHED: measurements.predict(procedure, **version)}
    fitted = None
    if draft and symbols:
        kept = _scorable(measurements, predicted, warnings)
        measurements, predicted = measurements.select(kept), {PUBLISHED: predicted[PUBLISHED][kept]}

        def predict(rows: Measurements, values: Mapping[str, float]) -> Array:
            return rows.predict(drafted, **version, **values)

        fitting.check_each_counts(predict, measurements, start)
        solution = fitting.solve(predict, measurements, start)
        warnings += solution.warnings()
        predicted[DRAFT] = predict(measurements, solution.values)
        spread: dict[str, tuple[float, float]] = {}
        if len(set(measurements.station)) > 1:
            predicted[HELD_OUT], spread = fitting.leave_one_out(predict, measurements, start, progress)
        fitted = fitting.Fit(start, solution.values, spread, with_defaults(draft, solution.values))
    elif draft:
        predicted[DRAFT] = measurements.predict(drafted, **version)

    kept = _scorable(measurements, predicted, warnings)
    return ScoreReport(
        method=procedure.id,
        file=Path(path).name,
        measurements=measurements.select(kept),
        predicted={name: values[kept] for name, values in predicted.items()},
        draft=draft.name if draft else None,
        fit=fitted,
        notes=notes,
        warnings=warnings,
        **version,
    )
