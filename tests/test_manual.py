"""The examples of the README and the manual run, and print what they show."""

import doctest
import re
import shlex
import shutil
import sys
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MANUAL = sorted((ROOT / "docs").glob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *MANUAL]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@every_page
@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # a peer's own
def test_examples(page, cli, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    shutil.copytree(ROOT / "examples", "examples")
    text = page.read_text("utf-8")
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    failures = []
    assert not doctest.DocTestRunner().run(examples, out=failures.append).failed, "".join(failures)
    for block in re.findall(r"```console\n(.*?)```", text, re.S):
        for command, shown in re.findall(r"^\$ itu-ref (.*)\n((?:[^$].*\n)*)", block, re.M):
            assert not command.startswith("maps download"), "tests call no site: show this in an sh block"
            fails = "does not conform" in shown or "itur_adapter" in command
            out = cli(*shlex.split(command), status=1 if fails else 0).out
            assert doctest.OutputChecker().check_output(f"{shown.strip()}...", out, doctest.ELLIPSIS), out


@pytest.mark.parametrize("module", ["itu_ref.catalog", "itu_ref.export.api"])
def test_examples_in_docstrings(module):
    result = doctest.testmod(import_module(module))
    assert result.attempted and not result.failed


@every_page
def test_links_lead_somewhere(page):
    for target in re.findall(r'(?:\]\(|src=")([^)"#]+)', page.read_text("utf-8")):
        assert (page.parent / target).exists(), target


def test_the_readme_lists_every_page():
    assert all(f"docs/{page.name}" in PAGES[0].read_text("utf-8") for page in MANUAL)
