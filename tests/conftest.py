import gc
import os
import zlib
from itertools import product
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import Phase, settings

from itu_ref.cli import main
from itu_ref.core.runtime.plan import PLANS
from itu_ref.maps import published, store

gc.set_threshold(100_000)  # as the command line does
settings.register_profile("repeatable", derandomize=True, deadline=None, database=None, phases=[Phase.generate])
settings.load_profile("repeatable")


def is_in_quick_run(item):
    """A `sweep(n)` keeps one case in n. The choice goes by the whole id, so each record still meets some tests."""
    if item.get_closest_marker("exhaustive"):
        return False
    sweep = item.get_closest_marker("sweep")
    return not sweep or zlib.crc32(item.name.encode()) % sweep.args[0] == 0


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if not os.environ.get("ITU_REF_EXHAUSTIVE"):
        config.hook.pytest_deselected(items=[item for item in items if not is_in_quick_run(item)])
        items[:] = filter(is_in_quick_run, items)


MADE_UP = {
    "P": 1000, "T": 285, "RHO": 8, "V": 20, "L": 0.1, "PSCH": 8, "TSCH": -6, "VSCH": 2, "Z_ground": 0.5, "kV": 3,
    "lambdaV": 25, "mL": -2, "sL": 0.8, "PL": 60,
    "pres": 1000, "vapr": 12, "tmpm": 275, "lamd": 3, "alfm": 5, "hreflev": 300,
}  # fmt: skip


def made_up(stem, is_high):
    """A smooth stand-in for one of ITU's files. It shows that the code runs, and nothing of its results."""
    if stem.startswith("R11"):
        rows = published.KINDS[stem].shape[0]
        frequency = np.linspace(1, 350, rows)
        return np.column_stack(
            [
                frequency,
                np.outer(1 + frequency / 100, [0.01, 0.01, 1e-4, 1e-4] if rows == 700 else [0.01, 1e-5, 1e-6, 1e-6]),
            ]
        )
    rows, columns = published.KINDS[stem].shape
    if stem == published.MAPPING_COEFFICIENTS:
        return np.outer(np.linspace(0.97, 1.03, rows), [0, 0, 1.2, -0.02, -0.01, 0.002, 0.001, 0.55, *[0.01] * 4])
    quantity = stem if stem in MADE_UP else stem.partition("_")[0]
    wave = np.outer(np.cos(np.linspace(-1.5, 1.5, rows)), np.sin(np.linspace(0, 2 * np.pi, columns)))
    if stem.endswith("_a3"):  # P.834's day of the minimum
        return 30 + 20 * wave
    size = MADE_UP[quantity] / 50 if stem.endswith("_a2") else MADE_UP[quantity]  # and its seasonal amplitude
    return size * (1 + 0.02 * wave + 0.05 * is_high)


@pytest.fixture(scope="session", autouse=True)
def made_up_maps(tmp_path_factory):
    """No test sees the user's own data folder. Every name is there, and many share one file."""
    folder = tmp_path_factory.mktemp("data")
    names = {}
    for stem, period in product(published.KINDS, published.PERIODS):
        quantity, _, tag = stem.partition("_")
        is_high = (tag in published.TAGS[:10]) != (period[-1] in "13579")  # rare levels, and some months
        key = (stem if "_gd_" in stem else quantity, is_high)
        file = names[published.name_of(stem, period)] = f"{zlib.crc32(repr(key).encode()):024x}.npy"
        if not (folder / file).exists():
            np.save(folder / file, made_up(stem, is_high))
    (folder / store.INDEX).write_text(store.index_text(names))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ITU_REF_DATA", str(folder))
        yield


@pytest.fixture(autouse=True, scope="module")
def bounded():
    """Plans hold their buffers, so they are dropped after each file."""
    yield
    PLANS.clear()


@pytest.fixture
def itu_maps(monkeypatch):
    if not (path := os.environ.get("ITU_REF_IMPORTED")):
        pytest.skip("set ITU_REF_IMPORTED to a data folder into which ITU's maps have been imported")
    monkeypatch.setenv("ITU_REF_DATA", path)


@pytest.fixture(scope="session")
def workbook():
    if not (path := os.environ.get("ITU_REF_WORKBOOK")):
        pytest.skip("set ITU_REF_WORKBOOK to ITU's validation workbook, Rev 8.3.0")
    return Path(path)


@pytest.fixture(scope="session")
def shared():
    if not (path := os.environ.get("ITU_REF_SHARED")):
        pytest.skip("set ITU_REF_SHARED to the folder of sample implementations, link cases and measurements")
    return Path(path)


@pytest.fixture
def cli(capfd, tmp_path, monkeypatch):
    """Run the command line in an empty folder. The status must be the one expected."""
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        with pytest.raises(SystemExit) as stop:
            main([str(word) for word in words])
        out, err = capfd.readouterr()
        assert stop.value.code == status, out + err
        if status == 2:
            err = "".join(line for line in err.splitlines(True) if not line.startswith("note: "))
            assert (
                not out
                and err.startswith("error: ")
                and all(line.startswith(("  row ", "This mapping", "  --map")) for line in err.splitlines()[1:])
            )
        return SimpleNamespace(out=out, err=err)

    return run
