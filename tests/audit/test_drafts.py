"""Drafts, as their authors meet them."""

import json
from pathlib import Path

import pytest
from pytest import approx

from itu_ref import InputError, p618, p838, p1621
from itu_ref.drafts import laid_over, read_draft

EXAMPLES = Path(__file__).parents[2] / "examples"
LINK = {"frequency": 20, "elevation": 15, "p": 0.1, "station_height": 0, "rain_height": 4, "rain_rate": 50}
WORDS = "frequency=20GHz elevation=15deg p=0.1% latitude=36deg station_height=0km rain_height=4km rain_rate=50mm/h"
FACTOR = '[symbols]\nw = { unit = "1", meaning = "a trial factor", default = "0.9" }'


def draft(equations, rest="", revises="P.618-14"):
    Path("draft.toml").write_text(f'revises = "{revises}"\n[equations]\n{equations}\n{rest}', "utf-8")
    return "draft.toml"


def test_a_draft_changes_results_only_while_it_is_in_force(cli):
    before = p618.rain_attenuation.steps(**dict(word.split("=") for word in WORDS.split()))
    with laid_over(read_draft(draft('"3" = "L_G = w*L_s*cosd(theta)"', FACTOR))):
        after = p618.rain_attenuation.steps(**dict(word.split("=") for word in WORDS.split()))
        assert after["L_G"].value.m == approx(0.9 * before["L_G"].value.m)
        assert p618.rain_attenuation.raw(**LINK, latitude=36, w=1) == approx(before.result.m)
    assert p618.rain_attenuation.raw(**LINK, latitude=36) == approx(before.result.m)
    assert "w" not in p618.rain_attenuation.inputs and "w*" not in cli("show", "P.618-14:3").out


def test_a_draft_reaches_the_recommendations_that_call_on_it(cli):
    before = p618.rain_attenuation.raw(**LINK, latitude=36), p838.coefficient_k.raw(frequency=20, elevation=0, tilt=0)
    with laid_over(read_draft(draft('k_H = "k_H = 2*10**lg_H"', revises="P.838-3"))):
        assert p838.coefficient_k.raw(frequency=20, elevation=0, tilt=0) == approx(2 * before[1])
        assert p618.rain_attenuation.raw(**LINK, latitude=36) > 1.1 * before[0]


def test_the_mended_refractivity_follows_the_gas_law(cli):
    with laid_over(read_draft(EXAMPLES / "refractivity.toml")):
        cold, warm = (p1621.effective_refractive_index.raw(wavelength=1, temperature=t) - 1 for t in (-40, 15))
    assert cold / warm == approx(288.15 / 233.15, rel=1e-3)
    words = ("--draft", EXAMPLES / "refractivity.toml", "--format", "json", "--plot", "change.png")
    report = json.loads(cli("audit", *words).out)
    assert "P.1621/eq3-temperature" in [finding["id"] for finding in report["mended"]] and not report["brought"]
    assert Path("change.png").read_bytes().startswith(b"\x89PNG")


def test_the_example_beta_has_no_jump():
    with laid_over(read_draft(EXAMPLES / "beta.toml")):
        inside, outside = p618.rain_attenuation.raw(**LINK, latitude=[35.9999, 36])
    assert inside == approx(outside, rel=1e-4) and inside == approx(p618.rain_attenuation.raw(**LINK, latitude=35.9999))


def test_a_new_error_or_a_wrong_dimension_exits_1(cli):
    draft('"3" = "L_G = L_s**2*cosd(theta)"')
    assert "equation (3) has a wrong dimension" in cli("audit", "--draft", "draft.toml", status=1).out
    assert "wrong dimension" in cli("eval", "p618.rain_attenuation", "--draft", "draft.toml", status=2).err
    draft('"10" = "var_beta = 2.941*zeta_C*D_R**(-1/3)/sind(theta)"', revises="P.1622-0")
    assert "P.1622/eq10-kolmogorov" in cli("audit", "--draft", "draft.toml", status=1).out.partition("Brings")[2]


def test_the_other_commands_take_it(cli):
    given = ("p618.rain_attenuation", "--draft", draft('"3" = "L_G = w*L_s*cosd(theta)"', FACTOR))
    assert cli("eval", *given, *WORDS.split()).out != cli("eval", given[0], *WORDS.split()).out
    assert "w*L_s" in cli("show", *given).out and "draft.toml" in cli("export", *given, "--language", "c").out
    cli("plot", *given, *WORDS.replace("20GHz", "10..40GHz").split(), "-o", "a.png")
    cli("vectors", *given, "--count", 4, "-o", "cases.csv")
    assert "It conforms" in cli("validate", *given, "cases.csv").out
    assert "--draft" in cli("validate", given[0], "cases.csv", status=2).err
    assert "revises P.618-14" in cli("eval", *given, *WORDS.split(), "--edition", 11, status=2).err
    assert "changes nothing" in cli("show", "p1621.wind_speed", *given[1:]).err


@pytest.mark.parametrize(("equations", "rest", "cause"), [
    ('"3" = "L_G = L_s*cosd(thet)"', "", r"\(3\), at character 16.*Did you mean theta"),
    ('"3" = "L_G = L_s*cosd(theta"', "", "never closed"),
    ('"3" = "L_G = L_s^2"', "", r"character 10.*power with \*\*"),
    ('"3" = "L_G = L_s cosd(theta)"', "", "operator"),
    ('"3" = "L_G = L_s*cosd(θ)"', "", "ASCII"),
    ('"3" = "L_G = L_s*sqrt()"', "", "takes 1, not 0"),
    ('"3" = "L_G = L_s*log(p)"', "", "ln or log10"),
    ('"3" = "L_G = 2[furlongs_x]"', "", "character 9"),
    ('"3" = "L_G = L_s*1e999999"', "", "plain number"),
    ('"3" = "L_G = open(L_s).read()"', "", "not of the notation"),
    ('"3" = "L_G = cases(L_s, theta > 5[deg])"', "", "write cases"),
    ('"3" = "L_s = L_G"', "", "gives L_G, not .L_s"),
    ('"3" = "L_G = 2*L_G"', "", "from itself"),
    ('"3" = "L_G = L_E"', "", "from itself"),
    ('"3" = 4', "", "symbol = formula"),
    ('"300" = "L_G = L_s"', "", r"given by \(3\)"),
    ('"3" = "L_G = L_s"', FACTOR, "no changed equation uses w"),
    ('"3" = "L_G = w*L_s"', "[symbols]\nw = { meaning = 'x' }", "needs a unit"),
    ('"3" = "L_G = L_s"', "[symbols]\nf = { unit = '1' }", "there already"),
    ('"3" = "L_G = L_s"', "[symbol]", "Did you mean symbols"),
    ('"3" = L_G', "", "line 3"),
    ("", "", "changes nothing"),
])  # fmt: skip
def test_a_mistake_gets_its_place_and_cause(cli, equations, rest, cause):
    with pytest.raises(InputError, match=cause), laid_over(read_draft(draft(equations, rest))):
        pass


def test_a_later_format_is_refused(tmp_path):
    (tmp_path / "d.toml").write_text('format_version = 2\nrevises = "P.618-14"')
    with pytest.raises(InputError, match="upgrade"):
        read_draft(tmp_path / "d.toml")
