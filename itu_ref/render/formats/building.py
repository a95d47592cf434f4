"""Run Sphinx on sources in memory. This is also the extension that it loads."""

import io
import re
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ... import __version__
from ...core.errors import RecordError, require
from . import html, markdown
from .document import Block

_SETTINGS = {
    "project": "itu-ref", "release": __version__, "extensions": ["myst_parser", __name__],
    "myst_all_links_external": True, "highlight_language": "text", "smartquotes": False,
    "suppress_warnings": ["misc.highlighting_failure"],
}  # fmt: skip


def _link_within_the_book(app: Any, tree: Any, name: str) -> None:
    from docutils.nodes import reference

    if app.builder.name != "latex":
        return
    for link in tree.findall(reference):
        page, mark, anchor = link.get("refuri", "").partition("#")
        if page.endswith(".md"):  # Sphinx marks a place within the document by a leading %
            link["refuri"] = f"%{page.removesuffix('.md').replace('README', 'index')}{mark}{anchor}"


def setup(app: Any) -> dict[str, Any]:
    """In HTML, mathematics is MathML, which needs no script and no network."""
    from docutils.nodes import SkipNode

    def visitor(display: str) -> Any:
        def visit(translator: Any, node: Any) -> None:
            tag = "div" if display == "block" else "span"
            translator.body.append(f'<{tag} class="formula">{html.mathml(node.astext(), display)}</{tag}>')
            raise SkipNode

        return visit, None

    app.add_html_math_renderer("mathml", visitor("inline"), visitor("block"))
    app.connect("doctree-resolved", _link_within_the_book)
    return {"parallel_read_safe": True}


def as_myst(block: Block) -> str:
    """Markdown, with inline mathematics as MyST writes it."""
    return re.sub(r"\$`(.*?)`\$", r"{math}`\1`", markdown.block_text(block))


def built(sources: Mapping[str, bytes], builder: str, settings: Mapping[str, object]) -> dict[str, bytes]:
    """The files that Sphinx's `builder`, "html" or "latex", makes of these. Both go by their relative paths."""
    sphinx = require("sphinx.application", "docs")
    require("myst_parser", "docs")
    with tempfile.TemporaryDirectory() as name:
        source, target, log = Path(name, "source"), Path(name, "built"), io.StringIO()
        for file, content in sources.items():
            (source / file).parent.mkdir(parents=True, exist_ok=True)
            (source / file).write_bytes(content)
        with require("sphinx.util.docutils", "docs").docutils_namespace():
            app = sphinx.Sphinx(
                source, None, target, Path(name, "cache"), builder, {**_SETTINGS, **settings}, None, log
            )
            app.build()
        if app.statuscode:
            raise RecordError(f"Sphinx could not build the pages: {log.getvalue()[-500:]}")
        paths = sorted(path for path in target.rglob("*") if path.is_file())
        return {path.relative_to(target).as_posix(): path.read_bytes() for path in paths}
