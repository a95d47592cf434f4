"""The diagram at the top of a topic's page: a slant path, a turbulent layer, a bent ray. None is to scale.

Each function draws one, and returns its labels with their places. A topic's notes choose it by name.
"""

from typing import Any

import numpy as np

from ..core.errors import require
from .plots import as_bytes

Labels = dict[str, tuple[float, float]]
_INK, _SKY = "#1c2430", "#cfe3f5"


def _path(axes: Any, start: float, end: tuple[float, float], style: str = "-") -> None:
    """A straight line from a station on the ground."""
    end_x, end_y = end
    axes.plot([start, end_x], [0, end_y], style, color=_INK)
    axes.plot(start, 0, "^", color=_INK, markersize=9)


def _slant(axes: Any) -> Labels:
    axes.fill_between([0, 10], 0, 2, color=_SKY)
    _path(axes, 1, (9, 3.6))
    axes.plot([5.44, 5.44], [0, 2], ":", color=_INK)
    return {"station": (0.4, -0.4), "θ": (2.2, 0.15), "slant path": (2, 1.3), "horizontal projection": (2.4, -0.4),
            "top of the rain, cloud or haze": (6.2, 1.6), "to the satellite": (6.6, 3.5)}  # fmt: skip


def _layer(axes: Any) -> Labels:
    x = np.linspace(2.5, 7.5, 200)
    axes.fill_between([0, 10], 1.9, 2.7, color=_SKY)
    for height, size in ((3.6, 0), (3.2, 0), (1.4, 0.07), (0.8, 0.13)):
        axes.plot(x, height + size * (np.sin(3 * x) + 0.6 * np.sin(7.3 * x + 1)), color=_INK)
    axes.plot([4.4, 5.6], [0.1, 0.1], color=_INK, linewidth=4)
    return {"flat wavefronts": (7.7, 3.3), "eddies": (0.4, 2.2), "wrinkled ones": (7.7, 1), "aperture": (4.5, -0.4)}


def _ray(axes: Any) -> Labels:
    x = np.linspace(1, 9, 100)
    axes.fill_between([0, 10], 0, 1.6, color=_SKY)
    axes.plot(x, 0.2 * (x - 1) + 0.7 * (1 - np.exp((1 - x) / 2)), color=_INK)
    _path(axes, 1, (7.4, 3.5), "--")
    _path(axes, 1, (9, 2.29), ":")
    return {
        "apparent direction": (4, 3.3),
        "ray": (6.6, 2.1),
        "free-space direction": (5.4, 0.9),
        "station": (0.4, -0.4),
    }


def _ahead(axes: Any) -> Labels:
    axes.fill_between([0, 10], 1, 1.6, color=_SKY)
    _path(axes, 5, (3.8, 3.3))
    _path(axes, 5, (6.2, 3.3), "--")
    axes.annotate("", (6.2, 3.5), (3.8, 3.5), arrowprops={"arrowstyle": "->"})
    return {"where it was: downlink": (0.6, 3), "where it will be: uplink": (6.4, 3), "high turbulence": (0.4, 1.2)}


def _sites(axes: Any) -> Labels:
    axes.fill_between([1.6, 3.4], 0, 2, color=_SKY)
    _path(axes, 1, (5, 3.6))
    _path(axes, 5.5, (9.5, 3.6))
    return {"rain cell": (2.1, 0.3), "site 1": (0.6, -0.4), "site 2": (5.1, -0.4), "separation": (2.6, -0.4)}


_DIAGRAMS = {"slant": _slant, "layer": _layer, "ray": _ray, "ahead": _ahead, "sites": _sites}


def diagram(name: str) -> bytes:
    """The named diagram, as a PNG."""
    axes = require("matplotlib.figure", "plot").Figure(figsize=(6, 2.5), dpi=100, layout="constrained").subplots()
    for label, place in _DIAGRAMS[name](axes).items():
        axes.text(*place, label, fontsize=9, color=_INK)
    axes.axhline(0, color="#7a6a53")
    axes.set(xlim=(0, 10), ylim=(-0.6, 3.9))
    axes.set_axis_off()
    return as_bytes(axes)
