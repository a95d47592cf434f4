"""`maps` and `maps import`."""

from pathlib import Path

import click

from ..core.errors import install_hint
from . import options, terminal


def _show(kind: str | None) -> None:
    from ..maps import files, inventory, store

    packaged, parts = files.folder(), inventory()
    if kind == "json":
        click.echo(terminal.as_json({"folder": str(store.folder()), "extra": packaged is not None, "parts": parts}))
        return
    extra = "installed" if packaged else f"missing: {install_hint('maps')}"
    click.echo(f"The maps extra is {extra}. It allows rain, scintillation and the total of P.618-13 from a site.\n")
    rows = ([p["part"], f"{p['imported']} of {p['of']}", p["download"], p["allows"]] for p in parts)
    click.echo(terminal.grid(["Part", "Imported", "ITU's download", "Allows"], rows, 2))
    click.echo(f"\nImported maps are kept in {store.folder()}. `itu-ref maps import PATH` adds to them.")


@click.group(invoke_without_command=True)
@options.formats("table", "json")
@click.pass_context
def maps(context: click.Context, kind: str | None) -> None:
    """List the maps that are here, and what the missing ones would allow."""
    if context.invoked_subcommand is None:
        _show(kind)


@maps.command("import")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=options.PATH)
def import_command(paths: tuple[Path, ...]) -> None:
    """Import ITU's downloads for P.2145, P.840-9 and P.676-13: zips or unpacked folders, whole or in part."""
    from ..maps import import_maps

    with terminal.progress_bar("Importing") as advance:
        report = import_maps(*paths, progress=advance)
    for names, text in (
        (report.skipped, "files are no maps of ours, and are not read"),
        (report.sparse, "maps are mostly empty"),
    ):
        terminal.note([f"{len(names)} {text}: {', '.join(names[:5])}{', ...' * (len(names) > 5)}."] * bool(names))
    click.echo(f"Imported {len(report.imported)} file{'s' * (len(report.imported) != 1)}.\n")
    _show(None)
