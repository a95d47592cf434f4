"""P.1623's witnesses: ITU's workbook Rev 8.3.0, Student's distribution, and the sum of the fades' own durations."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from itu_ref import RangeWarning, p1623

LINK = {"attenuation": 11.59, "elevation": 37.63, "frequency": 39.6}
FILTER = {"attenuation": 10, "cutoff_frequency": 0.02, "interval": 2}


@pytest.mark.parametrize(
    ("duration", "of_fades", "of_time", "count", "time"),
    [
        (60, 0.0869324029, 0.849673509, 267.324031, 134068.284),
        (1200, 0.0076841503, 0.429032948, 23.6293714, 67696.2507),
    ],
)
def test_short_and_long_fades_match_rows_33_and_36_of_the_workbook(duration, of_fades, of_time, count, time):
    assert p1623.fade_duration_probability.raw(duration=duration, **LINK) == approx(of_fades, rel=1e-8)
    assert p1623.fade_time_fraction.raw(duration=duration, **LINK) == approx(of_time, rel=1e-8)
    assert p1623.fade_count.raw(duration=duration, p=0.5, **LINK) == approx(count, rel=1e-8)
    assert p1623.fade_time.raw(duration=duration, p=0.5, **LINK) == approx(time, rel=1e-8)
    assert p1623.fade_count.raw(duration=duration, total_fade_time=157788, **LINK) == approx(count, rel=1e-8)


def test_the_time_in_fades_is_the_sum_of_their_durations():
    durations = np.geomspace(5, 1e7, 20001)
    counts = p1623.fade_count.raw(duration=durations, p=0.5, **LINK)
    summed = 5 * counts[0] + integrate.trapezoid(counts, durations)
    assert p1623.fade_time.raw(duration=5, p=0.5, **LINK) == approx(summed, rel=1e-5)


@pytest.mark.parametrize("outside", [{"frequency": 8}, {"elevation": 70}, {"duration": 0.5}])
def test_the_range_of_fade_duration_is_checked(outside):
    with pytest.warns(RangeWarning, match="P.1623"):
        p1623.fade_count.raw(**LINK | {"duration": 10, "p": 0.1} | outside)


def test_the_slopes_deviation_matches_row_21_of_the_workbook():
    with pytest.warns(RangeWarning, match="interval"):  # the workbook's 1 s is below the stated range
        assert p1623.fade_slope_deviation.raw(**FILTER | {"interval": 1}) == approx(0.0888458959, rel=1e-9)


def test_the_slope_has_students_distribution_with_three_degrees_of_freedom():
    student = stats.t(3, scale=p1623.fade_slope_deviation.raw(**FILTER) / np.sqrt(3))
    slopes = np.linspace(-2, 2, 41)
    assert p1623.fade_slope_density.raw(slope=slopes, **FILTER) == approx(student.pdf(slopes), rel=1e-12)
    assert p1623.fade_slope_probability.raw(slope=slopes, **FILTER) == approx(student.sf(slopes), rel=1e-9)
    either_way = p1623.absolute_fade_slope_probability.raw(slope=slopes, **FILTER)
    assert either_way == approx(2 * student.sf(abs(slopes)), rel=1e-9)
