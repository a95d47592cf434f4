"""Stream large tables through the command line, on Linux: python tests/benchmarks/rows.py"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

SPANS = {
    "frequency [GHz]": (10, 50),
    "elevation [deg]": (5, 90),
    "p [%]": (0.001, 5),
    "latitude [deg]": (-70, 70),
    "station_height [km]": (0, 1),
    "rain_height [km]": (2, 5),
    "rain_rate [mm/h]": (5, 120),
}


def run_once(*words):
    """Seconds, and peak memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, "-m", "itu_ref", *words], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def run(*words):
    """The best of three, for the growth is a ratio of differences, which magnifies noise."""
    return min(run_once(*words) for _ in range(3))


with tempfile.TemporaryDirectory() as folder:
    cases, results = Path(folder) / "cases.csv", Path(folder) / "results.csv"
    found = {"eval": [], "validate": []}
    for count in (10, 250_000, 1_000_000):
        with cases.open("w") as file:
            print(*SPANS, sep=",", file=file)
            for first in range(0, count, 10_000):
                chance = np.random.default_rng(first)
                np.savetxt(
                    file, np.transpose([chance.uniform(*s, min(count, 10_000)) for s in SPANS.values()]), "%.6g", ","
                )
        found["eval"].append(run("eval", "p618.rain_attenuation", "--input", cases, "-o", results, "--force"))
        found["validate"].append(run("validate", "p618.rain_attenuation", results))
    for command, ((start, _), (quarter, _), (whole, peak)) in found.items():
        growth = (whole - start) / (quarter - start)
        print(
            f"{command}: a million rows take {whole:.0f} s and {peak:.0f} MB, {growth:.1f} times as long as a quarter "
            f"of them"
        )
