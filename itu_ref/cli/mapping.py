"""`maps`, `maps download` and `maps import`."""

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

import click

from ..core.errors import install_hint
from . import options, terminal

NAMES_SHOWN = 5


def _show(kind: str | None) -> None:
    from ..maps import files, inventory, store

    has_extra, parts = files.folder() is not None, inventory()
    if kind == "json":
        click.echo(terminal.as_json({"folder": str(store.folder()), "extra": has_extra, "parts": parts}))
        return
    extra = "installed" if has_extra else f"missing: {install_hint('maps')}"
    click.echo(f"The maps extra is {extra}. It allows rain, scintillation and the total of P.618-13 from a site.\n")
    rows = ([part["part"], f"{part['imported']} of {part['of']}", part["download"], part["allows"]] for part in parts)
    click.echo(terminal.grid(["Part", "Imported", "ITU's download", "Allows"], rows, wrap=2))
    click.echo(
        f"\nImported maps are kept in {store.folder()}. `itu-ref maps download` and `itu-ref maps import PATH` add "
        f"to them."
    )


@click.group(invoke_without_command=True)
@options.formats("table", "json")
@click.pass_context
def maps(context: click.Context, kind: str | None) -> None:
    """List ITU's maps that are here and what the missing ones would allow; download or import them."""
    if context.invoked_subcommand is None:
        _show(kind)


class _Commentary:
    """Lines for the user, and between them a progress bar for the task in hand."""

    def __init__(self, bars: ExitStack) -> None:
        self.bars = bars
        self.task = ""
        self.advance: Callable[[float], None]

    def say(self, line: str) -> None:
        self.bars.close()
        self.task = ""
        click.echo(terminal.clean(line))

    def progress(self, task: str, done: float) -> None:
        if task != self.task:
            self.say(f"{task} ...")  # the bar shows only on a terminal, and a log should tell the progress too
            self.task = task
            self.advance = self.bars.enter_context(terminal.progress_bar(task))
        self.advance(done)


@maps.command("download")
@click.option("--months", "all_months", is_flag=True, help="Also fetch the maps of all twelve months.")
@click.option("--month", "months", type=click.IntRange(1, 12), multiple=True, help="Also fetch this month's maps.")
@click.option("--from", "source", metavar="URL", help="A web folder with copies of ITU's files, in place of its site.")
@click.option("--again", is_flag=True, help="Also fetch what is here already.")
@click.option("--dry-run", is_flag=True, help="Only say what would be fetched, and how large it is.")
def download_command(all_months: bool, months: tuple[int, ...], source: str | None, again: bool, dry_run: bool) -> None:
    """Fetch and import ITU's free files for P.2145, P.840-9 and P.676-13, which the total of P.618-14 needs.

    Finished parts are kept, so after a failure the same command fetches only the rest.
    """
    from ..maps import download_maps

    with ExitStack() as bars:
        commentary = _Commentary(bars)
        download_maps(
            months=range(1, 13) if all_months else months, source=source, again=again, dry_run=dry_run,
            say=commentary.say, progress=commentary.progress,
        )  # fmt: skip
    if not dry_run:
        click.echo()
        _show(None)


def _note_names(names: list[str], what: str) -> None:
    if names:
        more = ", ..." if len(names) > NAMES_SHOWN else ""
        terminal.note([f"{what} ({len(names)}): {', '.join(names[:NAMES_SHOWN])}{more}."])


@maps.command("import")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=options.PATH)
def import_command(paths: tuple[Path, ...]) -> None:
    """Import ITU's files for P.2145, P.840-9, P.676-13 and P.834-9: zips or unpacked folders, whole or in part."""
    from ..maps import import_maps

    with terminal.progress_bar("Importing") as advance:
        report = import_maps(*paths, progress=advance)
    _note_names(report.skipped, "Files that are no maps of ours, and are not read")
    _note_names(report.sparse, "Maps that are mostly empty")
    count = len(report.imported)
    click.echo("Imported 1 file.\n" if count == 1 else f"Imported {count} files.\n")
    _show(None)
