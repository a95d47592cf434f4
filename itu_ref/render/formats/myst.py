"""The HTML site: the pages as MyST, built by Sphinx with the manual."""

import re
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

from ... import catalog
from ...core.notation.symbols import Meaning
from ...export import export
from .building import as_myst, built
from .document import Block, Calculator, Formula, Heading, Page, anchor

_PACKAGE = Path(__file__).parents[2]
_FIRST_OF_MANUAL = "manual-getting-started"
_SETTINGS = {
    "html_theme": "furo", "html_math_renderer": "mathml", "html_static_path": ["static"],
    "html_css_files": ["site.css"], "html_js_files": ["calculator.js"], "html_copy_source": False,
    "html_show_copyright": False, "html_use_index": False, "myst_heading_anchors": 3,
}  # fmt: skip


def _field(meaning: Meaning, value: float | str) -> str:
    """A box for a number, or a list of choices. Exported code takes a choice by its index."""
    options = []
    for index, choice in enumerate(meaning.choices):
        selected = " selected" if choice == value else ""
        options.append(f"<option value={index}{selected}>{choice}</option>")
    if options:
        control = f"<select>{''.join(options)}</select>"
    else:
        control = f'<input type="number" step="any" value="{value:g}">'
    return f"<label>{escape(meaning.heading)}{control}</label>"


def _calculator(block: Calculator) -> str:
    """A form with the method's own JavaScript export, which calculator.js runs as the reader types."""
    method = catalog.lookup(block.method)
    fields = [_field(method.inputs[name].meaning, value) for name, value in block.case.items()]
    source = export(method, "javascript", arguments=list(block.case), name="method")
    load = f"() => {{\n{source}return [method, method_in_range];}}"
    script = f"(window.calculators ??= []).push([document.currentScript.parentNode, {load}])"
    unit = escape(method.output.meaning.show("").strip())
    form = f'<form class="calculator" data-unit="{unit}">{"".join(fields)}<output></output>'
    return f"```{{raw}} html\n{form}<script>{script}</script></form>\n```"


def _block(block: Block) -> str:
    if isinstance(block, Calculator):
        return _calculator(block)
    if isinstance(block, Formula):
        return f"```{{math}}\n{block.tex}\n```"
    if isinstance(block, Heading):
        heading = as_myst(block._replace(anchor=""))
        return f'{heading}\n\n<a id="{block.anchor}"></a>' if block.anchor else heading
    return _for_the_site(as_myst(block))


def _for_the_site(text: str) -> str:
    """Links lead to the built pages. Those to files of the repository become plain text."""
    text = re.sub(
        r"\]\((?:\.\./derivations/)?([\w-]+)\.md", lambda m: f"]({m[1].replace('README', 'index')}.html", text
    )
    return re.sub(r"\[([^\]]*)\]\(\.\./[^)]*\)", r"\1", text)


def _manual() -> dict[str, bytes]:
    """The manual's files, named apart from the generated pages. A wheel has them inside the package."""
    folder = next(path for path in (_PACKAGE / "manual", _PACKAGE.parent / "docs") if path.is_dir())
    files = {path.name: path.read_bytes() for path in sorted(folder.glob("*.png"))}
    for path in sorted(folder.glob("*.md")):
        text = re.sub(r"\]\(([\w-]+\.md)", r"](manual-\1", path.read_text("utf-8"))
        files[f"manual-{path.name}"] = _for_the_site(text).encode()
    return files


def _contents(pages: Sequence[Page], manual: Sequence[str]) -> str:
    """The sidebar: the manual, and then the pages of each Recommendation, whose titles begin with its name."""
    groups: dict[str, list[str]] = {"Manual": sorted(manual, key=lambda name: name != _FIRST_OF_MANUAL)}
    for page in pages[1:]:
        text, colon, title = page.title.partition(": ")
        groups.setdefault(text if colon else "Audit and indexes", []).append(f"{title or text} <{page.name}>")
    trees = (
        f"```{{toctree}}\n:hidden:\n:caption: {name}\n\n" + "\n".join(rows) + "\n```" for name, rows in groups.items()
    )
    return "\n\n" + "\n\n".join(trees)


def site(pages: Sequence[Page], images: Mapping[str, bytes]) -> dict[str, bytes]:
    """The built files, with the first page first."""
    manual = _manual()
    texts = {page.name: "\n\n".join(map(_block, [Heading(1, page.title), *page.blocks])) for page in pages}
    texts["index"] += _contents(pages, [name[:-3] for name in manual if name.endswith(".md")])
    sources = {f"{anchor(name)}.md": text.encode() for name, text in texts.items()} | manual | dict(images)
    sources |= {f"static/{name}": Path(__file__).with_name(name).read_bytes() for name in ("site.css", "calculator.js")}
    files = built(sources, "html", _SETTINGS)
    return {"index.html": files["index.html"], **files}
