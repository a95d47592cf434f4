"""Figures. They use Matplotlib's objects directly, and leave its global state alone."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .. import catalog
from ..audit.declared import fit_errors
from ..audit.impact import Impact
from ..core import claims
from ..core.errors import InputError, UnusedArgumentWarning, require, warn
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Procedure

POINTS = 600
_DASHES = ("-", "--", "-.", ":")


def new_axes(title: str) -> Any:
    axes = require("matplotlib.figure", "plot").Figure(figsize=(7.2, 4.2), dpi=110, layout="constrained").subplots()
    axes.set_title(title, fontsize=11, wrap=True)
    axes.grid(alpha=0.3)
    return axes


def as_bytes(axes: Any, kind: str = "png") -> bytes:
    buffer = io.BytesIO()
    axes.figure.savefig(buffer, format=kind, metadata={"Date": None} if kind == "svg" else {"Software": None})
    return buffer.getvalue()


def _label(name: str, unit: str) -> str:
    unit = unit.replace("um", "µm").replace("degC", "°C")
    return name if unit == "1" else f"{name} [{unit}]"


def sweep(
    title: str, procedure: Procedure, argument: str, span: tuple[float, float],
    curves: Mapping[str, Mapping[str, Any]], log_x: bool | None = None, log_y: bool = False, shade: bool = True,
) -> Any:  # fmt: skip
    """Each curve has raw arguments, and may have an edition and a reading. Outside its stated range it is shaded."""
    axes, meaning = new_axes(title), procedure.record.argument(argument).meaning
    log_x = sampling.is_swept_in_logs(meaning, span) if log_x is None else log_x
    if log_x and span[0] <= 0:
        raise InputError(f"A logarithmic axis needs {argument} above 0.")
    x = sampling.sweep(meaning, span, POINTS, log_x)
    outside = np.zeros(len(x), dtype=bool)
    for index, (label, options) in enumerate(curves.items()):
        given = {name: value for name, value in options.items() if name not in ("edition", "reading")} | {argument: x}
        plan = procedure.plan(given, options.get("edition"), options.get("reading", "intended"))
        if plan.unused and shade and not index:
            warn(plan.unused, UnusedArgumentWarning)
        y, broken = plan.survey(plan.arrays(given))
        for limit, mask in broken.items():
            outside |= mask
            if limit and limit.hard:
                y[mask] = np.nan
        axes.plot(x, y, _DASHES[index % len(_DASHES)], label=label)
    if shade and outside.any():
        shading = {"color": "0.5", "alpha": 0.16, "linewidth": 0, "transform": axes.get_xaxis_transform()}
        axes.fill_between(x, 0, 1, where=outside, label="outside the range of validity", **shading)
    output = procedure.output.meaning
    axes.set(
        xlabel=_label(argument.replace("_", " "), meaning.unit_text), xscale="log" if log_x else "linear", xlim=span
    )
    axes.set_ylabel(_label(output.description, output.unit_text), wrap=True)
    if log_y and not any((line.get_ydata() > 0).any() for line in axes.lines):
        raise InputError("A logarithmic axis needs results above 0.")
    axes.set_yscale("log" if log_y else "linear")
    axes.legend(fontsize=9)
    return axes


def declared(plot: claims.Plot) -> bytes:
    axes = sweep(plot.title, plot.procedure, plot.argument, plot.span, plot.curves, log_y=plot.log_y, shade=False)
    if plot.y_limits:
        axes.set_ylim(plot.y_limits)
    return as_bytes(axes)


def fit_error(check: claims.Fit) -> bytes:
    grid, _, _, error = fit_errors(check, (201, 4))
    across, *family = grid
    factor, axes = 1 if check.error == "absolute" else 100, new_axes(check.title)
    methods = catalog.recommendation(check.place.recommendation.name).methods
    units = {name: v.meaning.unit_text for m in (*methods, check.place) for name, v in m.inputs.items()}
    x = grid[across].reshape(201, -1)[:, 0]
    for index, curve in enumerate(error.reshape(201, -1).T):
        label = (
            f"{family[0].replace('_', ' ')} {grid[family[0]][0, index]:.3g} {units[family[0]]}" if family else "error"
        )
        axes.plot(x, factor * curve, label=label)
    band = factor * check.tolerance
    if np.nanmax(abs(error)) > check.tolerance / 5:  # a far wider band would flatten the curves
        axes.axhspan(-band, band, color="tab:green", alpha=0.12, linewidth=0, label="accuracy claimed or assumed")
    axes.set_xlabel(_label(across.replace("_", " "), units[across]))
    axes.set_ylabel({"absolute": "error", "relative": "error [%]", "of the peak": "error [% of the peak]"}[check.error])
    axes.legend(fontsize=9)
    return as_bytes(axes)


def impacts(found: Sequence[Impact], kind: str = "png") -> bytes:
    """For each method, the change on every realistic link, against the argument that tells most of it."""
    figure = require("matplotlib.figure", "plot").Figure(
        figsize=(7.2, 0.6 + 2.6 * len(found)), dpi=110, layout="constrained"
    )
    for axes, impact in zip(figure.subplots(len(found), squeeze=False)[:, 0], found, strict=True):
        record, name = impact.plan.record, next(iter(impact.varied), "")
        across = impact.cases[name] if name else np.arange(len(impact.first))
        axes.scatter(across, np.sign(impact.second - impact.first) * impact.gaps, s=9, alpha=0.55, linewidths=0)
        axes.set_title(f"{record.id}, {impact.versus}", fontsize=10)
        axes.set_xlabel(_label(name.replace("_", " "), record.inputs[name].meaning.unit_text) if name else "link")
        axes.set_ylabel(f"change [{impact.unit}]")
        axes.grid(alpha=0.3)
    return as_bytes(axes, kind)


def factors(plan: Plan, case: Mapping[str, Any]) -> bytes:
    """What each argument does to the result, with the others held at the case."""
    spans = {n: ends for n, ends in sampling.box(plan).items() if not plan.record.inputs[n].meaning.axis}
    names = list(spans)[:9]
    columns = min(len(names), 3)
    rows = -(-len(names) // columns)
    figure = require("matplotlib.figure", "plot").Figure(figsize=(2.4 * columns + 0.3, 1.9 * rows + 0.3), dpi=90)
    figure.subplots_adjust(0.22 / columns, 0.24 / rows, 0.97, 1 - 0.16 / rows, 0.4, 0.5)
    for index, name in enumerate(names, 1):
        axes, meaning = figure.add_subplot(rows, columns, index), plan.record.inputs[name].meaning
        x = sampling.sweep(meaning, spans[name], 120)
        values, inside = sampling.survey(plan, {**case, name: x})
        axes.plot(x, np.where(inside, values, np.nan))
        axes.plot(case[name], sampling.survey(plan, dict(case))[0], "o", color="C3", markersize=4)
        axes.set_xscale("log" if sampling.is_swept_in_logs(meaning, spans[name]) else "linear")
        axes.set_xlabel(_label(name.replace("_", " "), meaning.unit_text), fontsize=8)
        axes.minorticks_off()
        axes.tick_params(labelsize=7)
    output = plan.record.output.meaning
    figure.suptitle(_label(plan.record.id, output.unit_text), fontsize=9)
    return as_bytes(axes)
