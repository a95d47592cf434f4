"""`list`, `show` and `eval`, and what all commands share."""

import json
import os
import subprocess
import sys

import pytest
from pytest import approx

import itu_ref
from itu_ref import catalog

R0 = ("eval", "p1621.coherence_length", "wavelength=1550nm", "elevation=60deg")


def test_eval_in_each_format(cli):
    assert cli(*R0).out.startswith("0.17698") and cli(*R0).out.endswith(" m\n")
    found = json.loads(cli(*R0, "--format", "json", "--edition", 0, "--reading", "derived", "--steps").out)
    assert (found["unit"], found["edition"], found["steps"][-1]["equation"]) == ("m", 0, "P.1621-0:8b")
    assert found["result"] == approx(0.177, abs=5e-4)
    assert cli(*R0, "--format", "csv").out.splitlines()[0] == "wavelength [um],elevation [deg],result [m]"


def test_digits_are_exact_through_a_conversion(cli):
    out = cli("eval", "P.618-11:29", "elevation=1rad", "--digits", 40).out
    assert out == "1.343774677078493925260788928884631021994\n"  # 1 + 1.08/π
    assert "0.17698" in cli(*R0, "--digits", 30, "--steps").out


def test_lists_flags_and_choices(cli):
    assert len(cli(*R0[:3], "elevation=[30,60,90]deg").out.splitlines()) == 4
    assert cli("eval", "p834.is_visible", "station_height=3km", "elevation=-3deg").out == "false\n"
    assert cli("eval", "p1621.sky_radiance", "wavelength=1.5um", "sky=overcast").out.startswith("4.44 ")


def test_a_warning_goes_to_standard_error_once(cli):
    done = cli("eval", "p1621.coherence_length", "wavelength=500nm", "elevation=90deg", "--format", "json")
    assert done.err.count("warning:") == 1 and len(json.loads(done.out)["warnings"]) == 1


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("evl",), "Did you mean eval"),
        (("eval",), "Missing argument"),
        (("eval", "p1621.coherence_lenght"), "mean p1621.coherence_length"),
        (("eval", "rain_attenuation"), "mean p618.rain_attenuation"),
        ((*R0, "rms_wnd=1m/s"), "mean rms_wind"),
        ((*R0[:3], "elevation=60"), "needs a unit"),
        ((*R0[:3], "elevation=60", "--digits", 20), "needs a unit"),
        ((*R0[:3], "elevation=60", "deg"), "one word"),
        ((*R0[:3], "elevation=6,5deg"), "decimal point"),
        ((*R0, R0[2]), "twice"),
        ((*R0[:3], "elevation=__import__('os')"), "needs a value in deg"),
        ((*R0[:3], "elevation=1e999deg"), "finite"),
        ((*R0, "--digits", 10**6), "1 to 1000"),
        ((*R0, "--edition", 1), "0 or 2"),
        ((*R0, "edition=0"), "--edition"),
        ((*R0, "--input", "absent.csv"), "no file"),
        ((*R0, "--format", "xlsx"), "--output"),
        ((*R0, "-o", "no/x.csv"), "no folder"),
        (("show", "P.1621-0:8c"), "Did you mean P.1621-0:8"),
        (("show", "P.1621-1:8b"), "edition 0 and 2"),
        (("list", "zzz"), "Nothing"),
        (("validate",), "METHOD"),
        (("validate", "p618.diversity_gain"), "exactly one way"),
        (("docs", sys.executable), "not a folder"),
        (("vectors", "p618.diversity_gain", "--count", 0), "count"),
        (("vectors", "p618.diversity_gain", "separation=50km"), "no valid case"),
    ],
)
def test_bad_input_gets_one_clear_line(cli, words, message):
    assert message in cli(*words, status=2).err


def test_list_and_show(cli):
    assert "p618.rain_attenuation" in cli("list").out
    listed = {row["id"] for row in json.loads(cli("list", "P.1621", "--format", "json").out)}
    assert {"p1621.time_constant", "P.1621-2:22", "P.1621-0:table1"} <= listed and not any(
        "618" in name for name in listed
    )
    out = cli("show", "P.1621-0:8b").out
    assert all(
        part in out for part in ("1.1654e-8", "wavelength", "um", "0.8 um <=", "dimensioned constants", "Spanish")
    )
    assert "10**10" in cli("show", "P.618-11:49", "--reading", "printed").out


@pytest.mark.sweep(11)
@pytest.mark.parametrize("name", [r.id for r in (*itu_ref.methods(), *catalog.tables(), *itu_ref.equations()[::7])])
def test_everything_can_be_shown(cli, name):
    assert name in cli("show", name).out


def test_redirected_output_is_utf8_whatever_the_code_page(tmp_path):
    """Windows gives a redirected stream its ANSI code page, which PYTHONIOENCODING imitates."""
    command = [sys.executable, "-m", "itu_ref", "show", "p1621.coherence_length"]
    printed = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True).stdout
    assert "§".encode() in printed and rb"\u" not in printed


def test_help_loads_no_heavy_library():
    program = "import sys, itu_ref.cli; sys.exit(bool({'numpy', 'sympy', 'pint', 'rich'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.parametrize(
    ("module", "words", "extra"),
    [
        ("openpyxl", ("vectors", "p834.is_duct", "-o", "v.xlsx"), "xlsx"),
        ("matplotlib", ("docs", "out"), "docs"),
        ("matplotlib.figure", ("plot", "p1621.rms_wind_speed", "ground_wind=0..9m/s", "-o", "v.png"), "plot"),
        ("itur", ("site", 0, 0), "maps"),
    ],
)
def test_a_missing_extra_names_its_install_command(tmp_path, module, words, extra):
    program = f"import sys; sys.modules[{module!r}] = None; from itu_ref.cli import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", program, *map(str, words)], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 2 and f'pip install ".[{extra}]"' in done.stderr and not list(tmp_path.iterdir())
