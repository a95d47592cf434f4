"""What holds the package in shape: the texts' numbers, the direction of imports, and the public surface."""

import ast
import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest

import itu_ref
from itu_ref import catalog
from itu_ref.cli import commands
from itu_ref.render.stubs import stubs

PACKAGE = Path(itu_ref.__file__).parent


def numbers(last, lettered=""):
    split = lettered.split()
    whole = {str(n) for n in range(1, last + 1)} - {n.rstrip("abcd") for n in split if n != "38a"}
    return whole | set(split)


@pytest.mark.parametrize(("text", "expected", "tables"), [
    ("P.1621-0", numbers(22, "8a 8b 14a 14b"), 1), ("P.1621-2", numbers(22, "8a 8b 14a 14b"), 0),
    ("P.1622-0", numbers(16, "1a 1b 1c 1d 4a 4b 4c 11a 11b"), 4), ("P.834-4", numbers(23), 2),
    ("P.618-11", numbers(67, "10a 10b 18a 18b 38a 53a 53b 53c"), 3), ("P.618-14", numbers(79), 0),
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
    known = [record.id for record in (*catalog.tables(), *itu_ref.equations())]
    assert all(f"{text}:table{n}" in known for n in range(1, tables + 1))


def test_ids_are_unique():
    ids = [record.id for record in (*itu_ref.methods(), *itu_ref.equations(), *catalog.tables())]
    assert len(ids) == len(set(ids))


# A part may import those on earlier lines, and those on its own.
LAYERS = [
    "core",
    "maps radio",
    "recommendation",
    "catalog",
    "files",
    "audit validate workbook",
    "render",
    "cli __main__",
]


def layer(part):
    name = "recommendation" if part[1:].isdigit() else part
    return next(index for index, names in enumerate(LAYERS) if name in names.split())


def imported_parts(path):
    package = ("itu_ref", *path.relative_to(PACKAGE).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*package[: len(package) - node.level + 1], *(node.module or "").split(".")]
            yield from [base[1]] if base[1] else (a.name for a in node.names if a.name != "__version__")


def test_imports_point_one_way():
    files = [path for path in PACKAGE.rglob("*.py") if path != PACKAGE / "__init__.py"]
    assert len(files) > 50
    for path in files:
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for part in imported_parts(path):
            assert layer(part) <= layer(own), f"{path} imports {part}"
            if own in ("audit", "validate", "render", "files"):
                assert not part[1:].isdigit(), f"{path} names a Recommendation"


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
    for name in ("itu_ref", "itu_ref.audit", "itu_ref.files", "itu_ref.render", "itu_ref.validate", "itu_ref.workbook"):
        module = import_module(name)
        for export in module.__all__:
            yield f"{name} exports {export}"
            if inspect.isfunction(value := getattr(module, export)):
                yield from (f"{name}.{export} takes {p}" for p in inspect.signature(value).parameters)
            yield from (f"{name}.{export} has {field}" for field in getattr(value, "__dataclass_fields__", ()))
    for name, command in commands.commands.items():
        yield from (f"itu-ref {name} takes {flag}" for p in command.params for flag in p.opts if flag.startswith("-"))
    yield from (f"{e.recommendation.name} has {e.id}" for e in itu_ref.equations())


def test_nothing_that_was_released_has_gone():
    released = json.loads(Path(__file__).with_name("released.json").read_text("utf-8"))
    promised = {f"{subject} {rest}" for subject, lines in released.items() for rest in lines}
    assert len(promised) > 1000 and promised - set(surface()) == set()
