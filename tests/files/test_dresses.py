"""One table, written in many ways, gives the clean values or a refusal that names a column, and never other numbers.

A dress is one way to write a quantity: one or more columns, which stay side by side. The test draws a dress for each
quantity, their order, a delimiter and a decimal mark. The clean values are those that it started from.
"""

import csv
import io
import math
import os
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from itu_ref import InputError, p618, p1621
from itu_ref.files.profiles import load_profile
from itu_ref.files.sites import read_sites
from itu_ref.files.sources import Dialect

EXAMPLES = 1500 if os.environ.get("ITU_REF_EXHAUSTIVE") else 200


def coordinate_dresses(name, short, sides, words):
    """Each takes the value, and gives its cells by heading. Headings that are only spaces stand for none."""
    positive, negative = sides

    def side(value):
        return negative if value < 0 else positive

    def word(value):
        return words.split()[sides.index(side(value))]

    def parts(value):
        return divmod(round(abs(value) * 60), 60)

    return [
        lambda x: {f"{name} [deg]": x},
        lambda x: {short.title(): x},
        lambda x: {f"{short}_rad": math.radians(x)},
        lambda x: {short: f"{abs(x)}{side(x)}"},
        lambda x: {short: "{}°{}'{}".format(*parts(x), side(x))},
        lambda x: {f"{name} (°{negative})": f"{-x}"},
        lambda x: {short: abs(x), " " * ord(positive): side(x)},
        lambda x: {short: abs(x), f"{positive}/{negative}": side(x).lower()},
        lambda x: {short: abs(x), f"{short}_dir": word(x)},
        lambda x: {f"{short} hemisphere": side(x), short: abs(x)},
        lambda x: {short: abs(x), f"{short}_sign": math.copysign(1, x)},
        lambda x: {short: abs(x), f"is_{word(-1)}": x < 0},
        lambda x: {short: math.radians(x), f"{short}_unit": "rad"},
        lambda x: {f"{short}_deg": f"{math.copysign(parts(x)[0], x):.0f}", f"{short}_min": parts(x)[1]},
        lambda x: {short: "{:02}{:02}.00{}".format(*parts(x), side(x))},
    ]


SITE_DRESSES = {
    "latitude": coordinate_dresses("latitude", "lat", "NS", "north south"),
    "longitude": coordinate_dresses("longitude", "lon", "EW", "east west"),
    "station_height": [
        lambda x: {"station_height [km]": x},
        lambda x: {"Altitude (m a.s.l.)": round(1000 * x)},
        lambda x: {"masl": round(1000 * x)},
        lambda x: {"elev_ft_amsl": x / 0.0003048},
        lambda x: {"alt [m]": f"{round(1000 * x):,}"},
        lambda x: {"alt [m]": f"{round(1000 * x):,}".replace(",", ".")},
        lambda x: {"altitude": round(1000 * x), "alt_unit": "m"},
        lambda x: {"alt [m]": round(1000 * x), "alt_datum": "MSL"},
        lambda x: {"alt [m]": 12, "alt_datum": "AGL"},
        lambda x: {"alt [m AGL]": 12},
        lambda x: {"alt [m]": round(100 * x), "alt_scale": 10},
        lambda x: {"Elevation": round(1000 * x)},
    ],
    "p": [
        lambda x: {"p [%]": x},
        lambda x: {"availability [%]": round(100 - x, 6)},
        lambda x: {"Availability": f"{round(100 - x, 6)} %"},
        lambda x: {"availability": round(1 - x / 100, 8)},
        lambda x: {"p [%]": 4 * x, "period": "worst month"},
    ],
}
PROFILE_DRESSES = {
    "profile_height": [
        lambda x: {"height [m]": x},
        lambda x: {"z_km": x / 1000},
        lambda x: {"Height (m AGL)": x},
        lambda x: {"height [m]": f"{x:,}"},
        lambda x: {"height [m]": f"{x:,}".replace(",", ".")},
    ],
    "profile_cn2": [
        lambda x: {"cn2 [m^-2/3]": x},
        lambda x: {"Cn² [1e-17 m^-2/3]": x / 1e-17},
        lambda x: {"log10 Cn2": math.log10(x)},
        lambda x: {"ln(Cn2)": math.log(x)},
        lambda x: {"log Cn2": math.log(x)},
        lambda x: {"cn2 [m^-2/3]": x / 1e-17, "cn2_exponent": -17},
    ],
    "profile_wind": [
        lambda x: {"wind [m/s]": x},
        lambda x: {"v_kmh": 3.6 * x},
        lambda x: {"u [m/s]": -0.6 * x, "v [m/s]": 0.8 * x},
        lambda x: {"v [m s**-1]": 0.8 * x, "zonal wind [m s**-1]": 0.6 * x},
        lambda x: {"v [m/s]": 0.8 * x, "crosswind [m/s]": 0.6 * x},
    ],
}


def quarters(most):
    """Degrees that are whole in minutes."""
    return st.integers(-4 * most, 4 * most).map(lambda count: count / 4)


SITES = st.lists(
    st.fixed_dictionaries({
        "latitude": quarters(80), "longitude": quarters(179), "p": st.sampled_from([0.01, 0.1, 0.5, 1]),
        "station_height": st.integers(10, 450).map(lambda count: count / 100),
    }),
    min_size=1, max_size=4,
)  # fmt: skip
PROFILES = st.lists(st.integers(1, 200), min_size=2, max_size=5, unique=True).map(
    lambda levels: [
        {"profile_height": 100 * level, "profile_cn2": 1e-15 / level, "profile_wind": 5 + level / 8}
        for level in sorted(levels)
    ]
)


def dressed(data, clean, dresses):
    """The text of a table."""
    chosen = [(name, data.draw(st.sampled_from(dresses[name]))) for name in data.draw(st.permutations(list(dresses)))]
    delimiter, mark = data.draw(st.sampled_from([",.", "\t.", ";,", ";."]))
    rows = [{"name": "Somewhere"} for _ in clean]
    for row, values in zip(rows, clean, strict=True):
        for name, dress in chosen:
            row |= dress(values[name])
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    writer.writerow(heading.strip() for heading in rows[0])
    for row in rows:
        writer.writerow(str(cell).replace(".", mark) if isinstance(cell, float) else cell for cell in row.values())
    return text.getvalue()


def check(read, clean):
    """Return whether the table was read without a question."""
    try:
        found, warnings = read()
    except InputError as refusal:
        assert re.search(r"column \d+", str(refusal))
        return False
    if any(re.search(r"column \d+", warning) for warning in warnings):
        return False
    for name in clean[0]:
        assert list(found[name]) == approx([row[name] for row in clean], rel=1e-9, abs=1e-30), name
    return True


def read_as_sites(path):
    sites = read_sites(path, p618.rain_attenuation.record.meanings, [])
    sites.refuse(sites.chunk.bad_rows())
    return sites.chunk.values, sites.warnings


def read_as_profile(path):
    profile = load_profile(path, p1621.time_constant, Dialect())
    return {name: values.m for name, values in profile.samples.items()}, profile.warnings


@pytest.mark.parametrize(("tables", "dresses", "read"), [
    (SITES, SITE_DRESSES, read_as_sites), (PROFILES, PROFILE_DRESSES, read_as_profile),
], ids=["sites", "profiles"])  # fmt: skip
def test_the_clean_values_or_a_question(saved, tables, dresses, read):
    were_read = []

    @settings(max_examples=EXAMPLES)
    @given(tables, st.data())
    def run(clean, data):
        text = dressed(data, clean, dresses)
        were_read.append(check(lambda: read(saved(text)), clean))

    run()
    assert sum(were_read) > len(were_read) / 10, "a reader that refuses everything must not pass"
