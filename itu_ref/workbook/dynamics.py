"""Where Rev 8.3.0 keeps the sheets on P.1623's fade duration and fade slope."""

from typing import Any

import numpy as np

from .. import p1623
from .sheet import TOLERANCE, Book, Sheet, WrongColumn, letters, steps_of


def duration(s: Sheet, _: Book) -> None:
    s.expect("T", 19, "N")
    rows = s.rows(21, "C") + s.rows(32, "C")
    fade = s.read(rows, duration="C", attenuation="D", elevation="E", frequency="F")
    in_a_year = fade | s.read(rows, p="G")
    steps = {"T_tot": "H", "D_0": "I", "sigma": "J", "gamma": "K", "p_1": "L", "p_2": "M", "D_t": "N", "D_2": "O"}
    s.check(rows, p1623.fade_count, in_a_year, "T", steps | {"k": "P", "N_tot": "Q"})
    s.check(rows, p1623.fade_duration_probability, fade, "R")
    s.check(rows, p1623.fade_time_fraction, fade, "S")
    s.check(rows, p1623.fade_time, in_a_year, "U")

    # A table of counts follows. Its durations run down column C, and each other column has its inputs in a row above.
    s.inputs.add(57)
    rows, input_rows = s.rows(58, "C"), s.rows(46, "D")
    for input_row, column in zip(input_rows, letters("D", len(input_rows)), strict=True):
        link = s.read([input_row], attenuation="D", elevation="E", frequency="F", p="G")
        s.check(rows, p1623.fade_count, link | s.read(rows, duration="C"), column)


def slope(s: Sheet, _: Book) -> None:
    s.expect("I", 19, "Conditional probability (probability density")
    rows = s.rows(21, "F")
    filtered = s.read([21], attenuation="C", cutoff_frequency="D", interval="E")
    s.check([21], p1623.fade_slope_deviation, filtered, "H", {"F": "G"})
    slopes = filtered | s.read(rows, slope="F")
    s.check(rows, p1623.fade_slope_probability, slopes, "J")
    s.check(rows, p1623.absolute_fade_slope_probability, slopes, "K")
    _check_density(s, rows, slopes)


def _check_density(s: Sheet, rows: list[int], slopes: dict[str, Any]) -> None:
    """Column I is excused only where it is the known wrong formula. A mended or altered cell is compared as usual."""
    zeta, sigma, theirs = slopes["slope"], s.number("H", 21), s.column("I", rows)
    misbracketed = 2 / (np.pi * sigma * (1 + (zeta / sigma**2) ** 2))
    has_slip = np.isclose(theirs, misbracketed, rtol=TOLERANCE, atol=0)
    ours = steps_of(p1623.fade_slope_density, slopes)["result"]
    name = p1623.fade_slope_density.id
    s.compare(np.array(rows)[~has_slip].tolist(), "I", name, ours[~has_slip], is_result=True)
    if not has_slip.any():
        return

    # The sheet's own distribution, column J, says what a density must integrate to between the first and last slope.
    between_ends = s.number("J", rows[0]) - s.number("J", rows[-1])
    evidence = (
        f"It is 2/(πσ(1 + (ζ/σ²)²)), with a bracket misplaced, which integrates to 2σ = {2 * sigma:.3f} and not to 1. "
        f"The derivative of the sheet's own column J is 2/(πσ(1 + (ζ/σ)²)²), which we use. Over the sheet's slopes, "
        f"column J falls by {between_ends:.5f}; by trapezoids our density sums to {np.trapezoid(ours, zeta):.5f}, and "
        f"the sheet's to {np.trapezoid(misbracketed, zeta):.3f}. "
        f"I{rows[-1]} is {theirs[-1]:.3e}, for our {ours[-1]:.3e}."
    )
    s.wrong_columns.append(WrongColumn("I", np.array(rows)[has_slip].tolist(), name, evidence))
