"""Download ITU's archives and import them.

Each archive is fetched into a temporary folder, imported and deleted before the next is begun. So what has finished
is kept whatever happens later, and a second run fetches only the rest.
"""

import json
import math
import tempfile
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ..core.errors import InputError, MissingExtraError, shorten
from . import parts, published, store
from .fetching import FetchError, NoServerError, Server
from .importing import import_maps
from .parts import Download

# The maps that each finished archive gave. Without it, one that lacks a map we expect would be fetched for ever.
FINISHED = "downloads.json"
NOTICE = (
    "These files are ITU's, and its copyright and terms of use apply. They are free of charge, and no part of itu-ref."
)


@dataclass
class DownloadReport:
    """The titles of the downloads that this call fetched and imported, and of those that were here already."""

    fetched: list[str] = field(default_factory=list)
    already_here: list[str] = field(default_factory=list)


def _finished() -> dict[str, list[str]]:
    try:
        record = json.loads((store.folder() / FINISHED).read_bytes())
        return {title: [str(name) for name in names] for title, names in record.items()}
    except (OSError, ValueError, TypeError, AttributeError):  # losing it costs at most a download
        return {}


def _is_here(download: Download) -> bool:
    index = store.read_index()
    names = _finished().get(download.title) or download.names
    return all(name in index and (store.folder() / index[name]).is_file() for name in names)


def _wanted(months: Iterable[int]) -> list[Download]:
    wanted = list(parts.ANNUAL)
    for month in dict.fromkeys(months):
        if month not in parts.MONTHLY:
            raise InputError(f"A month is a number from 1 to 12, not {shorten(month)}.")
        wanted += parts.MONTHLY[month]
    return wanted


def _in_units(size: float) -> str:
    if size >= 1e9:
        return f"{size / 1e9:.1f} GB"
    if size >= 1e6:
        return f"{size / 1e6:.0f} MB"
    return f"{math.ceil(size / 1e3)} kB"


def _announce(downloads: Sequence[Download], server: Server, say: Callable[[str], None]) -> None:
    """Say whose the files are and how large. We have never seen the archives, so only the server knows their sizes."""
    stems = [name.rpartition("/")[-1] for download in downloads for name in download.names]
    stored_bytes = sum(8 * math.prod(published.KINDS[stem].shape) for stem in stems)
    say(NOTICE)
    say(f"They come from {server.source or 'www.itu.int'}.")
    say(f"Imported, they take about {_in_units(stored_bytes)} in {store.folder()}.")
    sizes: dict[str, int] = {}
    with suppress(NoServerError):  # the first fetch will say so
        for download in downloads:
            if size := server.size(download):
                sizes[download.title] = size
    for download in downloads:
        size = sizes.get(download.title)
        say(f"  {download.title}: {_in_units(size) if size else 'size not told by the server'}")
    if sizes:
        bound = "" if len(sizes) == len(downloads) else "at least "
        say(f"That is {bound}{_in_units(sum(sizes.values()))} to download.")


def _fetch_and_import(download: Download, server: Server, progress: Callable[[str, float], None]) -> str:
    """Return a line on what it has given."""
    store.folder().mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=store.folder(), prefix=".download-") as folder:
        progress(f"Fetching {download.title}", 0)
        path = server.fetch(download, Path(folder), lambda done: progress(f"Fetching {download.title}", done))
        report = import_maps(path, progress=lambda done: progress(f"Importing {download.title}", done))
    given = [name for name in download.names if name in report.imported]
    if not given:
        raise FetchError(f"{path.name} holds other maps than its name says")
    (store.folder() / FINISHED).write_text(json.dumps(_finished() | {download.title: given}), "utf-8")
    outcome = f"Imported {download.title}: {len(given)} of {len(download.names)} files."
    return f"{outcome} Mostly empty: {len(report.sparse)}." if report.sparse else outcome


def _by_hand(downloads: Iterable[Download]) -> str:
    pages = dict.fromkeys(published.PAGES[download.recommendation] for download in downloads)
    return f"To fetch by hand, go to {' and '.join(pages)} and then run `itu-ref maps import PATH`."


def _ignore(*_: object) -> None:
    pass


def download_maps(
    *,
    months: Iterable[int] = (),
    source: str | None = None,
    again: bool = False,
    dry_run: bool = False,
    say: Callable[[str], None] = print,
    progress: Callable[[str, float], None] = _ignore,
) -> DownloadReport:
    """Fetch the annual maps of P.2145 and P.840-9 and the coefficients of P.676-13 from ITU, and import them.

    `months`, from 1 to 12, adds those months' maps. `source` is the address of a web folder that holds copies under
    ITU's names, to be used in place of ITU's site. `again` also fetches what is here already, and `dry_run` only says
    what would be fetched. `say` is given each line for the user, and `progress` the task and its fraction done.

    If any file fails, the others are kept, and InputError gives the causes and the pages to fetch from by hand.

        download_maps(months=[1, 7])
    """
    wanted = _wanted(months)
    needed = [download for download in wanted if again or not _is_here(download)]
    report = DownloadReport(already_here=[download.title for download in wanted if download not in needed])
    if report.already_here:
        say(f"Already here: {', '.join(report.already_here)}.")
    if not needed:
        return report
    try:
        server = Server(source)
    except MissingExtraError as error:
        raise MissingExtraError(f"{error} {_by_hand(needed)}") from None
    _announce(needed, server, say)
    if dry_run:
        return report

    failures = []
    for download in needed:
        try:
            outcome = _fetch_and_import(download, server, progress)
        except (InputError, OSError) as error:
            failures.append(f"{download.title}: {str(error).rstrip('.')}.")
            if isinstance(error, NoServerError | OSError):  # the rest would fail alike
                break
        else:
            report.fetched.append(download.title)
            say(outcome)
    if failures:
        lacking = [download for download in needed if download.title not in report.fetched]
        count = f"{len(lacking)} of {len(needed)} downloads did not finish; any that did are kept."
        raise InputError(f"{' '.join(failures)} {count} {_by_hand(lacking)}")
    return report
