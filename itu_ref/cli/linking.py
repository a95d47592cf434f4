"""`link`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from ..core.errors import InputError
from . import options, terminal

if TYPE_CHECKING:
    from ..core.notation.symbols import Meaning
    from ..link import LinkReport

_ENDINGS = {".csv": "csv", ".json": "json", ".xlsx": "xlsx", ".html": "html", ".txt": "table"}
Labels = dict[str, list[Any]]  # columns that tell the rows apart


def _is_optical(words: tuple[str, ...], source: Path | None, how: dict[str, Any]) -> bool:
    from ..core.runtime.tables.headings import Vocabulary
    from ..files.reader import open_table
    from ..files.sources import Dialect
    from ..link.arguments import OPTICAL, RADIO

    names = [word.partition("=")[0] for word in words]
    if source:
        with open_table(source, OPTICAL | RADIO, Dialect(**how)) as table:
            names += table.header
    return any(map(Vocabulary({"wavelength": OPTICAL["wavelength"]}).matches, names))


def _sites(
    source: Path, meanings: dict[str, "Meaning"], given: dict[str, Any], edition: int | None, how: dict[str, Any]
) -> tuple["LinkReport", Labels, int]:
    import numpy as np

    from ..core.runtime.tables.headings import HeadingError
    from ..files.reader import open_table
    from ..files.sources import Dialect
    from ..link.sites import evaluate_sites

    variants = {name: value for name, value in given.items() if not meanings[name].axis and np.ndim(value)}
    fixed = {name: value for name, value in given.items() if name not in variants}
    columns = {name: meaning for name, meaning in meanings.items() if not meaning.axis and not meaning.choices}
    with open_table(source, columns, Dialect(**how)) as table, terminal.progress_bar("Evaluating") as advance:
        with table.reading_headings() as headings:
            names = headings.use(columns, given)
            for name in (name for name in names if name in given):
                raise HeadingError(table.columns[name].index, f"{name} is given both here and as an argument")
            headings.refuse_near_misses({name: name for name in columns if name not in names and name not in given})
        chunk, report = evaluate_sites(table, fixed, variants, edition, advance)
    report.notes += table.notes()
    report.inputs = {name: text for name, text in report.inputs.items() if name in fixed} | {"sites": source.name}
    labels: Labels = {heading or f"column {i + 1}": list(chunk.cells[i]) for i, heading in headings.unread().items()}
    labels |= {
        meanings[name].heading: values.tolist() for name, values in chunk.values.items() if name not in report.entries
    }
    if chunk.gaps:
        labels["note"] = chunk.left_out()
    return report, labels, len(chunk.problems)


def _write(stream: BinaryIO, kind: str, report: "LinkReport", labels: Labels) -> None:
    import numpy as np

    from .. import __version__
    from ..files.writer import write_table
    from ..render import link as pages

    texts = [[f"{cell:.7g}" if type(cell) is float else cell for cell in column] for column in labels.values()]
    if kind in ("csv", "xlsx") or (kind == "json" and labels):
        columns = {f"{name} [{entry.unit}]": entry.values.ravel().tolist() for name, entry in report.entries.items()}
        columns |= {"outside": np.ravel(report.outside).tolist(), "problem": np.ravel(report.problems).tolist()}
        columns = {f"given {name}" if name in columns else name: cells for name, cells in labels.items()} | columns
        cells = [[None if cell != cell else cell for cell in column] for column in columns.values()]
        facts = {"kind": report.kind, "edition": report.edition}
        about = {"written by": "itu-ref", "version": __version__, **facts, "editions": ", ".join(report.editions)}
        about |= {f"fixed {name}": text for name, text in report.inputs.items()}
        about |= {f"long-term {name} [{e.unit}]": float(e.values) for name, e in report.long_term.items()}
        write_table(stream, kind, list(columns), [cells], facts if kind == "json" else {}, about)
        return
    if kind == "html":
        text = pages.as_html(report, (list(labels), texts))
    elif kind == "json":
        text = terminal.as_json(report.as_dict())
    elif report.shape:
        header, rows = pages.brief(report)
        rows = [[*(column[i] for column in texts), *row] for i, row in enumerate(rows)]
        text = f"{pages.headline(report)}\n\n{terminal.grid([*labels, *header], rows, len(labels) + len(header))}"
    else:
        text = f"{pages.headline(report)}\n\n{terminal.grid(None, pages.summary(report.entries))}"
    stream.write(f"{text.rstrip()}\n".encode())


@click.command()
@click.argument("words", metavar="NAME=VALUE...", nargs=-1)
@click.option("--edition", type=int, help="Of P.618 or P.1621. [default: the newest whose data are installed]")
@click.option("--input", "source", type=options.PATH, help="A table of sites, one link a row.")
@click.option("--track", type=options.PATH, help="A table of times and elevations, from your own propagator.")
@options.profile
@options.dialect
@options.formats("table", "json", "csv", "xlsx", "html")
@options.output
def link(
    words: tuple[str, ...], edition: int | None, source: Path | None, track: Path | None, profile: Path | None,
    kind: str | None, output: Path | None, force: bool, **how: Any,
) -> int:  # fmt: skip
    """From a radio or an optical link to its margin.

    \b
    itu-ref link lat=40.4N lon=3.7W frequency=28GHz diameter=1.2m satellite_longitude=13E availability=99.9%
    itu-ref link --input sites.xlsx 'frequency=[20,30]GHz' diameter=1.2m satellite_longitude=13E margin=6dB
    itu-ref link wavelength=1550nm diameter=40cm station_height=2.4km orbit_height=550km max_elevation=70deg

    Lists are taken in every combination.
    """
    from .. import p1621
    from ..files.sources import Dialect
    from ..files.writer import atomic, check_target
    from ..link import api, arguments, passes
    from . import sweeps

    kind = options.chosen_format(kind, output, _ENDINGS, "table")
    check_target(output, force, [source, track, profile])
    if source and track:
        raise InputError("A track is for one site, and does not go with --input.")
    options.warn_idle({f"--{option}": value and not (source or track or profile) for option, value in how.items()})
    meanings = arguments.OPTICAL if _is_optical(words, source, how) else arguments.RADIO
    typed = options.named_values(meanings, lambda name: api.meaning_of(name, meanings), words)
    typed = options.with_profile(
        p1621.greenwood_frequency, sweeps.expanded(meanings, typed, 21, grid=True), profile, **how
    )
    given, bad = api.in_raw_units(typed, meanings), 0
    if source:
        report, labels, bad = _sites(source, meanings, given, edition, how)
    else:
        samples, notes = passes.read_track(track, Dialect(**how)) if track else (None, [])
        report = api.evaluate(given, edition, samples)
        report.notes += notes
        lists = (name for name, value in typed.items() if type(value) is list and not meanings[name].axis)
        labels = {meanings[name].heading: given[name].tolist() for name in lists if name not in report.entries}
    with atomic(output, force) as stream:
        _write(stream, kind, report, labels)
    terminal.note(report.notes)
    terminal.warn([*report.warnings, *[f"{bad} row(s) have no result; the column `problem` says why."] * bool(bad)])
    if output or (report.long_term and kind == "csv"):
        from ..render.link import headline

        click.echo(headline(report) + f" Wrote {output}." * bool(output), err=True)
    return 1 if bad else 0
