"""Importing ITU's downloads. The grids here are made up: we hold no monthly map."""

import io
import json
import os
import zipfile
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from itu_ref import InputError, equation, p840, p2145
from itu_ref.maps import import_maps, store

SITE = {"latitude": 10.1, "longitude": 20.1}


@cache
def text(value, rows=721, end="\n"):
    return ((" ".join([str(value)] * 1441) + end) * rows).encode()


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("ITU_REF_DATA", str(tmp_path / "data"))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "data"


def test_zips_and_folders_add_up_and_months_stay_apart(cli):
    Path("R-REC-P.840Part01-0-202308-I!!ZIP-E.zip").write_bytes(zipped(**{"L_1.TXT": text(1), "../read me": b""}))
    assert "not read" in cli("maps", "import", "R-REC-P.840Part01-0-202308-I!!ZIP-E.zip").err
    assert p840.liquid_water.raw(**SITE, p=1) == approx(1)
    with pytest.raises(InputError, match="P.840/year/L_2 is not imported"):
        p840.liquid_water.raw(**SITE, p=1.5)
    (march := Path("all/R-REC-P.840Part04")).mkdir(parents=True)
    (march / "l_1.txt").write_bytes(text(3, end="\r\n"))
    (march / "L_2.TXT").write_bytes(text("2.0E+00"))
    inner = zipped(**{"T_mean.TXT": text(280), "TSCH.TXT": text(-6), "Z_ground.TXT": text(1)})
    Path("all/R-REC-P.2145Part08.zip").write_bytes(zipped(**{"T_Month07.zip": inner}))
    cli("maps", "import", "all")
    assert p840.liquid_water.raw(**SITE, p=[1, 1, 2**0.5], month=[0, 3, 3]) == approx([1, 3, 2.5])
    assert p2145.mean_temperature.raw(**SITE, station_height=3, month=7) == approx(268)
    parts = {part["part"]: part["imported"] for part in json.loads(cli("maps", "--format", "json").out)["parts"]}
    assert (parts["P.840-9 annual"], parts["P.840-9 monthly"], parts["P.2145 monthly"]) == (1, 2, 3)
    assert not Path("read me").exists()


@pytest.mark.parametrize(("members", "message"), [
    ({"L_2.TXT": text(1, 720)}, "720 × 1441"), ({"L_2.TXT": text(288)}, "holds 288"), ({"L_2.TXT": b"<html>"}, "L_2"),
    ({"L_2.TXT": b""}, "L_2"), ({"L_2.TXT": b" " * 2**23}, "over the limit"), ({"a.zip": b"PK"}, "not a readable zip"),
    ({"a.zip": zipped(**{"b.zip": zipped(**{"c.zip": zipped()})})}, "nested"), ({"x/L_1.TXT": text(3)}, "differs"),
], ids=lambda value: value if isinstance(value, str) else "")  # fmt: skip
def test_a_bad_import_leaves_what_was_there(folder, monkeypatch, members, message):
    monkeypatch.setattr("itu_ref.maps.members.MAX_FILE_BYTES", 2**22)
    Path("Annual.zip").write_bytes(zipped(**{"L_1.TXT": text(1)}))
    import_maps("Annual.zip")
    before = sorted(folder.iterdir())
    Path("Annual.zip").write_bytes(zipped(**{"L_1.TXT": text(2)} | members))
    with pytest.raises(InputError, match=message):
        import_maps("Annual.zip")
    assert sorted(folder.iterdir()) == before and p840.liquid_water.raw(**SITE, p=1) == approx(1)


def test_an_interrupted_import_and_one_that_replaces(folder):
    def interrupt(done):
        if done > 0.9:
            raise KeyboardInterrupt

    for value in (1, 2):
        Path("Annual.zip").write_bytes(zipped(**{"L_1.TXT": text(value), "L_2.TXT": text(value)}))
        with pytest.raises(KeyboardInterrupt):
            import_maps("Annual.zip", progress=interrupt)
        assert len(store.read_index()) == 2 * (value - 1)
        import_maps("Annual.zip")
        assert p840.liquid_water.raw(**SITE, p=1) == approx(value) and len(list(folder.iterdir())) == 2


def test_what_cannot_be_told_or_read_is_refused(folder, cli):
    Path("L_1.TXT").write_bytes(text(1))
    assert "of the year or of any month" in cli("maps", "import", "L_1.TXT", status=2).err
    assert "no file or folder" in cli("maps", "import", "nothing", status=2).err
    (folder / "index.json").write_text('{"format_version": 2}')
    assert "upgrade itu-ref" in cli("maps", status=2).err


@pytest.fixture
def like_windows(folder, monkeypatch):
    """The files in this set cannot be replaced or deleted, as on Windows while they are mapped."""
    mapped = set()

    def guarded(function, position):
        def call(*arguments, **options):
            if Path(arguments[position]) in mapped:
                raise PermissionError(13, "The file is in use by another process")
            return function(*arguments, **options)

        return call

    monkeypatch.setattr(os, "replace", guarded(os.replace, 1))
    monkeypatch.setattr(Path, "unlink", guarded(Path.unlink, 0))
    return mapped


def test_importing_over_a_mapped_file(folder, like_windows):
    Path("Annual.zip").write_bytes(zipped(**{"L_1.TXT": text(1)}))
    import_maps("Annual.zip")
    like_windows.update(folder.glob("*.npy"))
    import_maps("Annual.zip")
    Path("Annual.zip").write_bytes(zipped(**{"L_1.TXT": text(2)}))
    import_maps("Annual.zip")
    assert p840.liquid_water.raw(**SITE, p=1) == approx(2) and len(list(folder.glob("*.npy"))) == 2
    like_windows.clear()
    import_maps("Annual.zip")
    assert len(list(folder.glob("*.npy"))) == 1


def test_importing_again_mends_a_damaged_copy(folder):
    Path("Annual.zip").write_bytes(zipped(**{"L_1.TXT": text(1)}))
    import_maps("Annual.zip")
    next(folder.glob("*.npy")).write_bytes(b"cut")
    with pytest.raises(InputError, match="damaged.*import it again"):
        p840.liquid_water.raw(**SITE, p=1)
    import_maps("Annual.zip")
    assert p840.liquid_water.raw(**SITE, p=1) == approx(1)


def test_missing_data_names_the_way_to_get_it():
    with pytest.raises(InputError, match="Run `itu-ref maps download`"):
        p840.liquid_water.raw(**SITE, p=1)
    with pytest.raises(InputError, match="Run `itu-ref maps download --month 7`"):
        p840.liquid_water.raw(**SITE, p=1, month=7)
    with pytest.raises(InputError, match="R-REC-P.834/en, and run `itu-ref maps import PATH`"):
        equation("P.834-9:h_ref").raw(**SITE)


def test_p834s_nodes_come_in_any_order_wrap_round_and_reach_the_poles():
    """A₀ is made a plane in latitude and in longitude from 0° to 360°, which bilinear interpolation keeps."""
    latitude, longitude = (nodes.ravel() for nodes in np.mgrid[-87.5:90:5, -177.5:180:5])
    table = np.zeros((len(latitude), 12))
    table[:, :3] = np.column_stack([latitude, longitude, 2 + latitude / 100 + longitude % 360 / 1000])
    np.savetxt("p834_mf_coeff_v1.txt", table)
    import_maps("p834_mf_coeff_v1.txt")
    sites = {"latitude": [11, 11, 11, 90, -90], "longitude": [21, -21, 0, 21, 21]}
    found = 1000 * equation("P.834-9:28d").raw(**sites, day_of_year=1)
    assert found == approx([2.131, 2.449, 2.29, 2.896, 1.146])

    table[0, :2] = table[1, :2]
    np.savetxt("p834_mf_coeff_v1.txt", table)
    with pytest.raises(InputError, match="each node once"):
        import_maps("p834_mf_coeff_v1.txt")
