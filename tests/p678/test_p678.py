"""P.678 has no figure of ITU's. Its witnesses: the sum of a million lags term by term, and SciPy's normal law."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from itu_ref import RangeWarning, p678


@pytest.mark.parametrize("p", [0.01, 0.1, 0.5, 2])
def test_the_variance_of_estimation_is_the_sum_over_every_lag_of_a_year(p):
    fraction, minutes = p / 100, 525_960
    lags = 60.0 * np.arange(1 - minutes, minutes)
    correlation = np.exp(-0.0265 * abs(lags) ** (0.286 - 0.0396 * np.log(fraction)))
    variance = fraction * (1 - fraction) * correlation.sum() / minutes
    assert (p678.yearly_deviation.raw(p=p, climatic_ratio=0) / 100) ** 2 == approx(variance, rel=1e-12, abs=0)


def test_the_deviations_are_those_of_itu_rpys_formulas_and_the_variances_add():
    p = np.array([0.01, 0.1, 1])
    of_estimation = np.array([0.48088, 0.26310, 0.18217])
    assert p678.yearly_deviation.raw(p=p, climatic_ratio=0) / p == approx(of_estimation, abs=5e-6)
    assert p678.yearly_deviation.raw(p=p, climatic_ratio=0.3) / p == approx(np.hypot(of_estimation, 0.3), abs=5e-6)


def test_risk_and_its_inverse_follow_scipys_normal_law():
    site = {"p": 0.1, "climatic_ratio": 0.2}
    years = stats.norm(0.1, p678.yearly_deviation.raw(**site))
    percentages = np.array([0.05, 0.1, 0.2])
    assert p678.exceedance_risk.raw(yearly_percentage=percentages, **site) == approx(100 * years.sf(percentages))
    assert p678.percentage_at_risk.raw(risk=[1, 10, 50], **site) == approx(years.isf([0.01, 0.1, 0.5]))


def test_a_percentage_below_zero_is_flagged():
    with pytest.warns(RangeWarning, match="below zero"):
        assert p678.percentage_at_risk.raw(p=0.01, risk=99.9, climatic_ratio=0.3) < 0
