"""Build the derivation docs, and write them without touching anyone else's files."""

import hashlib
import json
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from .. import catalog
from ..audit import audit
from ..audit.physics import check_theory
from ..audit.proofs import check_derivation
from ..audit.run import load_claims
from ..core import claims
from ..core.errors import InputError, RecordError, require, shorten
from ..core.recommendation import Recommendation
from ..core.records import Topic
from ..core.runtime.procedure import Procedure
from ..drafts.overlay import IN_FORCE, in_force
from ..files.writer import atomic
from . import overviews, plots, topics
from .formats import book, markdown, myst
from .formats.document import Image, Page, Paragraph
from .reference import reference_page

FORMATS = ("markdown", "html", "latex")
MANIFEST = ".itu-ref-docs.json"


def _figures(text: Recommendation, images: dict[str, bytes]) -> dict[Topic, list[Image]]:
    found: dict[Topic, list[Image]] = {section.topic: [] for section in text.sections}
    claimed = claims.claims_of(text)
    drawn: list[tuple[claims.Plot | claims.Fit, Procedure, bytes]]
    drawn = [(plot, plot.procedure, plots.declared(plot)) for plot in claimed.plots]
    drawn += [(fit, fit.place, plots.fit_error(fit)) for fit in claimed.checks if isinstance(fit, claims.Fit)]
    for item, home, image in drawn:
        path = f"figures/{text.module}-{item.key}.png"
        images[path] = image
        found[home.section].append(Image(path, item.title))
    return found


def _check_derivations(texts: Sequence[Recommendation]) -> None:
    for text in texts:
        load_claims(text)
        chains = [check for check in claims.claims_of(text).checks if isinstance(check, claims.Derivation)]
        for item in (*chains, *claims.claims_of(text).theories):
            verdicts = check_derivation(item) if isinstance(item, claims.Derivation) else check_theory(item)
            if false := [verdict.how for verdict in verdicts if not verdict.holds]:
                raise RecordError(f"{text.name}/derivation-{item.key}: a step does not hold: {false[0]}.")


def build_pages(progress: Callable[[int, int], None] | None = None) -> tuple[list[Page], dict[str, bytes]]:
    """The pages and their figures. A false step of a derivation stops the build."""
    texts = catalog.recommendations()
    if not IN_FORCE:  # under a draft, a step that no longer follows is shown as such
        _check_derivations(texts)
    report = audit(progress=progress)
    if false := [
        finding for finding in report.findings if finding.id.partition("/")[2].startswith(("record-", "broken-"))
    ]:
        raise RecordError(" ".join(f"{finding.id}: {finding.evidence}" for finding in false))
    pages: list[Page] = []
    images: dict[str, bytes] = {}
    for text in texts:
        checks = claims.claims_of(text).checks
        verdicts = {check: check_derivation(check) for check in checks if isinstance(check, claims.Derivation)}
        figures = _figures(text, images)
        pages += [
            topics.topic_page(section, verdicts, figures[section.topic], report.findings, images)
            for section in text.sections
        ]
    others = [
        overviews.audit_page(report, texts, images), overviews.errata_page(report, texts),
        overviews.constants_page(report),
        overviews.editions_page(report, texts), overviews.index_page(texts), reference_page(),
    ]  # fmt: skip
    pages = [overviews.contents(texts, others), *pages, *others]
    for page in pages if IN_FORCE else ():
        page.blocks.insert(0, Paragraph(f"These pages have the draft {in_force()} laid over the published text."))
    return pages, images


def _digest(content: bytes) -> str:
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]  # git may change line endings


def _read_manifest(folder: Path) -> dict[str, dict[str, str]]:
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        return {kind: {str(name): str(digest) for name, digest in files.items()} for kind, files in manifest.items()}
    except FileNotFoundError:
        return {}
    except (ValueError, AttributeError):
        raise InputError(
            f"{folder / MANIFEST} is damaged, so our files cannot be told from yours: use another folder."
        ) from None


def _is_ours(folder: Path, manifest: dict[str, dict[str, str]], name: str) -> bool:
    path = folder / name
    inside = path.resolve().is_relative_to(folder.resolve()) and not path.is_symlink()
    return (
        inside and path.is_file() and any(known.get(name) == _digest(path.read_bytes()) for known in manifest.values())
    )


def _refuse_foreign(folder: Path, files: Mapping[str, bytes | None]) -> None:
    manifest = _read_manifest(folder)
    for name, content in files.items():
        path = folder / name
        if (
            os.path.lexists(path)
            and not _is_ours(folder, manifest, name)
            and not (path.is_file() and path.read_bytes() == content)
        ):
            raise InputError(f"{path} was not written by itu-ref, or was edited since: move it, or use another folder.")
        if os.path.lexists(path.parent) and not path.parent.is_dir():
            raise InputError(f"{path.parent} is not a folder.")


def _pages_to_come(kind: str) -> list[str]:
    """Most of the files that a build will write, so that a foreign one is refused before the wait."""
    names = [topics.page_name(section.topic) for text in catalog.recommendations() for section in text.sections]
    names += [
        "README" if kind == "markdown" else "index",
        "audit",
        "errata",
        "constants",
        "editions",
        "equations",
        "api",
    ]
    return [book.MAIN] if kind == "latex" else [f"{name}.{'md' if kind == 'markdown' else kind}" for name in names]


def publish(folder: Path, kind: str, files: dict[str, bytes]) -> None:
    """Write `files`, and remove those that an earlier run wrote and this one does not. Nothing else is touched."""
    _refuse_foreign(folder, files)
    manifest = _read_manifest(folder)
    shared = {name for other, known in manifest.items() if other != kind for name in known}
    stale = [
        name
        for name in manifest.get(kind, {})
        if name not in files and name not in shared and _is_ours(folder, manifest, name)
    ]
    manifest[kind] = {name: _digest(content) for name, content in sorted(files.items())}
    for name, content in {**files, MANIFEST: json.dumps(manifest, indent=1).encode() + b"\n"}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with atomic(folder / name, overwrite=True) as stream:
            stream.write(content)
    for name in stale:
        (folder / name).unlink()


def write_docs(
    folder: str | os.PathLike[str], format: str = "markdown", *, progress: Callable[[int, int], None] | None = None
) -> Path:
    """Write the derivation docs as markdown, html or latex. Return the file to open first."""
    if format not in FORMATS:
        raise InputError(f"format = {shorten(format)}: it must be one of {', '.join(FORMATS)}.")
    if os.path.lexists(folder) and not Path(folder).is_dir():
        raise InputError(f"{folder} is not a folder.")
    for module in ("matplotlib", *["latex2mathml", "sphinx", "myst_parser", "furo"] * (format != "markdown")):
        require(module, "docs")
    _refuse_foreign(Path(folder), dict.fromkeys(_pages_to_come(format)))
    pages, images = build_pages(progress)
    if format == "markdown":
        files = {name: text.encode() for name, text in markdown.files(pages).items()} | images
    else:
        files = myst.site(pages, images) if format == "html" else book.book(pages, images)
    publish(Path(folder), format, files)
    return Path(folder) / next(iter(files))
