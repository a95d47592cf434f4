"""Parameters that are not simply our arguments in English: switches, codes, constants, structures and imports."""

import shlex
import shutil
import sys
import textwrap

import pytest

from itu_ref import InputError
from itu_ref.validate import validate

GAIN, FADE, RAIN = "p618.diversity_gain", "p618.scintillation_fade", "p618.rain_attenuation"
WIND, PROFILE = "p1621.rms_wind_speed", "p1621.structure_parameter"
needs_octave = pytest.mark.skipif(not shutil.which("octave"), reason="it needs GNU Octave")
RMS = "(ground_wind**2 + 33.11 * ground_wind + 360.31) ** 0.5"
CN2 = """
import math

def cn2(h, w=21, A=1.7e-14):
    return 8.148e-56 * w**2 * h**10 * math.exp(-h / 1000) + 2.7e-16 * math.exp(-h / 1500) + A * math.exp(-h / 100)
"""
FRIED = """
from scipy.integrate import quad

def fried({parameters}):
    total = quad({integrand}, 0, {top}, epsabs=0, points=[1000])[0]
    return (0.423 * (2 * math.pi / lam) ** 2 * total / {air}) ** -0.6
"""
WATER = """
import math

def fog({parameters}):
    u = 300 / T - 1
    still = 77.66 + 103.3 * u
    first, second = 0.0671 * still, 3.52
    slow = 20.2 - 146 * u + 316 * u**2
    fast = 39.8 * slow
    loss = f * (still - first) / (slow * (1 + (f / slow) ** 2)) + f * (first - second) / (fast * (1 + (f / fast) ** 2))
    real = (still - first) / (1 + (f / slow) ** 2) + (first - second) / (1 + (f / fast) ** 2) + second
    per_gram = 0.819 * f / (loss * (1 + ((2 + real) / loss) ** 2))
    return {result}
"""


def wired(method, function, **options):
    return validate(method, function, diagnose=False, count=6, **options)


def notes(report):
    return " ".join(report.notes)


@pytest.fixture
def write(folder):
    def file(name, text):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(textwrap.dedent(text), "utf-8")

    return file


@pytest.fixture
def fried(write):
    def file(parameters, integrand="cn2", top="20000", air="math.sin(math.radians(el))"):
        write("optics.py", CN2 + FRIED.format(parameters=parameters, integrand=integrand, top=top, air=air))
        return wired("p1621.coherence_length", "optics.py:fried")

    return file


@pytest.mark.parametrize(("names", "comment"), [
    ("frecuencia, tasa_lluvia, elevacion", ""),
    ("frequenz, regenrate, elevationswinkel", ""),
    ("x, y, z", "x: 频率\n    y: 降雨率\n    z: 仰角"),
    ("x, y, z", "x: [GHz]\n    y: [mm/h]\n    z: angle d'élévation"),
])  # fmt: skip
def test_names_and_comments_in_other_languages_hold_though_the_values_show_nothing(write, names, comment):
    first, second, third = names.split(", ")
    formula = f"1e-9 * {first} * {second} * (1 + {third})"
    write("far.py", f'def f({names}):\n    """\n    {comment}\n    """\n    return {formula}\n')
    wiring = wired("p838.specific_attenuation", "far.py:f").wiring
    assert [wiring[name].partition("[")[0] for name in (first, second, third)] == [
        "frequency",
        "rain_rate",
        "elevation",
    ]


def test_a_default_of_none_that_the_code_needs_is_given_a_value(fried):
    report = fried("lam, el, x=None, y=None", "lambda h: cn2(h, x, y)")
    assert (report.wiring["x"], report.wiring["y"]) == ("rms_wind[m/s]", "ground_cn2[m^(-2/3)]")


def test_a_wavelength_in_metres_is_in_no_doubt_and_an_angle_in_a_cosine_is_from_the_zenith(fried):
    report = fried("lam, theta", air="math.cos(math.radians(theta))")
    assert (report.wiring["lam"], report.wiring["theta"]) == ("wavelength[m]", "90 - elevation[deg]")
    assert "theta is 90 - elevation[deg]" in notes(report) and "lam is" not in notes(report)


def test_an_optional_argument_is_wired_and_its_other_default_is_named(fried):
    report = fried("lam, el, h_max_m=30000", top="h_max_m")
    assert report.wiring["h_max_m"] == "turbulence_height[m]"
    assert "h_max_m, 30000, was not used. Ours is 20000" in notes(report)


SUMMED = """
def summed({parameters}):
    total = sum(cn2(h + 25) * 50 for h in range(round({foot}), 20000, 50))
    return 1e-3 * (0.423 * (2 * math.pi / lam) ** 2 * total / math.sin(math.radians(el))) ** -0.6 * {factor}
"""


def test_a_default_is_taken_for_an_argument_if_the_result_responds_to_it_as_ours_does(write):
    write(
        "optics.py", CN2 + SUMMED.format(parameters="lam, el, plinth=0, spare=0", foot="plinth", factor="(1 + spare)")
    )
    report = wired("p1621.coherence_length", "optics.py:summed", names={"lam": "wavelength[m]", "result": "return"})
    assert report.wiring["plinth"] == "antenna_height[m]" and "spare" not in report.wiring
    assert "Only the result suggests that plinth" in notes(report)


def test_a_height_whose_default_and_response_are_not_ours_is_left_alone(fried):
    report = fried("lam, el, orbit_altitude_km=600", air="math.sin(math.radians(el)) * orbit_altitude_km / 500")
    assert "orbit_altitude_km" not in report.wiring


def test_a_wrong_wiring_that_hangs_does_not_spoil_the_right_one(write):
    write("wind.py", f"""
        def rms(ground_wind, layers=1):
            while layers != 1:
                pass
            return 1.1 * {RMS}
    """)  # fmt: skip
    report = wired(WIND, "wind.py:rms", timeout=0.05)
    assert report.failed and not report.refused


@pytest.mark.parametrize("angle", ["theta", "phi"])
def test_an_angle_in_a_cosine_is_from_the_zenith_if_the_result_otherwise_runs_against_ours(fried, angle):
    report = fried(f"lam, {angle}", air=f"math.cos({angle}) ** 1.3")
    assert report.wiring[angle] == "pi/2 - elevation[rad]"


def test_a_parameter_that_is_a_function_calls_for_an_adapter(fried):
    with pytest.raises(InputError, match="takes a function as profile.*adapter"):
        fried("lam, el, profile", "lambda h: profile(h)")


def test_a_quantity_that_the_method_does_not_take_gets_a_usual_value(write):
    write("tilt.py", "def jitter(wavelength_nm, integrated_cn2, diameter):\n"
          "    return 2.914 * integrated_cn2 * diameter ** (-1 / 3) * (wavelength_nm / 1500) ** 0.2\n")  # fmt: skip
    report = wired("p1622.angle_of_arrival_variance", "tilt.py:jitter")
    assert report.wiring["wavelength_nm"] == "1550" and "wavelength_nm = 1550 (a usual value)" in notes(report)


def test_a_path_that_the_method_does_not_have_is_one_kilometre_straight_up(write):
    result = "per_gram * rho * H / math.sin(math.radians(theta))"
    write("fog.py", WATER.format(parameters="f, T, rho, H, theta", result=result))
    report = wired("p840.specific_attenuation", "fog.py:fog")
    assert report.ok and [report.wiring[name] for name in ("T", "H", "theta")] == ["temperature[K]", "1", "90"]


def test_a_parameter_may_be_one_of_our_constants(write):
    factor = "(0.1522 * math.exp(-((f + 23.9589) ** 2) / 3299.1) + 11.51 * math.exp(-((f - 219.2096) ** 2) / 2.7595e6)"
    result = f"per_gram * {factor} - 10.4912) * lwc / math.sin(math.radians(el))"
    write("fog.py", WATER.format(parameters="f, T, el, lwc", result=result))
    report = wired("p840.cloud_attenuation", "fog.py:fog")
    assert report.ok and report.wiring["T"] == "273.75"


def test_a_parameter_may_be_one_of_our_steps_under_any_name(theirs):
    theirs("twinkle.py", ("2000 / (math", "2 * q / (math"), ("nwet):", "nwet, q):"))
    report = wired(FADE, "twinkle.py:fade_depth")
    assert report.ok and report.wiring["q"] in ("h_L", "1000")


def test_a_value_from_their_own_demonstration_serves(write):
    write("wind.py", f"def rms(ground_wind, fudge):\n    return fudge / 40.5 * {RMS}\n\nF = 40.5\nprint(rms(2.3, F))\n")
    assert "fudge = 40.5 (as elsewhere in the code)" in notes(wired(WIND, "wind.py:rms"))


def test_a_switch_and_a_word_get_the_value_that_fits_and_one_that_saves_stays_off(write, folder):
    write("wind.py", f"""
        def rms(ground_wind, model, rough, save):
            if save:
                open("saved", "w").close()
            if model == "flat":
                return 21.0
            if model == "bufton" and not rough:
                return {RMS}
            return ground_wind + 18
    """)  # fmt: skip
    report = wired(WIND, "wind.py:rms")
    assert report.ok and (report.wiring["model"], report.wiring["rough"]) == ("'bufton'", "0")
    assert not (folder / "saved").exists()


@pytest.mark.parametrize(("tilt", "words"), [
    ("0 if pol == 1 else 90 if pol == 2 else 45", "1 for 0, 2 for 90, 3 for 45"),
    ("90 if pol == 0 else 0", "1 for 0, 0 for 90"),
    ("90 if pol == 'V' else 0", "'V' for 90, 'H' for 0"),
    ("{'orizzontale': 0, 'verticale': 90}[pol] + 0 * len('c')", "'orizzontale' for 0, 'verticale' for 90"),
])  # fmt: skip
def test_a_polarisation_may_be_a_number_or_a_foreign_word(theirs, tilt, words):
    table = ('TILTS = {"horizontal": 0, "vertical": 90, "circular": 45}', "")
    theirs("downpour.py", table, ("TILTS[pol]", tilt), ('pol="circular"', "pol"))
    report = wired(RAIN, "downpour.py:rain_loss")
    assert report.ok and report.wiring["pol"] == f"tilt as {words}"
    assert wired(RAIN, "downpour.py:rain_loss", names={"pol": report.wiring["pol"]}).ok


def test_a_stale_comment_is_overruled_with_a_warning(theirs):
    theirs(
        "downpour.py",
        ("freezing_km + 0.36", "top"),
        ("freezing_km", "top"),
        ('"):\n', '"):\n    # top: rain height [m]\n'),
    )
    report = wired(RAIN, "downpour.py:rain_loss")
    assert report.ok and "A comment gives top in m" in notes(report)


@pytest.mark.parametrize(("comment", "opening", "unit"), [
    ("", "pass", "rad"),
    ("", "el = math.radians(el)", "deg"),
    ("", "assert tau <= 90", "deg"),
    ("f - частота, ГГц; tau - наклон, град", "pass", "deg"),
    ("tau: tilt in radians", "el = math.radians(el)", "rad"),
    ("", "el = math.radians(el); assert math.degrees(tau) <= 90", "rad"),
])  # fmt: skip
def test_an_angle_that_is_not_converted_is_in_degrees_where_the_code_shows_so(write, comment, opening, unit):
    write("rain.py", f"""
        import math
        from itu_ref import p838

        def gamma(f, R, el, tau):
            # {comment}
            {opening}
            turned = math.acos(math.cos(2 * tau)) * 90 / math.pi
            up = math.asin(abs(math.sin(el))) * 180 / math.pi
            return p838.specific_attenuation.raw(frequency=f, rain_rate=R, elevation=up, tilt=turned)
    """)  # fmt: skip
    report = wired("p838.specific_attenuation", "rain.py:gamma")
    assert report.wiring["tau"] == f"tilt[{unit}]" and report.ok == (unit == "rad")
    assert ("suggest degrees" in notes(report)) == (unit == "deg" and not comment)


@pytest.mark.parametrize("comment", ["share (0..1)", "a fraction", "in [0, 1]"])
def test_a_comment_may_say_that_a_percentage_is_a_fraction(write, comment):
    write("damp.py", f"def wet(temp_c, rh):\n    # rh: {comment}\n    return temp_c + rh\n")
    assert wired("p453.wet_refractivity", "damp.py:wet").wiring["rh"] == "humidity[1]"


def test_a_unit_that_their_code_converts_is_in_no_doubt(theirs):
    theirs("sites.py", ("el_deg, b", "el, b"), ("    slope =", "    el_deg = math.degrees(el)\n    slope ="))
    report = wired(GAIN, "sites.py:second_site")
    assert report.wiring["el"] == "elevation[rad]" and "slip" not in notes(report)


def test_the_keys_of_a_dict_are_found_in_the_helper_that_reads_them(write):
    write("air.py", CN2 + "\ndef inner(h, c):\n    return cn2(h, c['wind'], c['C0'])\n"
          "\ndef outer(h, site):\n    return inner(h, site)\n")  # fmt: skip
    report = wired(PROFILE, "air.py:outer")
    assert report.ok and report.wiring["site.wind"] == "rms_wind[m/s]"


def test_a_question_gives_a_map_that_works_when_pasted(write, cli):
    write("wind.py", f"def rms(ground_wind, q):\n    return (q + 70) * {RMS}\n")
    words = ("validate", WIND, "--python", "wind.py:rms", "--no-diagnose")
    question, offer = cli(*words, status=2).err.strip().splitlines()
    assert "takes as q" in question
    assert "does not conform" in cli(*words, *shlex.split(offer), status=1).out


def test_a_map_for_a_result_that_is_not_returned_lists_what_is(write):
    write("wind.py", f"def rms(ground_wind):\n    return {{'low': ground_wind, 'high': {RMS}}}\n")
    with pytest.raises(InputError, match=r"no number as return\.0\. It gives: return\.low, return\.high"):
        wired(WIND, "wind.py:rms", names={"result": "return.0"})


def test_a_library_that_only_draws_or_compiles_need_not_be_installed(write, monkeypatch):
    monkeypatch.setattr("itu_ref.validate.code.importing._DISPENSABLE", {"absent_plots"})
    write("wind.py", f"""
        from absent_plots.fast import jit

        @jit(cache=True)
        def rms(ground_wind):
            import absent_plots.pyplot as plt
            figure, axes = plt.subplots()
            return {RMS}
    """)  # fmt: skip
    report = wired(WIND, "wind.py:rms")
    assert report.ok and "absent_plots is not installed" in notes(report) and "absent_plots" not in sys.modules


@pytest.mark.parametrize(("package", "importing", "opening"), [
    ("bare", "from ..common.numbers import B", None),
    ("rooted", "from rooted.common.numbers import B", None),
    ("broken", "from ..common.numbers import B", "import a_library_that_is_absent"),
    ("circular", "from circular.common.numbers import B", "from .models.wind import rms"),
])  # fmt: skip
def test_a_file_may_import_from_anywhere_in_its_project(write, package, importing, opening):
    write(f"src/{package}/common/numbers.py", "B = 33.11\n")
    write(
        f"src/{package}/models/wind.py",
        f"{importing}\n\ndef rms(ground_wind):\n    return {RMS.replace('33.11', 'B')}\n",
    )
    if opening:
        write(f"src/{package}/__init__.py", opening)
        write(f"src/{package}/models/__init__.py", "")
    report = wired(WIND, f"src/{package}/models/wind.py:rms")
    assert report.ok and "loading" not in notes(report)


@needs_octave
def test_matlab_structures_optional_parameters_and_outputs_by_position(write):
    write("layers.m", """
        function [low, total] = layers(h, air, scale)
          if nargin < 3, scale = 1500; end
          low = air.C0 * exp(-h / 100);
          total = low + 2.7e-16 * exp(-h / scale) + jet(air, h);
          if isfield(air, 'boost'), total = total * air.boost; end
        end
    """)  # fmt: skip
    write("jet.m", "function c = jet(s, h)\n  c = 8.148e-56 * s.wind^2 * h^10 * exp(-h / 1000);\nend\n")
    report = wired(PROFILE, "layers.m", names={"result": "return.1"})
    assert report.ok and report.wiring.keys() == {"h", "air.C0", "air.wind", "result"}


@needs_octave
def test_matlab_options_by_name_and_value(write):
    write("valley.m", """
        function c = valley(h, varargin)
          p = inputParser;
          addParameter(p, 'WindSpeed', 21);
          addParameter(p, 'GroundCn2', 1.7e-14);
          parse(p, varargin{:});
          c = 8.148e-56 * p.Results.WindSpeed^2 * h^10 * exp(-h / 1000) + 2.7e-16 * exp(-h / 1500) ...
              + p.Results.GroundCn2 * exp(-h / 100);
        end
    """)  # fmt: skip
    report = wired(PROFILE, "valley.m")
    assert report.ok and report.wiring["WindSpeed"] == "rms_wind[m/s]"


def test_a_word_that_is_looked_up_gets_one_of_the_tables_keys(theirs):
    zones = ("    el = 90", "    r001 = ZONES[rain_zone.upper()]\n    el = 90")
    theirs("downpour.py", ("r001, outage", "rain_zone, outage"), zones, more='ZONES = {"K": 42, "N": 95}\n')
    report = wired(RAIN, "downpour.py:rain_loss", fixed={"rain_rate": "95 mm/h"})
    assert report.ok and report.wiring["rain_zone"] == "'N'"


def test_a_switch_that_names_its_polarisation_is_taken_at_its_word(theirs):
    swapped = ("TILTS[pol]", "90 if is_horizontal else 0")
    theirs("downpour.py", swapped, ('pol="circular"', "is_horizontal=True"))
    report = wired(RAIN, "downpour.py:rain_loss")
    assert not report.ok and report.wiring["is_horizontal"] == "tilt as 1 for 0, 0 for 90"


def test_keywords_that_are_passed_on_take_every_main_argument_beside_an_optional_one():
    def constant(turbulence_height, **path):
        return 0.1

    wiring = wired("p1621.coherence_length", constant).wiring
    assert wiring.keys() >= {"turbulence_height", "antenna_height", "ground_cn2"}
