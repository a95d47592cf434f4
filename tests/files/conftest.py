import csv
import io
from pathlib import Path

import pytest


@pytest.fixture
def rain(cli):
    """Rain attenuation at 20 GHz and 35° for a table's rows, by P.618-13."""

    def run(table, *words, status=0):
        if not isinstance(table, Path):
            Path("in").write_text(table, "utf-8")
            table = "in"
        link = ("frequency=20GHz", "elevation=35deg", "--edition", 13, "--format", "csv")
        done = cli("eval", "p618.rain_attenuation", *link, "--input", table, *words, status=status)
        done.rows = list(csv.DictReader(io.StringIO(done.out)))
        done.results = [float(row["result [dB]"]) for row in done.rows]
        done.warnings = [line for line in done.err.splitlines() if line.startswith("warning: ")]
        return done

    return run


@pytest.fixture
def saved(tmp_path):
    """Write a text to a file, and give its path."""

    def save(text):
        (tmp_path / "saved").write_text(text, "utf-8")
        return tmp_path / "saved"

    return save
