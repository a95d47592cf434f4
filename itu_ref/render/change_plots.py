"""The effect of a draft, in figures: each method on the realistic links, and a map of the world."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..audit import DraftReport
from ..audit.changes import Change, WorldChange, can_be_mapped, world_change
from ..audit.impact import show_inputs
from ..audit.links import DEEPEST_FADE
from ..core.errors import InputError, MissingExtraError, require
from ..drafts import Draft
from .changes import in_order
from .plots import as_bytes

MOST_PLOTS = 6


def world_of(draft: Draft, report: DraftReport) -> WorldChange | str:
    """The change over the globe in the first method that can be mapped; or else why there is no map, if one is due."""
    reason = ""
    for change in in_order(report.impacts):
        if not (change.count and can_be_mapped(change)):
            continue
        try:
            world = world_change(draft, change)
        except (InputError, MissingExtraError) as error:
            reason = reason or f"There is no world map of the change. {error}"
            continue
        if np.isfinite(world.change).mean() > 0.5:
            return world
        reason = reason or "There is no world map of the change, for it has a value on too little of the globe."
    return reason


def world_caption(world: WorldChange) -> str:
    link = {name: float(f"{value:.4g}") if isinstance(value, float) else value for name, value in world.link.items()}
    caption = f"The draft less the published {world.method.id}, with {show_inputs(world.method, link)}."
    if np.isnan(world.change).any():
        caption += f" Grey marks a published fade above {DEEPEST_FADE} dB, or no value."
    return caption


def _draw_world(axes: Any, world: WorldChange) -> None:
    end = float(np.nanquantile(abs(world.change), 0.999)) or float(np.nanmax(abs(world.change))) or 1.0
    colours = require("matplotlib", "plot").colormaps["RdBu_r"].with_extremes(bad="0.7")
    image = axes.pcolormesh(world.longitude, world.latitude, world.change, cmap=colours, vmin=-end, vmax=end)
    image.set_rasterized(True)
    axes.contour(world.longitude, world.latitude, world.ground_height, [0.005], colors="0.25", linewidths=0.4)
    axes.set(xlabel="longitude [deg]", ylabel="latitude [deg]", aspect="equal")
    axes.set(xticks=range(-180, 181, 60), yticks=range(-90, 91, 30))
    axes.set_title(world.method.id, fontsize=9)
    axes.figure.colorbar(image, ax=axes, label="change [dB]", shrink=0.8, extend="both")


def _draw_change(axes: Any, change: Change) -> None:
    """Every link, against the argument that tells most of the change."""
    if telling := [*change.narrowing, *change.varied]:
        meaning = change.method.inputs[telling[0]].meaning
        across, label = change.cases[meaning.argument], meaning.heading.replace("_", " ")
    else:
        across, label = np.arange(len(change.first)), "link"
    axes.scatter(across, change.signed, s=8, alpha=0.55, linewidths=0)
    if across.min() > 0 and across.max() >= 100 * across.min():  # as percentages of time are
        axes.set_xscale("log")
    axes.set_title(change.method.id, fontsize=9)
    quantity = "change of margin" if change.by_margin else "change"
    axes.set(xlabel=label, ylabel=f"{quantity} [{change.unit}]")
    axes.grid(alpha=0.3)


def change_plot(changes: Sequence[Change], world: WorldChange | None = None, kind: str = "png") -> bytes:
    """A panel for each of the first methods, two abreast, and under them the map. Either may be left out."""
    shown = in_order(changes)[:MOST_PLOTS]
    columns = 2 if len(shown) > 1 else 1
    heights = [2.5] * math.ceil(len(shown) / columns)
    if world:
        heights.append(3.7)
    figure = require("matplotlib.figure", "plot").Figure(figsize=(7.6, sum(heights)), dpi=130, layout="constrained")
    cells = figure.add_gridspec(len(heights), columns, height_ratios=heights)
    for index, change in enumerate(shown):
        _draw_change(figure.add_subplot(cells[index]), change)
    if world:
        _draw_world(figure.add_subplot(cells[-1, :]), world)
    return as_bytes(figure.axes[0], kind)
