"""Time this package beside its peers, in one process: python tests/benchmarks/speed.py [WORD ...]

Each side does the same work, map look-ups included, and their results are compared. A slow peer is
timed on the first part of the points. Times are the best of several runs, after one to warm up.
"""

import os
import subprocess
import sys
import time
import tracemalloc
import warnings
from functools import partial

import by_hand
import numpy as np

from itu_ref import Q_, p618, p834, p838, p1621
from itu_ref.maps.files import folder

os.environ["ITU_RS_DATA_DIR"] = str(folder())  # or it tries to download the maps

import itu_rs
import itur
from itur.models import itu618

RANDOM = np.random.default_rng(618)


def uniform(count, **spans):
    return {name: RANDOM.uniform(*span, count) for name, span in spans.items()}


def first(count, cases):
    return {name: values[:count] for name, values in cases.items()}


def loop(function, cases):
    """For a peer that takes scalars. Its arguments are plain floats before the clock starts."""
    rows = list(zip(*(values.tolist() for values in cases.values()), strict=True))
    return lambda: [function(*row) for row in rows]


def race(*runs, rounds=5):
    """Each one's result and best time. They take turns, so that a busy spell slows all alike."""
    results, best = [run() for run in runs], [np.inf] * len(runs)
    for _ in range(rounds):
        for index, run in enumerate(runs):
            start = time.perf_counter()
            run()
            best[index] = min(best[index], time.perf_counter() - start)
    return results, best


def peak_mb(run):
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def plain(result):
    values = [getattr(x, "magnitude", getattr(x, "value", x)) for x in result] if isinstance(result, list) else result
    return np.ravel(getattr(values, "value", values))


def report(work, ours, *peers, rounds=5):
    """`peers` are (name, function)."""
    results, times = race(ours, *(run for _, run in peers), rounds=rounds)
    mine, memory = plain(results[0]), peak_mb(ours)
    for (peer, run), result, seconds in zip(peers, results[1:], times[1:], strict=True):
        theirs = plain(result)
        each, ratio = times[0] / len(mine), (seconds / len(theirs)) / (times[0] / len(mine))
        gap = np.nanmedian(abs(theirs - mine[: len(theirs)]) / np.maximum(abs(theirs), 1e-300))
        print(
            f"| {work} | {each * 1e6:.3g} | {peer} | {ratio:.3g}× "
            f"| {memory:.0f} | {peak_mb(run):.0f} for {len(theirs)} | {gap:.0e} |", flush=True,
        )  # fmt: skip


def sites(count):
    return uniform(
        count,
        latitude=(-60, 60),
        longitude=(-180, 180),
        elevation=(10, 80),
        station_height=(0, 0.4),
        rain_rate=(5, 120),
    )


def rain():
    s = sites(10**6)
    report(
        "Rain, 10⁶ sites, rain height from the map",
        lambda: p618.rain_attenuation.raw(frequency=20, p=0.1, **s),
        (
            "itur",
            lambda: itu618.rain_attenuation(
                s["latitude"], s["longitude"], 20, s["elevation"], s["station_height"], 0.1, s["rain_rate"]
            ),
        ),
        (
            "itu-rs",
            loop(
                lambda lat, lon, el, hs, r: itu_rs.rain_attenuation_db(lat, lon, 20, el, hs, 0.1, r, 45, None),
                first(10**5, s),
            ),
        ),
    )
    given = {name: values for name, values in s.items() if name != "longitude"} | uniform(10**6, rain_height=(2, 5))
    k, alpha = (method.raw(frequency=20, elevation=0) for method in (p838.coefficient_k, p838.exponent_alpha))
    report(
        "Rain, 10⁶ sites, no map",
        lambda: p618.rain_attenuation.raw(frequency=20, p=0.1, **given),
        ("hand NumPy", lambda: by_hand.numpy_rain(frequency=20, p=0.1, k=k, alpha=alpha, **given)),
    )


LONDON = {"latitude": 51.5, "longitude": -0.14, "elevation": 31, "station_height": 0.03, "p": 0.1, "rain_rate": 26.5}


def sweep():
    frequencies = np.linspace(10, 50, 1000)
    report(
        "Rain, 1000 frequencies", lambda: p618.rain_attenuation.raw(frequency=frequencies, **LONDON),
        ("itur", lambda: itu618.rain_attenuation(51.5, -0.14, frequencies, 31, 0.03, 0.1, 26.5)),
    )  # fmt: skip


def scalar():
    link = LONDON | {"frequency": 20}
    quantities = {name: Q_(value, p618.rain_attenuation.inputs[name].meaning.unit_text) for name, value in link.items()}

    def theirs():
        return [itu618.rain_attenuation(51.5, -0.14, 20, 31, 0.03, 0.1, 26.5) for _ in range(100)]

    report("Rain, one call, `.raw`", lambda: [p618.rain_attenuation.raw(**link) for _ in range(2000)], ("itur", theirs))
    report(
        "Rain, one call, Quantities",
        lambda: [p618.rain_attenuation(**quantities) for _ in range(500)],
        ("itur", theirs),
    )


def scintillation():
    s = uniform(10**6, latitude=(-60, 60), longitude=(-180, 180), elevation=(10, 80))
    report(
        "Scintillation, 10⁶ sites, N_wet from the map",
        lambda: p618.scintillation_fade.raw(frequency=20, p=0.1, diameter=1.2, **s),
        (
            "itur",
            lambda: itu618.scintillation_attenuation(s["latitude"], s["longitude"], 20, s["elevation"], 0.1, 1.2),
        ),
        (
            "itu-rs",
            loop(
                lambda lat, lon, el: itu_rs.scintillation_attenuation_db(
                    lat, lon, 20, el, 0.1, 1.2, 0.5, None, None, None, 1000
                ),
                first(10**5, s),
            ),
        ),
    )


def depolarization():
    s = uniform(10**6, attenuation=(1, 30), elevation=(10, 60))
    few = first(10**4, s)
    report(
        "XPD, 10⁶ points",
        lambda: p618.cross_polarization_discrimination.raw(frequency=20, p=0.1, **s),
        (
            "itur",
            lambda: itu618.rain_cross_polarization_discrimination(few["attenuation"], 20, few["elevation"], 0.1),
        ),
        (
            "itu-rs",
            loop(lambda a, el: itu_rs.rain_cross_polarization_discrimination_db(a, 20, el, 0.1, 45), first(10**5, s)),
        ),
    )


def diversity():
    s = uniform(10**4, latitude_1=(42, 52), longitude_1=(0, 20), threshold_1=(3, 12), elevation_1=(25, 45))
    s |= {"latitude_2": s["latitude_1"] + 0.2, "longitude_2": s["longitude_1"] + 0.2} | uniform(
        10**4, threshold_2=(3, 12), elevation_2=(25, 45)
    )
    report(
        "Site diversity, 10⁴ pairs, from coordinates",
        lambda: p618.diversity_outage_probability.raw(frequency=20, **s),
        ("itur", loop(lambda *pair: itu618.site_diversity_rain_outage_probability(*pair, 20), first(2, s))),
        (
            "itu-rs",
            loop(
                lambda *pair: itu_rs.site_diversity_rain_outage_probability_percent(*pair, 20, 45, None, None),
                first(300, s),
            ),
        ),
    )


def integrals():
    path = {"wavelength": (0.8, 2), "elevation": (45, 90), "antenna_height": (0, 500)}
    ground = {"ground_cn2": (1e-15, 1e-13)}
    for title, method, spans in (
        ("r₀", p1621.coherence_length, path | {"rms_wind": (10, 30)} | ground),
        ("θ₀", p1621.isoplanatic_angle, path | {"rms_wind": (10, 30)} | ground),
        ("τ₀", p1621.time_constant, path | {"ground_wind": (0, 10)} | ground),
        ("P.834 (5)", p834.refraction_correction_integral, {"station_height": (0, 3), "apparent_elevation": (0, 10)}),
    ):
        cases = uniform(10**5, **spans)
        report(
            f"{title}, 10⁵ points",
            lambda m=method, c=cases: m.raw(**c),
            ("quad", loop(getattr(by_hand, method.name), first(500, cases))),
        )


def total():
    cases = uniform(10**5, latitude=(-70, 70), longitude=(-180, 180), elevation=(5, 90))
    latitude, longitude, elevation = first(2000, cases).values()
    link = {"frequency": 19, "p": 0.1, "diameter": 1.2, "edition": 13}
    theirs = ("itur", lambda: itur.atmospheric_attenuation_slant_path(latitude, longitude, 19, elevation, 0.1, 1.2))
    report("Total of edition 13, 10⁵ sites", lambda: p618.total_attenuation.raw(**cases, **link), theirs)
    programs = (
        f"from itu_ref import p618; p618.total_attenuation.raw(latitude=50, longitude=3, elevation=30, **{link})",
        "import itur; itur.atmospheric_attenuation_slant_path(50, 3, 19, 30, 0.1, 1.2)",
    )
    _, (ours, peer) = race(
        *(partial(subprocess.run, [sys.executable, "-c", text], check=True) for text in programs), rounds=3
    )
    print(f"The first total in a fresh process takes {ours:.2f} s, {ours / peer:.2f} times as long as itur's.")


def compiled():
    import numba

    numba.set_num_threads(2)
    names = ("latitude", "longitude", "frequency", "elevation", "station_height", "p", "rain_rate", "tilt")
    many = uniform(
        10**6, latitude=(-70, 70), longitude=(-180, 180), elevation=(5, 90), station_height=(0, 1), rain_rate=(5, 120)
    )
    columns = [(many | {"frequency": 20.0, "p": 0.1, "tilt": 45.0})[name] for name in names]
    rows = {name: np.broadcast_to(column, 10**6)[:20_000] for name, column in zip(names, columns, strict=True)}
    one, threaded = (p618.rain_attenuation.compiled(*names, parallel=parallel) for parallel in (False, True))
    theirs = loop(itu_rs.rain_attenuation_db, rows | {"length": np.full(20_000, None)})
    report("Rain, one call, compiled", loop(one, rows), ("itu-rs", theirs))
    report(
        "Rain, 10⁶ sites, compiled, two threads",
        lambda: threaded(*columns),
        ("itur", lambda: itu618.rain_attenuation(*columns)),
    )
    names = ("latitude", "longitude", "frequency", "elevation", "p", "diameter")
    latitude, longitude, elevation, *_ = first(10**5, many).values()
    total = p618.total_attenuation.compiled(*names, edition=13, parallel=True)
    few = (latitude[:2000], longitude[:2000], 19, elevation[:2000], 0.1, 1.2)
    report(
        "Total of edition 13, 10⁵ sites, compiled, two threads",
        lambda: total(latitude, longitude, 19, elevation, 0.1, 1.2),
        ("itur", lambda: itur.atmospheric_attenuation_slant_path(*few)),
    )


def startup():
    def run(*words):
        return lambda: subprocess.run([sys.executable, *words], check=True, capture_output=True)

    evaluate = run("-m", "itu_ref", "eval", "p1621.coherence_length", "wavelength=1550nm", "elevation=60deg")
    _, (cold, itur, helping) = race(evaluate, run("-c", "import itur"), run("-m", "itu_ref", "--help"))
    print(
        f"Cold `itu-ref eval` takes {cold:.2f} s, {cold / itur:.2f} times the import of itur; `--help` takes "
        f"{helping:.2f} s."
    )


def scale():
    large = sites(10**7)
    runs = [
        lambda cases=cases: p618.rain_attenuation.raw(frequency=20, p=0.1, **cases)
        for cases in (first(10**6, large), large)
    ]
    _, (small, big) = race(*runs, rounds=3)
    extra = peak_mb(runs[1]) - 8 * 10
    print(
        f"10⁷ sites take {big / small / 10:.2f} times as long a site as 10⁶, and {extra:.0f} MB beyond inputs and "
        f"output."
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print("| Work | Ours, µs a point | Peer | Speed-up | Our peak, MB | Theirs, MB | Median difference |")
    print("|---|---|---|---|---|---|---|")
    for benchmark in (
        rain,
        sweep,
        scalar,
        scintillation,
        depolarization,
        diversity,
        integrals,
        total,
        compiled,
        startup,
        scale,
    ):
        if not sys.argv[1:] or benchmark.__name__ in sys.argv[1:]:
            benchmark()
