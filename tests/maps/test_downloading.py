"""`maps download`, against a server that each test starts on the loopback address. No test calls ITU's site."""

import io
import sys
import threading
import zipfile
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer
from socket import socket
from typing import NamedTuple

import pytest
from pytest import approx

from itu_ref import InputError, p840
from itu_ref.maps import download_maps, fetching, parts, published, store

CLOUD = "R-REC-P.840Part01-0-202308-I!!ZIP-E.zip"
COEFFICIENTS = "R11010000020001TXTM.txt"
SITE = {"latitude": 10.1, "longitude": 20.1}
SMALL = (3, 4)


class Reply(NamedTuple):
    body: bytes
    status: int = 200
    sent: int | None = None  # bytes, before the connection is closed
    tells_length: bool = True


@cache
def zipped(file, value, shape=SMALL):
    """An archive with one map, which has the same value everywhere."""
    rows, columns = shape
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(file, (f"{value} " * columns + "\n") * rows)
    return buffer.getvalue()


def curves(rows):
    return "".join(f"{row + 1} 1 2 3 4\n" for row in range(rows)).encode()


class Handler(BaseHTTPRequestHandler):
    def do_HEAD(self):
        reply = self.server.replies.get(self.path.removeprefix("/itu/"), Reply(b"", 404))
        self.send_response(reply.status)
        if reply.tells_length:
            self.send_header("Content-Length", len(reply.body))
        self.end_headers()
        return reply

    def do_GET(self):
        self.server.asked.append(self.path.removeprefix("/itu/"))
        reply = self.do_HEAD()
        self.wfile.write(reply.body[: reply.sent])

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty data folder, for which a map has only a few numbers, so that the tests are quick."""
    monkeypatch.setenv("ITU_REF_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for stem, kind in published.KINDS.items():
        if kind.shape == published.MAP_SHAPE and stem != "L_2":
            monkeypatch.setitem(published.KINDS, stem, kind._replace(shape=SMALL))
    return tmp_path / "data"


@pytest.fixture
def server():
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url, server.asked = f"http://127.0.0.1:{server.server_port}/itu", []
        server.replies = {
            COEFFICIENTS: Reply(curves(700)),
            "R11010000020002TXTM.txt": Reply(curves(699)),
            "R-REC-P.2145Part01-0-202208-I!!ZIP-E.zip": Reply(zipped("T_mean.TXT", 280)),
            "R-REC-P.2145Part14-0-202208-I!!ZIP-E.zip": Reply(zipped("kV.TXT", 3)),
            CLOUD: Reply(zipped("L_1.TXT", 1)),
            "R-REC-P.840Part14-0-202308-I!!ZIP-E.zip": Reply(zipped("PL.TXT", 60)),
        }
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server
        server.shutdown()
        thread.join()


def failure(server):
    with pytest.raises(InputError) as error:
        download_maps(source=server.url)
    return str(error.value)


def test_it_says_whose_and_how_large_and_then_fetches_once(server, cli):
    server.replies[CLOUD] = Reply(zipped("L_2.TXT", 2, published.MAP_SHAPE))
    out = cli("maps", "download", "--from", server.url).out
    assert out.index("ITU's") < out.index("P.676-13 Part 1: 9 kB") < out.index("to download") < out.index("Fetching")
    assert sorted(server.asked) == sorted(server.replies) and "Imported P.840 Part01: 1 of 23 files" in out
    assert p840.liquid_water.raw(**SITE, p=2) == approx(2)

    server.asked.clear()
    assert "Already here" in cli("maps", "download", "--from", server.url).out and not server.asked
    cli("maps", "download", "--from", server.url, "--again")
    assert len(server.asked) == 6


def test_a_dry_run_fetches_nothing(server, cli, folder):
    out = cli("maps", "download", "--from", server.url, "--months", "--dry-run").out
    assert "P.840 Part13: size not told" in out and "That is at least" in out
    assert not server.asked and not folder.exists()


def test_months_come_on_request_and_a_superseded_name_is_tried(server, cli):
    server.replies["R-REC-P.2145Part04-0-202208-S!!ZIP-E.zip"] = Reply(zipped("T_mean.TXT", 270))
    server.replies["R-REC-P.840Part04-0-202308-I!!ZIP-E.zip"] = Reply(zipped("L_1.TXT", 3), tells_length=False)
    cli("maps", "download", "--from", f"{server.url}/", "--month", 3)
    assert store.open_map("T_mean", "month03")[0, 0] == 270 and store.open_map("T_mean")[0, 0] == 280
    assert store.open_map("L_1", "month03")[0, 0] == 3


def flipped(content):
    return content[:40] + bytes([content[40] ^ 0xFF]) + content[41:]


GOOD = zipped("L_1.TXT", 1)
PAGE = b"\r\n<!DOCTYPE html><html>Sign in</html>"


@pytest.mark.parametrize(("file", "reply", "cause"), [
    (CLOUD, Reply(GOOD, sent=60), "cut short"),
    (CLOUD, Reply(GOOD, sent=60, tells_length=False), "not a readable zip"),
    (CLOUD, Reply(flipped(GOOD)), "is not ITU's map L_1"),
    (CLOUD, Reply(PAGE), "a web page in place of"),
    (CLOUD, Reply(b'{"error": 1}'), "is not a zip"),
    (CLOUD, Reply(b""), "empty file"),
    (CLOUD, Reply(zipped("L_1.TXT", 288)), "holds 288"),
    (CLOUD, Reply(zipped("read me.txt", 1)), "holds none of the files"),
    (CLOUD, Reply(zipped("PL.TXT", 60)), "other maps than its name says"),
    (CLOUD, Reply(PAGE, 404), "202308-S!!ZIP-E.zip"),
    (CLOUD, Reply(PAGE, 503), "status 503"),
    (COEFFICIENTS, Reply(PAGE), "a web page in place of"),
    (COEFFICIENTS, Reply(curves(350), tells_length=False), "350 × 5"),
], ids=lambda value: value if isinstance(value, str) else "")  # fmt: skip
def test_a_bad_reply_costs_only_its_own_part(server, folder, file, reply, cause):
    good, server.replies[file] = server.replies[file], reply
    message = failure(server)
    page = "https://www.itu.int/rec/R-REC-P.840/en" if file == CLOUD else "https://www.itu.int/oth/R1101000002/en"
    assert cause in message and page in message and "1 of 6" in message
    assert len(store.read_index()) == 5 and not any(path.is_dir() for path in folder.iterdir())

    server.replies[file] = good
    server.asked.clear()
    assert len(download_maps(source=server.url).already_here) == 5 and server.asked == [file]


def test_a_reply_without_end_is_stopped(server, monkeypatch):
    monkeypatch.setattr(fetching, "MAX_BYTES", 5000)
    assert "sent over" in failure(server)


def test_an_interruption_keeps_what_has_finished(server, folder):
    def interrupt(task, done):
        if task == "Fetching P.840 Part01" and done > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        download_maps(source=server.url, progress=interrupt)
    assert len(store.read_index()) == 3 and not any(path.is_dir() for path in folder.iterdir())


@pytest.mark.parametrize("is_listening", [False, True])
def test_a_server_that_refuses_or_is_silent(monkeypatch, is_listening):
    monkeypatch.setattr(fetching, "TIMEOUT", 0.05)
    with socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if is_listening:
            ours.listen()
        with pytest.raises(InputError, match="127.0.0.1 gave no answer.*6 of 6.*R-REC-P.2145/en"):
            download_maps(source=f"http://127.0.0.1:{ours.getsockname()[1]}")


def test_bad_requests_are_refused_before_anything_is_fetched(server, cli, monkeypatch):
    for source in ("", "my-folder", f"{server.url}?page=1"):
        assert "no address of a web folder" in cli("maps", "download", "--from", source, status=2).err
    with pytest.raises(InputError, match="from 1 to 12"):
        download_maps(source=server.url, months=[13])
    monkeypatch.setitem(sys.modules, "requests", None)
    error = cli("maps", "download", "--from", server.url, status=2).err
    assert "[download]" in error and "R-REC-P.840/en" in error and not server.asked


def test_the_addresses_are_those_that_other_programs_use():
    """Witness: the download scripts of crc-covlib and of ItuRPropagation.jl. This compares text, and calls no one."""
    addresses = [download.folder + download.files[0] for download in parts.ANNUAL]
    assert "https://www.itu.int/dms_pub/itu-r/oth/11/01/R11010000020002TXTM.txt" in addresses
    assert "https://www.itu.int/dms_pubrec/itu-r/rec/p/R-REC-P.2145Part14-0-202208-I!!ZIP-E.zip" in addresses
