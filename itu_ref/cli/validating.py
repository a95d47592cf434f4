"""`vectors` and `validate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..core.errors import InputError
from . import drafting, options, terminal
from .workbook_text import workbook_text

if TYPE_CHECKING:
    from ..validate import Report

_REPORTS = {".json": "json", ".xml": "junit", ".html": "html", ".csv": "csv", ".txt": "table"}
count = click.option("--count", type=int, help="Size of the spread; boundaries and range ends are added to it.")
all_arguments = click.option(
    "--all-arguments", is_flag=True, help="Also vary the optional arguments that have a default."
)


@click.command()
@options.method
@options.version
@count
@all_arguments
@click.option("--steps", is_flag=True, help="Add a column for each intermediate.")
@click.option("--purposes", is_flag=True, help="Add a column that says why each case is there.")
@click.option("--digits", type=int, default=17, help="Significant digits of the results. [default: 17]")
@options.formats("csv", "json", "xlsx")
@options.output
@drafting.takes_draft
def vectors(
    name: str, words: tuple[str, ...], reading: str | None, purposes: bool, kind: str | None, output: Path | None,
    force: bool, **choices: Any,
) -> None:  # fmt: skip
    """Write test cases with golden results.

    NAME=VALUE holds an argument fixed, for an implementation that does not vary it.
    """
    from .. import catalog
    from ..files.writer import check_target
    from ..validate import vectors as make

    procedure = catalog.lookup(name)
    kind = options.chosen_format(kind, output, {".csv": "csv", ".json": "json", ".xlsx": "xlsx"}, "csv")
    check_target(output, force)
    with terminal.progress_bar("Computing") as advance:
        made = make(
            procedure, reading=reading or "intended", fixed=options.assignments(procedure, words), progress=advance,
            **choices,
        )  # fmt: skip
    made.write(output, kind, overwrite=force, purposes=purposes)
    if output:
        click.echo(f"Wrote {len(made)} cases to {output}.", err=True)


def _report_text(report: "Report", kind: str) -> str:
    from ..render import validation

    if kind == "json":
        return terminal.as_json(report.as_dict())
    if kind == "csv":
        cases = zip(report.rows.tolist(), report.errors.tolist(), report.verdicts.tolist(), strict=True)
        return "\n".join(["row,error,passed", *(f"{row},{error},{str(ok).lower()}" for row, error, ok in cases)])
    if kind != "table":
        return validation.as_html(report) if kind == "html" else validation.as_junit(report)
    return f"{report.headline}\n{terminal.page_text(validation.report_page(report))}"


def _mapping(pairs: tuple[str, ...]) -> dict[str, str]:
    names: dict[str, str] = {}
    for theirs, _, ours in (map(str.strip, pair.rpartition("=")) for pair in pairs):
        if not theirs or not ours or theirs in names:
            raise InputError("--map takes THEIRS=OURS, once for a column, as in --map 'hs=station_height[m]'.")
        names[theirs] = ours
    return names


def _check_method(
    name: str, words: tuple[str, ...], command: str | None, python: str | None, settings: dict[str, Any]
) -> "Report":
    from .. import catalog
    from ..validate import api
    from ..validate.from_function import load_function

    procedure = catalog.lookup(name)
    paths = [word for word in words if "=" not in word or Path(word).is_file()]
    names, vectors, every = _mapping(settings.pop("names")), settings.pop("vectors"), settings.pop("all_arguments")
    options.warn_idle(
        {"--map": names and not paths, "--vectors": vectors and not paths, "--all-arguments": every and not command}
    )
    if len(paths) + (command is not None) + (python is not None) != 1:
        raise InputError("Give the results in exactly one way: a FILE, --command or --python.")
    fixed = options.assignments(procedure, (word for word in words if word not in paths))
    how = {key: settings.pop(key) for key in ("encoding", "decimal", "sheet")}
    size, timeout = settings.pop("count"), settings.pop("timeout")
    settings["fixed"] = options.with_profile(procedure, fixed, settings.pop("profile"), **how)
    with terminal.progress_bar("Checking") as settings["progress"]:
        if paths:
            return api.validate_file(procedure, paths[0], names=names, vectors=vectors, **how, **settings)
        settings |= {"count": size, "reading": settings["reading"] or "intended"}
        if command is not None:
            timeout = 60 if timeout is None else timeout
            return api.validate_command(procedure, command, timeout=timeout, all_arguments=every, **settings)
        return api.validate(procedure, load_function(python or ""), **settings)


@click.command()
@click.argument("name", metavar="[METHOD]", required=False)
@click.argument("words", metavar="[FILE] [NAME=VALUE]...", nargs=-1)
@click.option(
    "--map", "names", metavar="THEIRS=OURS", multiple=True, help="Name a column: hs=station_height[m], A=result."
)
@click.option(
    "--vectors", type=options.PATH, help="The vector file that FILE answers, if it has only results or no header."
)
@click.option("--command", help="A program that reads cases as CSV, and writes one result for each.")
@click.option("--timeout", type=float, help="Seconds that the program may take. [default: 60]")
@click.option("--python", metavar="MODULE:FUNCTION", help="A function that takes raw keyword arguments.")
@click.option("--workbook", type=options.PATH, help="Check this package against ITU's validation workbook instead.")
@options.version
@click.option("--rtol", type=float, help="Relative tolerance. [default: 1e-9, or the digits given]")
@click.option("--atol", type=float, help="Absolute tolerance, in the result's raw unit.")
@count
@all_arguments
@click.option("--diagnose/--no-diagnose", default=True, help="Look for the cause of a mismatch.")
@options.profile
@options.dialect
@options.formats("table", "json", "junit", "html", "csv")
@options.output
@drafting.takes_draft
def validate(
    name: str | None, words: tuple[str, ...], command: str | None, python: str | None, workbook: Path | None,
    kind: str | None, output: Path | None, force: bool, **settings: Any,
) -> int:  # fmt: skip
    """Check another implementation, and say why it differs.

    \b
    itu-ref validate p618.rain_attenuation theirs.csv
    itu-ref validate p618.rain_attenuation --command ./rain
    itu-ref validate p618.rain_attenuation --python mylink:rain
    """
    from ..files.writer import atomic, check_target

    kind = options.chosen_format(kind, output, _REPORTS, "table")
    check_target(output, force, [*words, workbook, settings["profile"], settings["vectors"]])
    if settings["timeout"] is not None and command is None:
        raise InputError("--timeout goes with --command only.")
    if bool(name) == bool(workbook) or (workbook and (command or python or kind in ("junit", "html"))):
        raise InputError("Give a METHOD with its results, or else --workbook FILE with --format table, json or csv.")
    if workbook:
        from ..workbook import validate_workbook

        book = validate_workbook(workbook)
        text, ok, summary = workbook_text(book, kind), not book.failed, f"{book.passed} passed, {book.failed} failed."
    else:
        report = _check_method(name or "", words, command, python, settings)
        text, ok, summary = _report_text(report, kind), report.ok, report.headline
    with atomic(output, force) as stream:
        stream.write(f"{text.rstrip()}\n".encode(errors="replace"))
    if output:
        click.echo(f"{summary} Wrote {output}.", err=True)
    return 0 if ok else 1
