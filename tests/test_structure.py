"""What holds the package in shape: the texts' numbers, and the public surface."""

import inspect
import json
import pickle
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import itu_ref
from itu_ref import catalog
from itu_ref.cli import commands
from itu_ref.drafts import laid_over, read_draft
from itu_ref.render.stubs import stubs

PUBLIC = ("audit", "drafts", "export", "files", "link", "maps", "render", "score", "validate", "workbook")
STORED = Path(__file__).with_name("stored")


def numbers(last, split="", beside=""):
    """From 1 to `last`. Those in `split` stand in place of their plain number, and those in `beside` next to it."""
    plain = {str(n) for n in range(1, last + 1)} - {n.rstrip("abcd") for n in split.split()}
    return plain | set(split.split()) | set(beside.split())


@pytest.mark.parametrize(("text", "expected", "tables"), [
    ("P.1621-0", numbers(22, "8a 8b 14a 14b"), 1), ("P.1621-2", numbers(22, "8a 8b 14a 14b"), 0),
    ("P.1622-0", numbers(16, "1a 1b 1c 1d 4a 4b 4c 11a 11b"), 4), ("P.834-4", numbers(23), 2),
    ("P.618-8", numbers(58, "10a 10b"), 3), ("P.618-11", numbers(67, "10a 10b 18a 18b 53a 53b 53c", "38a"), 3),
    ("P.618-13", numbers(73, "16a 16b 24a 24b 58a 58b 58c", "43a"), 3), ("P.618-14", numbers(79), 3),
    ("P.840-8", numbers(15, "15a 15b"), 0),
])  # fmt: skip
def test_every_numbered_equation_and_table_has_a_record(text, expected, tables):
    edition = int(text.partition("-")[2])
    found = [
        n
        for e in catalog.recommendation(text).equations
        for n in e.numbers.get(edition, ())
        if n[0].isdigit() and "_" not in n
    ]
    assert sorted(found) == sorted(expected)
    assert all(itu_ref.equation(f"{text}:{number}") for number in expected)
    known = [*catalog.tables_of(catalog.recommendation(text)), *(equation.id for equation in itu_ref.equations())]
    assert all(f"{text}:table{n}" in known for n in range(1, tables + 1))


def ids_of(equation):
    """Its ids in its own edition. A name of ours stays as a second id once we learn the text's number."""
    edition = equation.edition
    return [f"{equation.recommendation.name}-{edition}:{number}" for number in equation.numbers[edition]]


def test_ids_are_unique():
    ids = [record.id for record in (*itu_ref.methods(), *catalog.tables())]
    ids += [name for equation in itu_ref.equations() for name in ids_of(equation)]
    assert len(ids) == len(set(ids))


def test_each_module_exports_exactly_its_methods():
    for text in catalog.recommendations():
        module = import_module(f"itu_ref.{text.module}")
        assert {name: getattr(module, name) for name in module.__all__} == {m.name: m for m in text.methods}


def test_the_stubs_are_current():
    for path, content in stubs().items():
        assert path.read_text("utf-8") == content, "run: python -m itu_ref.render.stubs"


def surface():
    """One line for each thing that users' programs may rely on."""
    for method in itu_ref.methods():
        yield f"{method.id} edition {method.edition} gives {method.output.meaning.unit_text}"
        yield from (f"{method.id} takes {v.meaning.heading} = {v.meaning.default}" for v in method.arguments)
    for name in ("itu_ref", *(f"itu_ref.{part}" for part in PUBLIC)):
        module = import_module(name)
        for export in module.__all__:
            yield f"{name} exports {export}"
            if inspect.isfunction(value := getattr(module, export)):
                yield from (f"{name}.{export} takes {p}" for p in inspect.signature(value).parameters)
            fields = getattr(value, "__dataclass_fields__", ())
            yield from (f"{name}.{export} has {field}" for field in fields if not field.startswith("_"))
    for face in ("raw", "golden", "steps", "gradient", "symbolic", "compiled", "table"):
        if hasattr(itu_ref.p618.rain_attenuation, face):
            yield f"a method has {face}"
    below = {f"maps {name}": command for name, command in commands.commands["maps"].commands.items()}
    for name, command in (commands.commands | below).items():
        yield from (f"itu-ref {name} takes {flag}" for p in command.params for flag in p.opts if flag.startswith("-"))
    for equation in itu_ref.equations():
        yield from (f"{equation.recommendation.name} has {name}" for name in ids_of(equation))


def test_nothing_that_was_released_has_gone():
    released = json.loads(Path(__file__).with_name("released.json").read_text("utf-8"))
    promised = {f"{subject} {rest}" for subject, lines in released.items() for rest in lines}
    assert len(promised) > 1000 and promised - set(surface()) == set()


def test_the_citation_has_the_version():
    assert f"version: {itu_ref.__version__}\n" in Path(__file__).parents[1].joinpath("CITATION.cff").read_text()


def test_a_draft_of_format_version_1_still_opens():
    with laid_over(read_draft(STORED / "draft1.toml")):
        assert itu_ref.equation("P.618-14:39").raw(elevation=30) == pytest.approx(1 + 0.9 * 0.01 * 30)
        assert itu_ref.equation("P.618-14:40").raw(baseline_angle=10) == pytest.approx(1 + 0.004 * 10)


def test_imported_maps_of_format_version_1_still_open(monkeypatch):
    """The folder holds made-up coefficients: a is f/10, and b, c and d are 0.01, 0.002 and 0."""
    monkeypatch.setenv("ITU_REF_DATA", str(STORED / "maps1"))
    surface = {"exceeded_temperature": 300, "exceeded_pressure": 1000, "exceeded_vapour_density": 7}
    height = itu_ref.equation("P.676-13:34").raw(frequency=20, **surface)
    assert height == pytest.approx(2 + 0.01 * 300 + 0.002 * 1000)


def test_pickles_of_release_0_1_open():
    found = pickle.loads(Path(__file__).with_name("released.pickle").read_bytes())
    assert found["method"] is itu_ref.p618.rain_attenuation and found["equation"].id == "P.618-11:35"
    assert found["face"](frequency=20, rain_rate=25, elevation=30) == pytest.approx(found["steps"].result.m)
    assert found["quantity"] == itu_ref.Q_(3, "dB") and found["table"].cells("p")[0] == "1"
    assert found["symbol"].meaning.argument == "frequency" and found["expression"].free_symbols


def test_reports_pickled_by_release_0_2_open():
    validation = pickle.loads((STORED / "validate-report-0.2.pickle").read_bytes())
    assert "The constant 360.31 is 306.31" in validation.explanations[0].text
    assert "77 failed" in str(validation) and validation.as_dict()["departures"] == []
    link = pickle.loads((STORED / "link-report-0.2.pickle").read_bytes())
    assert link.as_dict()["availability"] == 99 and link.margin == link.total and str(link)


def test_a_call_loads_only_the_recommendations_that_it_needs():
    program = "import sys, itu_ref; itu_ref.lookup('p1621.wind_speed'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert set(re.findall(r"itu_ref\.(p\d+)", loaded)) == {"p1621"}
