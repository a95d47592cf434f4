"""A fix is pasted into code of each shape. The code must then conform, and still take what it took before."""

import runpy
import shutil
import subprocess

import numpy as np
import pytest

from itu_ref import p618
from itu_ref.validate import validate

FADE, GAIN = "p618.scintillation_fade", "p618.diversity_gain"
needs_octave = pytest.mark.skipif(not shutil.which("octave"), reason="it needs Octave")

# The last link's antenna is so large that it averages the scintillation out.
LINKS = {"frequency": [12.0, 20.0, 20.0], "elevation": [10.0, 30.0, 80.0], "diameter": [1.0, 3.0, 30.0]}
ON_ARRAYS = """
IMPORT

def fade(frequency, elevation, diameter, p, efficiency, wet_refractivity):
    if p <= 0:
        raise ValueError("p must be positive")
    up = sin(radians(elevation))
    x = 1.22 * efficiency * diameter**2 * frequency * (sqrt(up**2 + 2.35e-4) + up) / 2000
    g = sqrt(abs(3.68 * (x**2 + 1) ** (11 / 12) * sin(11 / 6 * arctan(1 / x)) - 7.08 * x ** (5 / 6))) * (x < 7)
    sigma = (3.6e-3 + 1e-4 * wet_refractivity) * frequency ** (7 / 12) * g / up**1.2
    return sigma * (-0.061 * log10(p) ** 3 + 0.072 * log10(p) ** 2 - 1.71 * log10(p) + 3)
"""
IN_MATLAB = """function A = fade(frequency, elevation, diameter, p, efficiency, wet_refractivity)
    up = sind(elevation);
    x = 1.22 .* efficiency .* diameter.^2 .* frequency .* (sqrt(up.^2 + 2.35e-4) + up) ./ 2000;
    g = sqrt(abs(3.68 .* (x.^2 + 1).^(11/12) .* sin(11/6 .* atan(1 ./ x)) - 7.08 .* x.^(5/6))) .* (x < 7);
    sigma = (3.6e-3 + 1e-4 .* wet_refractivity) .* frequency.^(7/12) .* g ./ up.^1.2;
    A = sigma .* (-0.061 .* log10(p).^3 + 0.072 .* log10(p).^2 - 1.71 .* log10(p) + 3);
end
"""


@pytest.fixture
def mended(folder, paste):
    """Write their code, paste the fix of its one departure, and check that it then conforms."""

    def mend(method, reference, text, **options):
        (folder / reference.partition(":")[0]).write_text(text)
        (departure,) = validate(method, reference, **options).departures
        paste(departure)
        assert validate(method, reference, diagnose=False, **options).ok
        return departure.fix.text

    return mend


def expected_fades():
    return p618.scintillation_fade.raw(**LINKS, p=0.1, efficiency=0.6, wet_refractivity=50)


@pytest.mark.parametrize("names", ["*", "arctan, log10, radians, sin, sqrt"])
def test_numpy_code_still_takes_arrays(mended, names):
    mended(FADE, "link.py:fade", ON_ARRAYS.replace("IMPORT", f"from numpy import {names}"))
    with np.errstate(invalid="ignore"):
        fades = runpy.run_path("link.py")["fade"](*map(np.array, LINKS.values()), 0.1, 0.6, 50)
    assert fades == pytest.approx(expected_fades())


@needs_octave
def test_matlab_code_still_takes_arrays(mended):
    mended(FADE, "fade.m", IN_MATLAB)
    call = f"printf('%.15g ', fade({', '.join(map(str, LINKS.values()))}, 0.1, 0.6, 50))"
    printed = subprocess.run(["octave", "--norc", "--quiet", "--eval", call], capture_output=True, text=True).stdout
    assert list(map(float, printed.split())) == pytest.approx(expected_fades())


GAIN_OF = """
import math
import numpy as np

def gain(separation, attenuation, frequency, elevation, baseline_angle):
BODY
    most = 0.78 * attenuation - 1.94 * (1 - np.exp(-0.11 * attenuation))
    apart = most * (1 - np.exp(-0.59 * (1 - np.exp(-0.1 * attenuation)) * separation))
    return apart * band * (1 + 0.006 * elevation) * (1 + 0.002 * baseline_angle)
"""
LOOP = """    frequency = np.atleast_1d(frequency)
    band = np.zeros(len(frequency))
    for i in range(len(frequency)):
        band[i] = math.exp(-0.052 * frequency[i])"""


def test_in_a_loop_over_cases_the_fix_keeps_the_index(mended):
    assert "band[i] = np.exp(-0.025*frequency[i])" in mended(GAIN, "link.py:gain", GAIN_OF.replace("BODY", LOOP))


def test_a_helper_that_gives_one_quantity_to_several_callers_is_mended(mended):
    body = "    at_12 = by_frequency(12.0)\n    band = by_frequency(frequency)"
    helper = "\ndef by_frequency(ghz):\n    return math.exp(-0.052 * ghz)\n"
    assert mended(GAIN, "link.py:gain", GAIN_OF.replace("BODY", body) + helper) == "    return math.exp(-0.025*ghz)"


def test_a_helper_that_serves_other_quantities_is_left_alone(theirs, paste):
    helper = "\n\ndef rising(start, rate, x):\n    value = start + rate * x\n    return value\n"
    slope, across = (
        ("1 + 0.006 * el_deg", "rising(1, 0.06, el_deg)"),
        ("1 + 0.002 * baseline_deg", "rising(1, 0.002, baseline_deg)"),
    )
    theirs("sites.py", slope, across, more=helper)
    (departure,) = validate(GAIN, "sites.py:second_site").departures
    paste(departure)
    assert "slope =" in departure.fix.text and validate(GAIN, "sites.py:second_site", diagnose=False).ok


def test_a_result_in_another_unit_keeps_it(mended):
    text = "def wind_kmh(ground_wind):\n    return 3.6 * (ground_wind**2 + 33.11 * ground_wind + 306.31) ** 0.5\n"
    assert mended("p1621.rms_wind_speed", "link.py:wind_kmh", text, names={"result": "return[km/h]"}).endswith("*3.6")


def test_the_fields_of_a_structure_are_written_as_they_write_them(mended):
    text = "def rms(site):\n    return (site['ground_wind']**2 + 33.11 * site['ground_wind'] + 306.31) ** 0.5\n"
    assert "33.11*site['ground_wind']" in mended("p1621.rms_wind_speed", "link.py:rms", text)


FROZEN = """
from math import cos, radians

def per_km(frequency, rain_rate, elevation, tilt):
    k_h = 0.0188
    k_v = 0.0168
    # from the data sheet
    alpha_h = 1.217
    alpha_v = 1.2
    lean = cos(radians(elevation)) ** 2 * cos(radians(2 * tilt))
    k = (k_h + k_v + (k_h - k_v) * lean) / 2
    alpha = (k_h * alpha_h + k_v * alpha_v + (k_h * alpha_h - k_v * alpha_v) * lean) / (2 * k)
    return k * rain_rate**alpha
"""


def test_steps_that_depart_for_one_reason_get_one_fix(mended):
    assert "# from the data sheet" in mended("p838.specific_attenuation", "link.py:per_km", FROZEN)
