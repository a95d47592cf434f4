"""Exported code, on real compilers. Witness: golden values, or for loops the fast path."""

import re
import shutil
import subprocess
from functools import cache

import numpy as np
import pytest

import itu_ref
from itu_ref import InputError, p618, p1621
from itu_ref.core.runtime import machine, sampling
from itu_ref.drafts import read_draft
from itu_ref.export import LANGUAGES, export
from itu_ref.validate.cases import is_costly
from itu_ref.validate.vectors import planned_cases

TOOLS = {
    "c": ("f.c", "gcc -std=c99 -Wall -Werror f.c -lm -o f", "./f"),
    "fortran": ("f.f90", "gfortran -std=f2008 -fcheck=bounds f.f90 -o f", "./f"),
    "matlab": ("f.m", "", "octave-cli --norc --no-history --quiet --eval method"),
    "javascript": ("f.js", "", "node f.js"),
}
METHODS = [method for method in itu_ref.methods() if not method.plan(method.main_arguments()).uses_maps]
every_language = pytest.mark.parametrize("language", TOOLS)


def build(folder, language, source):
    file, compiler, command = TOOLS[language]
    if not shutil.which(tool := (compiler or command).split()[0]):
        pytest.skip(f"{tool} is not installed")
    (folder / file.replace("f.m", "method.m")).write_text(source)
    done = subprocess.run(compiler.split(), cwd=folder, capture_output=True, text=True) if compiler else None
    assert not done or done.returncode == 0, done.stderr
    return command


def run(folder, language, method, cases, **options):
    command = build(folder, language, export(method, language, main=True, name="method", **options))
    rows = zip(*cases.values(), strict=True)
    lines = [",".join(" ".join(map(str, cell)) if type(cell) is tuple else str(cell) for cell in row) for row in rows]
    done = subprocess.run(
        command.split(), cwd=folder, input="\n".join(["head", *lines, ""]), capture_output=True, text=True
    )
    assert len(done.stdout.split()) == len(lines), done.stderr
    return np.array(done.stdout.split(), dtype=float)


@cache
def golden(method):
    if method.section.key == "layers":  # thin slabs, for the 922 layers are slow in Octave
        cases = {
            "frequency": [28, 60],
            "apparent_elevation": [30, 2],
            "station_height": [2, 3],
            "top_height": [2.1, 3.1],
        }
        return (cases := {name: cases[name] for name in method.main_arguments()}), method.raw(
            **cases, out_of_range="ignore"
        )
    plan, cases, purposes = planned_cases(method, None, "intended", 6, None)
    rows = [{name: values[row] for name, values in cases.items()} for row in range(len(purposes))]
    if is_costly(plan):
        return cases, np.array([plan.survey(plan.arrays(row))[0] for row in rows], dtype=float)
    return cases, np.array([method.golden(**row, digits=17, out_of_range="ignore") for row in rows], dtype=float)


def assert_as_close_as_the_fast_path(found, method, cases, expected):
    """Where a formula cancels, as P.618 (38) does near x = 7, the fast path's own error is the measure."""
    plan = method.plan(cases)
    rows = (dict(zip(cases, row, strict=True)) for row in zip(*cases.values(), strict=True))
    own_error = abs(np.array([plan.survey(plan.arrays(row))[0] for row in rows]) - expected)
    assert (abs(found - expected) <= 1e-11 * (abs(expected) + abs(expected).mean()) + 4 * own_error).all()


@pytest.mark.sweep(13)
@every_language
@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.id)
def test_every_method_in_every_language(tmp_path, method, language):
    cases, expected = golden(method)
    if language == "matlab" and is_costly(method.plan(method.main_arguments())):  # Octave is slow in loops
        cases, expected = {name: values[:2] for name, values in cases.items()}, expected[:2]
    assert_as_close_as_the_fast_path(run(tmp_path, language, method, cases), method, cases, expected)


@every_language
def test_impossible_input_and_measured_profiles(tmp_path, language):
    cases = {"wavelength": [1.55, -1, 1.55], "elevation": [90] * 3, "profile_cn2": [(3e-15, 1e-16, 0)] * 3}
    cases["profile_height"] = [(0, 1e3, 3e4), (0, 1e3, 3e4), (1e3, 0, 3e4)]
    found = run(tmp_path, language, p1621.coherence_length, cases, arguments=list(cases))
    assert found[0] == pytest.approx(1.1654e-8 * 1.55**1.2 * (3.1e-15 * 500 + 1e-16 * 14500) ** -0.6, rel=1e-12)
    assert np.isnan(found[1:]).all()


def test_the_companion_tells_the_range(tmp_path):
    source = export(p618.rain_attenuation, "javascript")
    calls = "".join(f"console.log(rain_attenuation_in_range({f}, 30, 0.1, 45, 0, 4, 30, 45));" for f in (55, 56, -1))
    command = build(tmp_path, "javascript", source + calls)
    assert subprocess.check_output(command.split(), cwd=tmp_path).split() == [b"1", b"0", b"0"]
    assert "// P.618-14:3: Horizontal projection\n" in source and "L_G = cosd_theta * L_s" in source


def octave(folder, script):
    build(folder, "matlab", export(p618.rain_attenuation, "matlab", name="method"))
    command = ["octave-cli", "--norc", "--no-history", "--quiet", "--eval", script]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout


def test_matlab_works_element_by_element_and_in_doubles(tmp_path):
    calls = [
        "method(20, 30, 0.1, 51.51, 0.03, [1 6], 26.4, 45)",
        "method(20, 30, 0.1, int32(10), 0, 4, 30, 45)",
        "method(single(20), uint8([30; 100]), 0.1, 10, 0, 4, [30 0], 45)",
        "numel(method([], 30, 0.1, 10, 0, 4, 30, 45))",
    ]
    script = "".join(f"fprintf('%.12g ', {call}); disp('');" for call in calls)
    script += "[~, inside] = method([55 56], 30, 0.1, 10, 0, 4, 30, 45); disp(inside);"
    script += "try, method('20', 30, 0.1, 10, 0, 4, 30, 45); catch failure, disp(failure.message); end;"
    script += "try, method([1 2 3], [30 40], 0.1, 10, 0, 4, 30, 45); catch, disp('sizes differ'); end"
    *numbers, text, sizes = octave(tmp_path, script).splitlines()
    heights, whole, grid, empty, inside = (np.array(line.split(), dtype=float) for line in numbers)
    link = {"frequency": 20, "elevation": 30, "p": 0.1}
    london = p618.rain_attenuation.raw(**link, latitude=51.51, station_height=0.03, rain_height=[1, 6], rain_rate=26.4)
    tropic = p618.rain_attenuation.raw(**link, latitude=10, station_height=0, rain_height=4, rain_rate=30)
    np.testing.assert_allclose([*heights, *whole, *grid], [*london, tropic, tropic, np.nan, 0, np.nan], rtol=1e-11)
    assert (list(empty), list(inside), sizes) == ([0], [1, 0], "sizes differ")
    assert text.startswith("f must be real numbers")


def test_two_editions_link_into_one_program(cli, tmp_path):
    for edition in ("11", "14"):
        cli("export", "p618.rain_attenuation", "--edition", edition, "--name", f"rain_{edition}", "-o", f"{edition}.c")
    main = "int main(void) { return rain_11(20, 30, 0.1, 45, 0, 4, 30, 45) != rain_14(20, 30, 0.1, 45, 0, 4, 30, 45); }"
    declared = [f"double rain_{edition}({', '.join(['double'] * 8)});" for edition in (11, 14)]
    (tmp_path / "main.c").write_text("\n".join([*declared, main]))
    build(tmp_path, "c", "int main(void) { return 0; }")  # skips without a compiler
    subprocess.run(["gcc", "main.c", "11.c", "14.c", "-lm", "-o", "both"], cwd=tmp_path, check=True)
    assert subprocess.run(["./both"], cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    ("language", "name"),
    [("c", "double"), ("c", "gamma"), ("fortran", "SIZE"), ("matlab", "until"), ("javascript", "new")],
)
def test_a_name_that_would_break_the_file_is_refused(language, name):
    with pytest.raises(InputError, match=f"'{name}' cannot name a function in {language}"):
        export(p618.rain_attenuation, language, name=name)


def test_a_matlab_function_has_the_name_of_its_file(cli):
    assert "write to fade.m" in cli("export", "p618.rain_attenuation", "--name", "fade", "-o", "rain.m", status=2).err


AWKWARD = "double long const NAN M_PI size merge real64 until numel zeros sin_deg Math typeof method_m power int"


def awkward_draft(folder, words):
    """Equation (3) times one factor for each word. The factors are steps, so each becomes a variable."""
    lines = ['revises = "P.618-14"', "[equations]", f'"3" = "L_G = L_s*cosd(theta)*{"*".join(words)}"']
    lines += [f'w{k} = "{word} = 1 + sind(theta)/{100 + k}"' for k, word in enumerate(words)]
    lines += ["[symbols]", *(f"""{word} = {{ unit = "1", meaning = 'ends in ??/ or \\' }}""" for word in words)]
    (folder / "draft.toml").write_text("\n".join(lines))
    return p618.rain_attenuation.under(read_draft(folder / "draft.toml"))


@every_language
def test_a_drafts_symbols_may_be_words_of_the_language(tmp_path, language):
    method = awkward_draft(tmp_path, AWKWARD.split())
    cases, _ = golden(p618.rain_attenuation)
    expected = method.raw(**cases, out_of_range="ignore")
    assert not np.allclose(expected, p618.rain_attenuation.raw(**cases, out_of_range="ignore"))
    np.testing.assert_allclose(run(tmp_path, language, method, cases), expected, rtol=1e-11)


def test_our_reserved_words_cover_those_of_octave_and_of_the_c_library(tmp_path):
    """Witnesses: Octave's own list of keywords, and the macros that gcc finds in <math.h>."""
    keywords = octave(tmp_path, "printf('%s ', iskeyword(){:})").split()
    assert "endwhile" in keywords
    assert {word for word in keywords if word[0] != "_"} <= set(LANGUAGES["matlab"].reserved)
    build(tmp_path, "c", "#include <math.h>\nint main(void) { return 0; }")
    defined = subprocess.check_output(["gcc", "-std=c99", "-E", "-dM", "f.c"], cwd=tmp_path, text=True)
    macros = set(re.findall(r"#define ([A-Za-z]\w*) ", defined))
    assert "NAN" in macros and macros <= set(LANGUAGES["c"].reserved)


def test_a_user_proves_the_file_on_their_own_compiler(cli, tmp_path):
    cli("export", "p618.rain_attenuation", "--main", "-o", "rain.c")
    build(tmp_path, "c", (tmp_path / "rain.c").read_text())
    assert "It conforms" in cli("validate", "p618.rain_attenuation", "--command", "./f").out
    with pytest.raises(InputError, match="reads a map"):
        export("p839.rain_height", "c")


@pytest.mark.sweep(3)
@pytest.mark.parametrize("method", [
    p618.rain_attenuation, p618.low_angle_fade, p618.rain_exceedance_probability, p618.rain_attenuation_probability,
    p618.lognormal_mean, p1621.time_constant, p1621.sky_radiance, itu_ref.p676.specific_attenuation,
], ids=lambda method: method.id)  # fmt: skip
def test_machine_code(method):
    cases, expected = golden(method)
    function, meanings = method.compiled(), method.record.meanings
    columns = [
        [meanings[n].choices.index(x) if meanings[n].choices else np.array(x, float)[()] for x in values]
        for n, values in cases.items()
    ]
    found = [function(*row) for row in zip(*columns, strict=True)]
    assert_as_close_as_the_fast_path(found, method, cases, expected)


@pytest.mark.exhaustive
def test_machine_code_in_a_users_loop_on_threads_and_on_maps():
    numba = pytest.importorskip("numba")
    gamma = itu_ref.p838.specific_attenuation.compiled("frequency", "rain_rate", "elevation", "tilt")
    assert numba.njit(lambda: gamma(10, 25, 30, 0) + gamma(20, 25, 30, 0))() == pytest.approx(3.363787957)
    assert np.isnan(gamma(10, -1, 30, 0))
    names = ("latitude", "longitude", "frequency", "elevation", "p", "diameter")
    cases = sampling.spread(p618.total_attenuation.plan(names, 13), 50)
    found = p618.total_attenuation.compiled(*names, edition=13, parallel=True)(*cases.values())
    np.testing.assert_allclose(found, p618.total_attenuation.raw(**cases, edition=13), rtol=1e-11)


def test_machine_code_on_arrays_broadcasts_and_refuses_by_element():
    pytest.importorskip("numba")
    rain = p618.rain_attenuation.compiled(parallel=True)
    cases, expected = golden(p618.rain_attenuation)
    assert_as_close_as_the_fast_path(rain(*cases.values()), p618.rain_attenuation, cases, expected)
    found = rain(20, np.array([[30], [100], [np.nan]]), 0.1, 45, 0, 4, [30, -1], 45)
    assert np.isfinite(found).tolist() == [[True, False], [False, False], [False, False]]
    with pytest.raises(itu_ref.InputError, match="frequency, elevation"):
        rain(20, 30)
    for frequency in (np.ma.array([20.0, 30], mask=[0, 1]), itu_ref.Q_([2e4], "MHz")):
        with pytest.raises(itu_ref.InputError, match="plain numbers"):
            rain(frequency, 30, 0.1, 45, 0, 4, 30, 45)


@pytest.mark.parametrize("name", ["exp", "expm1", "log", "log10", "sin", "cos", "atan", "power"])
def test_the_functions_for_lanes_against_numpy(name):
    pytest.importorskip("numba")
    sizes = [*np.geomspace(1e-9, 700, 300), 0, 1, np.inf, np.nan, 1e-310]
    points = np.array([*sizes, *np.negative(sizes)])
    function = machine._lane_functions()[name]
    for more in ((0.0,), (3.0,), (-2.0,), (0.55,)) if name == "power" else ((),):
        with np.errstate(all="ignore"):
            expected = getattr(np, name)(points, *more)
        keep = points != -np.inf if name == "power" else slice(None)  # C gives a root of it a value
        found = np.array([function(x, *more) for x in points])
        np.testing.assert_allclose(found[keep], expected[keep], rtol=1e-13 if more else 2e-15, atol=1e-320)
