"""Optical links. Witnesses: closed forms, quadrature written here, and published profiles."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from itu_ref import Q_, InputError, RangeWarning, UnusedArgumentWarning, p1511, p1621, p1622
from itu_ref.link import link

LASER = {"wavelength": "1550 nm", "diameter": "40 cm", "station_height": "2.4 km"}
WORDS = [f"{name}={value}" for name, value in LASER.items()]
ARCSEC = np.radians(1 / 3600)
quiet = pytest.mark.filterwarnings("ignore::itu_ref.RangeWarning")


def test_fade_and_spreading():
    irradiance = stats.lognorm(0.3**0.5, scale=np.exp(-0.15))
    assert irradiance.mean() == approx(1)
    assert p1622.fade_depth.raw(variance=0.3, p=1) == approx(-10 * np.log10(irradiance.ppf(0.01)))
    assert p1622.uplink_spreading_loss.raw(diameter=[1e-4, 100], coherence_length=0.1) == approx([0, 60], abs=1e-3)


def test_an_optical_pass_marks_where_formulas_leave_their_ranges():
    with pytest.warns(RangeWarning) as caught:
        report = link(**LASER, orbit_height="550 km", max_elevation="70 deg")
    assert len(caught) == 1 and report.elevation.m[[0, 20]] == approx([5, 70])
    assert "uplink_scintillation" in report.outside[0] and not report.outside[20]
    assert report.coherence_length[20].m == approx(p1621.coherence_length.raw(wavelength=1.55, elevation=70))
    assert report.point_ahead_angle[20].m == approx(2 * np.sqrt(398600.4418 / 6928.137) / 3e5)


@pytest.mark.parametrize("lift", [0, 2400])
def test_a_profile_above_the_ground_or_the_sea(lift):
    layers = {"layer_height": Q_([lift, lift + 8000], "m"), "layer_cn2dh": Q_([1e-13, 3e-14], "m^(1/3)")}
    with pytest.warns(UnusedArgumentWarning, match="ground_cn2 has no effect"):
        report = link(**LASER, **layers, elevation="90 deg", ground_cn2="1e-14 m^(-2/3)")
    assert report.isoplanatic_angle.m == approx(3.663e-9 * 1.55**1.2 * (3e-14 * 8000 ** (5 / 3)) ** -0.6)


def test_the_margins_come_first_and_count_each_loss_once(cli):
    found = json.loads(cli("link", *WORDS, "elevation=60deg", "--format", "json").out)
    assert found["margin"] == approx(found["scattering"] + found["downlink_fade"])
    assert found["uplink_margin"] == approx(found["scattering"] + found["uplink_fade"] + found["uplink_spreading"])
    assert found["angle_of_arrival"] ** 2 == approx(found["arrival_variance"], rel=1e-9, abs=0)
    text = cli("link", *WORDS, "elevation=60deg").out
    assert "without cloud" in text.splitlines()[0] and text.splitlines()[2].startswith("downlink margin")
    assert f"{found['angle_of_arrival'] * 1e6:.4g} µrad" in text and "rad^2" not in text


@pytest.mark.parametrize(
    "profile", [{}, {"layer_height": Q_([0, 9], "km"), "layer_cn2dh": Q_([1e-13, 4e-14], "m^(1/3)")}]
)
def test_seeing_scales_the_whole_profile(profile):
    """Witness: r₀ goes as λ^(6/5) and sin(θ)^(3/5), and the isoplanatic angle in proportion to it."""
    r_0 = 0.98 * 500e-9 / (1.2 * ARCSEC)
    path = LASER | profile | {"elevation": "60 deg"}
    plain, seen, measured = link(**path), link(**path, seeing="1.2 arcsec"), link(**path, r0=Q_(r_0, "m"))
    assert seen.coherence_length.m == approx(r_0 * 3.1**1.2 * np.sin(np.radians(60)) ** 0.6)
    assert measured.margin.m == approx(seen.margin.m)
    gain = seen.coherence_length.m / plain.coherence_length.m
    assert seen.isoplanatic_angle.m / plain.isoplanatic_angle.m == approx(gain)
    assert seen.uplink_scintillation.m / plain.uplink_scintillation.m == approx(gain ** (-5 / 3))
    with pytest.raises(InputError, match="Give one of seeing and reference_r0"):
        link(**path, seeing="1 arcsec", r0="10 cm")


def test_coordinates_give_the_height():
    site = {"latitude": "28.3 N", "longitude": "16.51 W"}
    report = link(wavelength="1550 nm", diameter="40 cm", **site, elevation="60 deg")
    assert report.station_height.m == approx(p1511.station_height(**site).m) and report.station_height.m > 1
    assert report.margin.m == approx(
        link(**LASER | {"station_height": report.station_height}, elevation="60 deg").margin.m
    )


@quiet
def test_slewing_adds_to_the_wind():
    """Witness: (5), (6), (19) and (20) of P.1621-2 by quadrature, as a ratio to the same without slewing."""
    rms_squared = 2.3**2 + 33.11 * 2.3 + 360.31

    def weighted(rate):
        def term(h):
            cn2 = 8.148e-56 * rms_squared * h**10 * np.exp(-h / 1000) + 2.7e-16 * np.exp(-h / 1500)
            wind = rate * h + 2.3 + 30 * np.exp(-(((h - 12448) / 4800) ** 2))
            return 1e14 * (cn2 + 1.7e-14 * np.exp(-h / 100)) * wind ** (5 / 3)

        return integrate.quad(term, 0, 20000, points=[300, 3000, 10000])[0]

    overhead = link(**LASER, orbit_height="550 km", max_elevation="90 deg")
    rate = np.sqrt(398600.4418 / 6928.137) / 550
    still = link(**LASER, elevation="90 deg").greenwood_frequency.m
    assert overhead.slew_rate.m[20] == approx(rate)
    assert overhead.greenwood_frequency.m[20] == approx(still * (weighted(rate) / weighted(0)) ** 0.6, rel=1e-4)


@quiet
def test_a_track_slews_by_its_azimuth_or_says_that_it_cannot(cli):
    """Witness: a straight flight 550 km up at 7 km/s, 200 km to one side."""
    time = np.arange(-100, 101, 5.0)
    east, distance = 7 * time, np.sqrt((7 * time) ** 2 + 200**2 + 550**2)
    columns = [time, np.degrees(np.arcsin(550 / distance)), np.degrees(np.arctan2(east, 200)) % 360]
    np.savetxt("t.csv", np.transpose(columns), delimiter=",", header="time [s],el [deg],az [deg]", comments="")
    found = json.loads(cli("link", *WORDS, "--track", "t.csv", "--format", "json").out)
    assert found["slew_rate"] == approx(7 * np.hypot(200, 550) / distance**2, rel=2e-3)
    Path("t.csv").write_text("\n".join(line.rpartition(",")[0] for line in Path("t.csv").read_text().splitlines()))
    assert "warning: The Greenwood frequency leaves out the slewing" in cli("link", *WORDS, "--track", "t.csv").err


@quiet
def test_the_long_term_margin_of_a_pass():
    """Witness: the log-normal law at each instant of the report, summed by the trapezium rule."""
    report = link(**LASER, orbit_height="550 km", max_elevation="70 deg", min_elevation="20 deg")
    variance, time = report.downlink_scintillation.m, report.time.m

    def outage(margin):
        level = -(margin - report.scattering.m) * np.log(10) / 10
        return np.trapezoid(stats.norm.cdf(level, -variance / 2, np.sqrt(variance)), time) / np.ptp(time) - 0.01

    assert report.long_term["margin"].values == approx(optimize.brentq(outage, 0.1, 20), rel=3e-3)


@quiet
def test_published_profiles(shared):
    """Witness: the seeing and isoplanatic angles that were published with two of them."""
    with open(shared / "measurements/turbulence-profiles.csv") as file:
        rows = list(csv.DictReader(file))
    reports, sums = {}, {}
    for site in {row["site"] for row in rows}:
        height, strength = np.array(
            [[r["height [m]"], r["cn2_dh [m^(1/3)]"]] for r in rows if r["site"] == site], float
        ).T
        layers = {"layer_height": Q_(height, "m"), "layer_cn2dh": Q_(strength, "m^(1/3)"), "profile_datum": "ground"}
        reports[site] = link(**LASER | {"wavelength": "500 nm"}, **layers, elevation="90 deg")
        sums[site] = (0.423 * (2 * np.pi / 500e-9) ** 2 * strength.sum()) ** -0.6
    assert {site: report.coherence_length.m for site, report in reports.items()} == approx(sums, rel=2e-3)
    assert 0.98 * 500e-9 / reports["Siding Spring"].coherence_length.m / ARCSEC == approx(1.2427, rel=5e-3)
    assert reports["Siding Spring"].isoplanatic_angle.m / ARCSEC == approx(3.7043, rel=5e-3)
    assert reports["Cerro Pachon"].isoplanatic_angle.m / ARCSEC == approx(2.22, rel=5e-3)


@quiet
def test_the_availability_for_a_margin():
    report = link(**LASER, elevation=Q_([20, 60, -1], "deg"), margin="0.8 dB")
    variance, allowed = report.downlink_scintillation.m[:2], 10 ** ((report.scattering.m[:2] - 0.8) / 10)
    irradiance = stats.lognorm(variance**0.5, scale=np.exp(-variance / 2))
    assert 100 - report.availability.m[:2] == approx(100 * irradiance.cdf(allowed), rel=1e-8)
    assert np.isnan(report.availability.m[2]) and report.solved_for == "availability"


@quiet
def test_the_long_term_availability_inverts_the_margin():
    orbit = LASER | {"orbit_height": "550 km", "max_elevation": "70 deg", "min_elevation": "20 deg"}
    margin = link(**orbit, availability="99.5 %").long_term["margin"].values
    assert link(**orbit, margin=Q_(margin, "dB")).long_term["availability"].values == approx(99.5, abs=1e-6)


def test_a_margin_beyond_any_fade_gives_a_bound(cli):
    done = cli("link", *WORDS, "elevation=60deg", "margin=30dB")
    assert "more than 99.9999999 %" in done.out and "only a bound" in done.err
