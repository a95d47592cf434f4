import math
import sys
from pathlib import Path

import pytest

THEIRS = Path(__file__).parent / "theirs"


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """No search runs out of time, however slow the machine."""
    monkeypatch.setattr("itu_ref.validate.diagnosis.diagnose.SECONDS", math.inf)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder. What is imported from it is forgotten afterwards."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    known = set(sys.modules)
    yield tmp_path
    for name in set(sys.modules) - known:
        if str(getattr(sys.modules[name], "__file__", "")).startswith(str(tmp_path)):
            del sys.modules[name]


@pytest.fixture
def theirs(folder):
    """Copy a correct implementation from theirs/ into the working folder, with pieces of its text replaced."""

    def copy(name, *changes, more=""):
        text = (THEIRS / name).read_text()
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (folder / name).write_text(text + more)
        return folder / name

    return copy


@pytest.fixture
def paste():
    """Put a departure's fix into their file, as the report tells them to."""

    def into_file(departure):
        file, fix = Path(departure.fix.file), departure.fix
        lines = file.read_text().splitlines()
        lines[fix.line - 1 : fix.last_line] = fix.text.splitlines()
        file.write_text("\n".join(lines) + "\n")

    return into_file
