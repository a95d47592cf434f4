"""Type stubs, through which an editor shows each method's real arguments. Run this module to refresh them."""

import inspect
import textwrap
from importlib import import_module
from pathlib import Path

from .. import catalog
from ..core.runtime.procedure import Method

_HEAD = """\
# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...
"""
_TYPES = {"edition": "int | None", "reading": "str", "out_of_range": "str"}
_NO_BREAK = "\0"  # stands for a space at which a long signature must not be wrapped


def _parameter(parameter: inspect.Parameter) -> str:
    text = f"{parameter.name}: {_TYPES.get(parameter.name, 'Any')}"
    if parameter.default is not parameter.empty:
        text += f" = {parameter.default!r}"
    return text.replace(" ", _NO_BREAK)


def _stub(method: Method) -> str:
    parameters = ", ".join(["*", *map(_parameter, inspect.signature(method).parameters.values())])
    signature = f"def {method.name}({parameters}){_NO_BREAK}->{_NO_BREAK}Any:"
    head = textwrap.fill(signature, 120, subsequent_indent=" " * 8).replace(_NO_BREAK, " ")
    summary = textwrap.fill(f"{method.title} ({method.citation()}), in {method.output.meaning.unit_text}.", 110)
    return "\n".join(["@typed", head, textwrap.indent(f'"""{summary}"""', "    ")])


def stubs() -> dict[Path, str]:
    """Each Recommendation's stub file, and what it should hold."""
    found = {}
    for text in catalog.recommendations():
        package = import_module(f"..{text.module}", __package__)
        found[Path(str(package.__file__)).with_suffix(".pyi")] = "\n".join([_HEAD, *map(_stub, text.methods), ""])
    return found


if __name__ == "__main__":
    for path, content in stubs().items():
        path.write_text(content, "utf-8")
