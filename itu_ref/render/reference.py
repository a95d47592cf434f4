"""The page of the Python interface, from its own signatures and docstrings."""

import inspect
import re
import textwrap
from importlib import import_module

from ..core.runtime.procedure import Procedure
from .formats.document import Heading, Listing, Page, anchor

_MODULES = (
    "",
    ".link",
    ".validate",
    ".audit",
    ".drafts",
    ".export",
    ".files",
    ".maps",
    ".render",
    ".score",
    ".workbook",
)
_FUNCTION = re.compile(r"<function \w+ at \w+>")  # as a default, it would show an address that changes with each run
_FACES = ("_raw", "_golden", "_steps", "gradient", "symbolic", "compiled", "table")


def _add(page: Page, name: str, item: object) -> None:
    """Its heading, its signature without types, and its docstring."""
    page.add(Heading(3, name, anchor(name)))
    if inspect.isfunction(item):
        parameters = (p.replace(annotation=p.empty) for p in inspect.signature(item).parameters.values())
        signature = str(inspect.Signature([p for p in parameters if p.name != "self"]))
        page.add(Listing(name + _FUNCTION.sub("...", signature)))
    for paragraph in inspect.cleandoc(item.__doc__ or "").split("\n\n"):
        if paragraph.startswith(f"{getattr(item, '__name__', '')}("):
            continue  # a dataclass without a docstring has its own signature for one
        if paragraph.startswith(("    ", ">>>")):
            page.add(Listing(textwrap.dedent(paragraph)))
        elif paragraph:
            page.say(" ".join(paragraph.split()).replace("`", ""))


def reference_page() -> Page:
    page = Page("api", "Python reference")
    page.say("Each method is described on its topic's page. Call it with units, or in one of these ways.")
    page.add(Heading(2, "Every method and equation"))
    for face in _FACES:
        _add(page, f"method.{face.lstrip('_')}", getattr(Procedure, face))
    package = __package__.partition(".")[0]
    for module in (import_module(package + name) for name in _MODULES):
        page.add(Heading(2, module.__name__))
        for name in module.__all__:
            item = getattr(module, name)
            if callable(item) and getattr(item, "__module__", "").startswith(package):
                _add(page, f"{module.__name__}.{name}", item)
    return page
