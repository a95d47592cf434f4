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

    To keep to what some code covers, give an argument one value, a list or a span:
    tilt=45deg p=[0.01,0.1,1]% frequency=10..30GHz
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


def _check_method(name: str, words: tuple[str, ...], code: dict[str, str], settings: dict[str, Any]) -> "Report":
    """`code` has whichever of --command, --python and --octave were given."""
    from .. import catalog
    from ..validate import api

    procedure = catalog.lookup(name)
    paths = [word for word in words if "=" not in word or Path(word).is_file()]
    vectors, every = settings.pop("vectors"), settings.pop("all_arguments")
    options.warn_idle({"--vectors": vectors and not paths, "--all-arguments": every and "command" not in code})
    if len(paths) + len(code) != 1:
        raise InputError("Give the results in exactly one way: a FILE, --command, --python or --octave.")
    fixed = options.assignments(procedure, (word for word in words if word not in paths))
    how = {key: settings.pop(key) for key in ("encoding", "decimal", "sheet")}
    size, timeout = settings.pop("count"), settings.pop("timeout")
    settings["fixed"] = options.with_profile(procedure, fixed, settings.pop("profile"), **how)
    settings["names"] = _mapping(settings["names"])
    with terminal.progress_bar("Checking") as settings["progress"]:
        if paths:
            return api.validate_file(procedure, paths[0], vectors=vectors, **how, **settings)
        settings |= {"count": size, "reading": settings["reading"] or "intended"}
        if "command" in code:
            timeout = 60 if timeout is None else timeout
            return api.validate_command(procedure, code["command"], timeout=timeout, all_arguments=every, **settings)
        if "octave" in code and ".m" not in code["octave"]:
            raise InputError("--octave takes a file whose name ends in .m.")
        return api.validate(procedure, code.get("python") or code.get("octave", ""), timeout=timeout, **settings)


@click.command()
@click.argument("name", metavar="[METHOD]", required=False)
@click.argument("words", metavar="[FILE] [NAME=VALUE]...", nargs=-1)
@click.option(
    "--map", "names", metavar="THEIRS=OURS", multiple=True,
    help="Say what a column or a parameter is: hs=station_height[m], 'uptime=100 - p[%]', A=result.",
)  # fmt: skip
@click.option(
    "--vectors", type=options.PATH, help="The vector file that FILE answers, if it has only results or no header."
)
@click.option("--command", help="A program that reads cases as CSV, and writes one result for each.")
@click.option("--timeout", type=float, help="Seconds for a program or Octave [default: 60], or a Python call [10].")
@click.option("--python", metavar="FILE.py:FUNCTION", help="A function, or Class.method, as it is.")
@click.option("--octave", metavar="FILE.m", help="A MATLAB function, which is run by Octave.")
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
    name: str | None, words: tuple[str, ...], command: str | None, python: str | None, octave: str | None,
    workbook: Path | None, kind: str | None, output: Path | None, force: bool, **settings: Any,
) -> int:  # fmt: skip
    """Check another implementation, and name each place where it departs.

    \b
    itu-ref validate p618.rain_attenuation --python mylink.py:rain_loss
    itu-ref validate p618.rain_attenuation --octave rainFade.m frequency=10..30GHz
    itu-ref validate p618.rain_attenuation theirs.xlsx
    itu-ref validate p618.rain_attenuation --command ./rain
    """
    from ..files.writer import atomic, check_target

    kind = options.chosen_format(kind, output, _REPORTS, "table")
    ways = {"command": command, "python": python, "octave": octave}
    code = {way: given for way, given in ways.items() if given is not None}
    theirs = [octave, (python or octave or "").rpartition(":")[0] or None]
    check_target(output, force, [*words, *theirs, workbook, settings["profile"], settings["vectors"]])
    if settings["timeout"] is not None and not code:
        raise InputError("--timeout goes with --command, --python or --octave only.")
    if bool(name) == bool(workbook) or (workbook and (code or kind in ("junit", "html"))):
        raise InputError("Give a METHOD with its results, or else --workbook FILE with --format table, json or csv.")
    if workbook:
        from ..workbook import validate_workbook

        book = validate_workbook(workbook)
        text, ok, summary = workbook_text(book, kind), not book.failed, f"{book.passed} passed, {book.failed} failed."
    else:
        report = _check_method(name or "", words, code, settings)
        text, ok, summary = _report_text(report, kind), report.ok, report.headline
    with atomic(output, force) as stream:
        stream.write(f"{text.rstrip()}\n".encode(errors="replace"))
    if output:
        click.echo(f"{summary} Wrote {output}.", err=True)
    return 0 if ok else 1
