"""The conformance table of docs/conformance.md, on the real peers."""

import math
import runpy
from pathlib import Path

import pytest

from itu_ref.validate import validate

EXAMPLES = Path(__file__).parents[2] / "examples"
ITUR, AOTOOLS = (runpy.run_path(str(EXAMPLES / f"{name}_adapter.py")) for name in ("itur", "aotools"))
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")  # the peers' own
PAGE = (EXAMPLES.parent / "docs" / "conformance.md").read_text("utf-8")


def run(peer, method, **options):
    report = validate(method, peer[method.partition(".")[2]], **options)
    if not options:
        assert f"`{method}` | {report.passed} | {report.failed} |" in PAGE
    return report


@pytest.mark.exhaustive
def test_it_finds_iturs_wrong_beta_at_25_degrees():
    report = run(ITUR, "p618.rain_attenuation")
    first = report.explanations[0]
    assert (first.kind, first.subject, first.equations) == ("boundary", "theta = 25", ("P.618-14:beta",))
    # The other failures are dry paths, where itur gives a trace or NaN in place of zero.
    wet = {"station_height": "0 km", "rain_height": "4 km", "rain_rate": "50 mm/h"}
    assert run(ITUR, "p618.rain_attenuation", fixed=wet, atol=1e-7).explanations[0].complete


@pytest.mark.parametrize("method", ["p838.specific_attenuation", "p618.scintillation_fade", "p453.saturation_pressure"])
def test_where_itur_conforms(method):
    assert run(ITUR, method).ok


def test_iturs_xpd_differs_only_between_the_four_percentages():
    assert not run(ITUR, "p618.cross_polarization_discrimination").ok
    assert all(
        run(ITUR, "p618.cross_polarization_discrimination", fixed={"p": f"{p} %"}).ok for p in (1, 0.1, 0.01, 0.001)
    )


def test_iturs_map_has_no_value_at_the_south_pole():
    (failure,) = run(ITUR, "p453.median_wet_refractivity").worst
    assert (failure["inputs"]["latitude"], failure["problem"]) == (-90, "no result")


def test_aotools_differs_by_its_constants():
    assert run(AOTOOLS, "p1621.coherence_length").explanations[0].text.count("P.1621/eq8b-constant")
    for method, factor in (
        ("p1621.isoplanatic_angle", 0.0581 * 1e-6**1.2 / 3.663e-9),
        ("p1622.log_irradiance_variance", 2.25 * (2e6 * math.pi) ** (7 / 6) / 1.924e8),
    ):
        first = run(AOTOOLS, method).explanations[0]
        assert (first.kind, first.value) == ("factor", pytest.approx(factor, rel=1e-6))
