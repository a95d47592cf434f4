"""The search for a place where two methods cannot both be true."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from itu_ref import lookup, p618
from itu_ref.audit import audit_finding, between, climates
from itu_ref.audit.run import load_claims
from itu_ref.core.relations import Agree, AtLeast, AtMost, Result, Value, relations_of
from itu_ref.drafts import laid_over, parse_draft

FADE = Result(p618.rain_attenuation, "the fade is")
LINK = {"frequency": (12,), "elevation": (30,), "p": (1,)}


def relation(kind, right, **details):
    return kind("key", "§1", "It is so", FADE, Value(right, "the other is"), LINK, **details)


def test_rain_attenuation_outlasts_the_rain_at_cairo():
    """ITU-Rpy 0.4 has 0.4997 dB exceeded for 4.48 % there, and a probability of rain attenuation of 0.200 %."""
    finding = audit_finding("P.618/rain-beyond-its-probability")
    assert "At Cairo" in finding.evidence and "Timbuktu" in finding.where and "London" not in finding.where
    assert finding.size + 1 == approx(4.48 / 0.200, rel=0.02)


def test_two_sites_are_down_for_longer_than_one_at_nairobi():
    """ITU-Rpy 0.4, with its own maps, has 1.30 % for the pair and 1.02 % for one."""
    finding = audit_finding("P.618/outage-above-one-site")
    assert "At Nairobi" in finding.evidence and finding.size + 1 == approx(1.30 / 1.02, rel=0.05)


def rainy_grid():
    """Every 5° of latitude and 10° of longitude, on land and at sea, wherever the maps have rain above the ground."""
    latitude, longitude = (grid.ravel() for grid in np.meshgrid(np.arange(-87.5, 90, 5), np.arange(-175.0, 180, 10)))
    height, rain_height, rain_rate, *others = (
        lookup(name).raw(latitude=latitude, longitude=longitude)
        for name in ("p1511.station_height", "p839.rain_height", "p837.rain_rate", "p837.rain_probability",
                     "p453.median_wet_refractivity")
    )  # fmt: skip
    values = np.column_stack([latitude, longitude, height, rain_height, rain_rate, *others])
    values = values[(rain_rate > 0) & (rain_height > height)]
    names = [f"{north:g}° N {east:g}° E" for north, east in values[:, :2]]
    return climates.Places(names, values, highest_elevation=np.full(len(names), 90))


@pytest.mark.exhaustive
def test_a_grid_of_the_maps_gives_the_verdicts_of_the_named_places(monkeypatch):
    load_claims(p618.RECOMMENDATION)
    relations, grid = relations_of(p618.RECOMMENDATION), rainy_grid()
    at_named_places = {declared.key: between.measure(declared).holds for declared in relations}
    assert len(grid.names) > 1000 and set(at_named_places.values()) == {True, False}
    monkeypatch.setattr(climates, "WORLD", grid)
    assert {declared.key: between.measure(declared).holds for declared in relations} == at_named_places


def test_a_bound_that_fails_at_one_place_is_found_there():
    def ceiling(links):
        return np.where(links["latitude"] == 69.65, FADE(links) - 0.01, 1000)

    outcome = between.measure(relation(AtMost, ceiling))
    assert not outcome.holds and outcome.size == approx(0.01)
    assert outcome.where == "It fails at 1 of the places. The worst: Tromso."
    assert not between.measure(relation(AtLeast, ceiling)).holds


def test_equal_sides_meet_either_bound_at_every_place():
    for kind in (AtMost, AtLeast):
        outcome = between.measure(relation(kind, FADE))
        assert outcome.holds and f"at {len(climates.WORLD.names)} places" in outcome.evidence


@pytest.mark.parametrize(("scatter", "holds"), [(0.25, True), (0.15, False)])
def test_two_estimates_are_held_to_the_scatter_that_the_text_states(scatter, holds):
    outcome = between.measure(relation(Agree, lambda links: FADE(links) / 1.2, scatter=scatter))
    assert outcome.holds is holds and outcome.size == approx(0.2)


def test_nothing_outside_the_stated_range_counts_and_an_empty_search_confirms_nothing():
    beyond = replace(relation(AtMost, lambda links: 0 * links["p"]), over=LINK | {"p": (20,)})
    with pytest.raises(ArithmeticError, match="no case"):
        between.measure(beyond)


def test_a_draft_can_break_a_relation():
    assert audit_finding("P.618/total-below-sum").severity == "none"
    formula = "A_T = A_G + A_p + A_C + 2*A_s"
    with laid_over(parse_draft(f'revises = "P.618-14"\n[equations]\n65 = "{formula}"')):
        finding = audit_finding("P.618/total-below-sum")
    assert not finding.accounted and finding.category == "limitation"
