"""Many sites and a TLE, beside a loop with Skyfield and ITU-Rpy, on Linux: python tests/benchmarks/orbits.py

Both sides find the margin of P.618-13 §8 for 99.5 % of the time above 10°. The loop is ours, written as a careful user
would: one array of times for all sites, steps of 30 s, and ITU-Rpy called on a small grid and not at each instant.
Times are CPU seconds.
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

SITES, DAYS = 200, 30
ELEMENTS = (
    "1 99001U 26900A   26060.00000000  .00000000  00000+0  10000-3 0  999",
    "2 99001  53.0000  40.0000 0010000  90.0000  30.0000 15.10000000    1",
)  # made up: 550 km up, from 2026-03-01
FREQUENCY, DIAMETER, P, LOWEST = 20, 1.2, 0.5, 10


def sites(count):
    chance = np.random.default_rng(0)
    return np.column_stack([chance.uniform(-55, 55, count), chance.uniform(-180, 180, count)]).round(3)


def command(folder, count, days):
    """The margins, the seconds and the peak memory in MB of the whole command, with its start."""
    np.savetxt(folder / "sites.csv", sites(count), "%.3f", ",", header="latitude [deg],longitude [deg]", comments="")
    words = f"link --input sites.csv --tle sat.tle duration={days}d frequency={FREQUENCY}GHz diameter={DIAMETER}m "
    words += f"p={P}% min_elevation={LOWEST}deg --edition 13 -o margins.csv --force"
    process = subprocess.Popen([sys.executable, "-m", "itu_ref", *words.split()], cwd=folder, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    lines = [line for line in (folder / "margins.csv").read_text("utf-8-sig").splitlines() if not line.startswith("#")]
    margins = np.array([float(row["margin [dB]"]) for row in csv.DictReader(lines)])
    return margins, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def by_link(folder, places):
    from itu_ref import Q_
    from itu_ref.link import link

    latitude, longitude = Q_(places.T, "deg")
    dish = {"frequency": Q_(FREQUENCY, "GHz"), "diameter": Q_(DIAMETER, "m"), "p": Q_(P, "%"), "edition": 13}
    orbit = {"tle": folder / "sat.tle", "duration": Q_(DAYS * 24, "h"), "min_elevation": Q_(LOWEST, "deg")}
    return link(latitude=latitude, longitude=longitude, **dish, **orbit).margin.m


def by_loop(places):
    import itur
    from scipy.optimize import brentq
    from skyfield.api import EarthSatellite, load, wgs84

    scale = load.timescale(builtin=True)
    satellite, times = EarthSatellite(*ELEMENTS, ts=scale), scale.utc(2026, 3, 1, 0, 0, np.arange(0, DAYS * 86400, 30))
    grid, percentages = np.geomspace(LOWEST, 90, 12), np.array([0.01, 0.03, 0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 20])

    def margin(latitude, longitude):
        elevations = (satellite - wgs84.latlon(latitude, longitude)).at(times).altaz()[0].degrees
        elevations = elevations[elevations >= LOWEST]
        path = (latitude, longitude, FREQUENCY, grid)
        losses = np.log([itur.atmospheric_attenuation_slant_path(*path, p, DIAMETER).value for p in percentages])

        def excess(level):
            log_p = [np.interp(np.log(level), column[::-1], np.log(percentages[::-1])) for column in losses.T]
            return np.exp(np.interp(np.log(elevations), np.log(grid), log_p)).mean() - P

        return brentq(excess, 0.1, 200, rtol=1e-4)

    return np.array([margin(*place) for place in places])


def timed(function, places):
    """After a first call, which imports, compiles and loads the maps."""
    function(places[:2])
    start = time.process_time()
    return function(places), time.process_time() - start


warnings.simplefilter("ignore")
with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    (folder / "sat.tle").write_text("\n".join(ELEMENTS))
    # The commands go first, for a child's peak memory is at least that of its parent.
    runs = {size: command(folder, *size) for size in ((SITES, DAYS), (2000, DAYS), (8000, DAYS), (2000, 4 * DAYS))}
    for (count, days), (_, seconds, peak) in runs.items():
        print(f"The command, {count} sites for {days} days: {seconds:.1f} s, {peak:.0f} MB")
    ours, our_seconds = timed(lambda places: by_link(folder, places), sites(SITES))
    theirs, their_seconds = timed(by_loop, sites(SITES))

margins, whole_seconds, _ = runs[SITES, DAYS]
assert np.allclose(margins, ours)
gaps = 100 * abs(ours / theirs - 1)
print(f"{SITES} sites for {DAYS} days: link() {our_seconds:.2f} s, and the loop {their_seconds:.0f} s")
print(f"link() is {their_seconds / our_seconds:.0f} times as fast")
print(f"The command, with its start, is {their_seconds / whole_seconds:.0f} times as fast as the loop without its own")
print(f"The margins differ by {np.median(gaps):.2f} % at the median, and by {gaps.max():.2f} % at most")
