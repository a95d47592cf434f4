import os
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import Phase, settings

from itu_ref.cli import main

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None, phases=[Phase.generate])
settings.load_profile("repeatable")


@pytest.fixture(scope="session")
def workbook():
    if not (path := os.environ.get("ITU_REF_WORKBOOK")):
        pytest.skip("set ITU_REF_WORKBOOK to ITU's validation workbook, Rev 8.3.0")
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
            assert not out and err.startswith("error: ") and all(line[:6] == "  row " for line in err.splitlines()[1:])
        return SimpleNamespace(out=out, err=err)

    return run
