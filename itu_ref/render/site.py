"""Build the derivation docs: a page for each topic, and the pages that span them."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from .. import catalog
from ..audit import audit, physics
from ..core import claims
from ..core.errors import InputError, RecordError, require, shorten
from ..core.recommendation import Recommendation
from ..core.records import Topic
from ..drafts.overlay import in_force
from . import overviews, plots
from .formats import book, markdown, myst
from .formats.document import Image, Page, Paragraph
from .links import page_name
from .publishing import MANIFEST, publish, refuse_foreign
from .reference import reference_page
from .topics import topic_page

__all__ = ["FORMATS", "MANIFEST", "build_pages", "publish", "write_docs"]

FORMATS = ("markdown", "html", "latex")
_OVERVIEWS = ("audit", "errata", "constants", "editions", "equations", "api")
# The audit's keys for a record that cannot be evaluated, and for a check that cannot run.
_UNUSABLE = ("record-", "broken-")

Progress = Callable[[int, int], None]


def _figures(text: Recommendation, images: dict[str, bytes]) -> dict[Topic, list[Image]]:
    """Draw a Recommendation's plots, and the errors of its fits, into `images`. Return them by topic."""
    found: dict[Topic, list[Image]] = {section.topic: [] for section in text.sections}

    def add(item: claims.Plot | claims.Fit, topic: Topic, image: bytes) -> None:
        path = f"figures/{text.module}-{item.key}.png"
        images[path] = image
        found[topic].append(Image(path, item.title))

    claimed = claims.claims_of(text)
    for plot in claimed.plots:
        add(plot, plot.procedure.section, plots.declared(plot))
    for check in claimed.checks:
        if isinstance(check, claims.Fit):
            add(check, check.place.section, plots.fit_error(check))
    return found


def _check_derivations(texts: Sequence[Recommendation]) -> None:
    for text in texts:
        for derivation in physics.derivations(text):
            for fault in physics.verdict(derivation).faults:
                raise RecordError(f"{derivation.id} does not hold: {fault.why}.")


def build_pages(progress: Progress | None = None, names: Sequence[str] = ()) -> tuple[list[Page], dict[str, bytes]]:
    """The pages and their figures, for these Recommendations or all. A derivation that does not hold stops it."""
    texts = [catalog.recommendation(name) for name in names] or catalog.recommendations()
    if not in_force():  # under a draft, a step that no longer follows is shown as such
        _check_derivations(texts)
    report = audit(*names, progress=progress)
    if unusable := [finding for finding in report.findings if finding.id.partition("/")[2].startswith(_UNUSABLE)]:
        raise RecordError(" ".join(f"{finding.id}: {finding.evidence}" for finding in unusable))
    topics: list[Page] = []
    images: dict[str, bytes] = {}
    for text in texts:
        figures = _figures(text, images)
        topics += [topic_page(section, figures[section.topic], report.findings, images) for section in text.sections]
    others = [
        overviews.audit_page(report, texts, images),
        overviews.errata_page(report, texts),
        overviews.constants_page(report),
        overviews.editions_page(report, texts),
        overviews.index_page(texts),
        reference_page(),
    ]
    pages = [overviews.contents(texts, others), *topics, *others]
    if draft := in_force():
        for page in pages:
            page.blocks.insert(0, Paragraph(f"These pages have the draft {draft} laid over the published text."))
    return pages, images


def _pages_to_come(kind: str) -> list[str]:
    """Most of the files that a build will write, so that a foreign one is refused before the wait."""
    if kind == "latex":
        return [book.MAIN]
    names = [page_name(section.topic) for text in catalog.recommendations() for section in text.sections]
    if kind == "markdown":
        return [f"{name}.md" for name in ("README", *names, *_OVERVIEWS)]
    return [f"{name}.html" for name in ("index", *names, *_OVERVIEWS)]


def _files(kind: str, pages: list[Page], images: dict[str, bytes]) -> dict[str, bytes]:
    """With the one to open first."""
    if kind == "html":
        return myst.site(pages, images)
    if kind == "latex":
        return book.book(pages, images)
    return {name: text.encode() for name, text in markdown.files(pages).items()} | images


def write_docs(folder: str | os.PathLike[str], format: str = "markdown", *, progress: Progress | None = None) -> Path:
    """Write the derivation docs into `folder`, and return the file to open first.

    `format` is "markdown", "html" or "latex". `progress` is told the steps done and their total. A file in the folder
    that an earlier run did not write is never replaced.

        first_page = write_docs("site", "html")
    """
    if format not in FORMATS:
        raise InputError(f"format = {shorten(format)}: it must be one of {', '.join(FORMATS)}.")
    if os.path.lexists(folder) and not Path(folder).is_dir():
        raise InputError(f"{folder} is not a folder.")
    require("matplotlib", "docs")
    if format != "markdown":
        for module in ("latex2mathml", "sphinx", "myst_parser", "furo"):
            require(module, "docs")
    refuse_foreign(Path(folder), dict.fromkeys(_pages_to_come(format)))
    files = _files(format, *build_pages(progress))
    publish(Path(folder), format, files)
    return Path(folder) / next(iter(files))
