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


def _stub(method: Method) -> str:
    parameters = (
        f"{name}:\0{_TYPES.get(name, 'Any')}" + f" = {p.default!r}" * (p.default is not inspect.Parameter.empty)
        for name, p in inspect.signature(method).parameters.items()
    )
    listed = ", ".join(p.replace(" ", "\0") for p in ["*", *parameters])
    head = textwrap.fill(f"def {method.name}({listed})\0->\0Any:", 120, subsequent_indent=" " * 8)
    summary = textwrap.fill(f"{method.title} ({method.citation()}), in {method.output.meaning.unit_text}.", 110)
    return "\n".join(["@typed", head.replace("\0", " "), textwrap.indent(f'"""{summary}"""', "    ")])


def stubs() -> dict[Path, str]:
    return {
        Path(str(import_module(f"..{text.module}", __package__).__file__)).with_suffix(".pyi"): "\n".join(
            [_HEAD, *map(_stub, text.methods), ""]
        )
        for text in catalog.recommendations()
    }


if __name__ == "__main__":
    for path, content in stubs().items():
        path.write_text(content, "utf-8")
