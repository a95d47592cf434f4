"""`link`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..core.errors import InputError
from . import options, terminal

if TYPE_CHECKING:
    from ..core.notation.symbols import Meaning
    from ..files.sites import Sites
    from ..files.sources import Dialect

_ENDINGS = {".csv": "csv", ".json": "json", ".xlsx": "xlsx", ".html": "html", ".txt": "table"}
_ORBIT_WORDS = ("satellite", "start")  # arguments that are text, and not quantities


def _without_orbit_words(words: Sequence[str]) -> tuple[list[str], dict[str, str]]:
    """The other words, and the values of those."""
    others, found = [], {}
    for word in words:
        name, equals, value = (part.strip() for part in word.partition("="))
        if name in found:
            raise InputError(f"{name} is given twice.")
        if equals and name in _ORBIT_WORDS:
            found[name] = value
        else:
            others.append(word)
    return others, found


def _meanings(words: Sequence[str], source: Path | None, dialect: "Dialect") -> dict[str, "Meaning"]:
    """Those of an optical link if an argument or a column is a wavelength, and otherwise those of a radio link."""
    from ..core.runtime.tables.names import Vocabulary
    from ..files.reader import open_table
    from ..link.arguments import OPTICAL, RADIO

    names = [word.partition("=")[0] for word in words]
    if source:
        with open_table(source, OPTICAL | RADIO, dialect) as table:
            names += table.header
    has_wavelength = any(map(Vocabulary({"wavelength": OPTICAL["wavelength"]}).matches, names))
    return OPTICAL if has_wavelength else RADIO


def _raw_arguments(
    words: Sequence[str], meanings: Mapping[str, "Meaning"], profile: Path | None, how: Mapping[str, Any]
) -> dict[str, Any]:
    """Lists come in every combination, and so all have one length."""
    from .. import p1621
    from ..link import arguments
    from . import sweeps

    typed = options.named_values(meanings, lambda name: arguments.meaning_of(name, meanings), words)
    typed = sweeps.expanded(meanings, typed, 21, grid=True)
    if profile and meanings is arguments.RADIO:
        raise InputError("--profile gives the turbulence of an optical link, and a radio link takes none.")
    typed = options.with_profile(p1621.greenwood_frequency, typed, profile, datum_argument="profile_datum", **how)
    return arguments.in_raw_units(typed, meanings)


def _lists(raw: Mapping[str, Any], meanings: Mapping[str, "Meaning"]) -> dict[str, Any]:
    """The arguments that differ from link to link. A profile is one value."""
    import numpy as np

    samples = {name for name, meaning in meanings.items() if meaning.axis}
    return {name: value for name, value in raw.items() if np.ndim(value) and name not in samples}


def _read_sites(source: Path, meanings: Mapping[str, "Meaning"], given: Sequence[str], dialect: "Dialect") -> "Sites":
    from ..files.sites import read_sites

    columns = {name: meaning for name, meaning in meanings.items() if not meaning.axis and not meaning.choices}
    del columns["duration"]  # one orbit is followed for all the sites
    return read_sites(source, columns, given, dialect)


@click.command()
@click.argument("words", metavar="NAME=VALUE...", nargs=-1)
@click.option("--edition", type=int, help="Of P.618 or P.1621. [default: the newest whose data are installed]")
@click.option("--input", "source", type=options.PATH, help="A table of sites, one link a row.")
@click.option("--track", type=options.PATH, help="Times and elevations, as a table or from STK, Gpredict or Horizons.")
@click.option("--tle", type=options.PATH, help="Two-line elements. It takes duration=30d, start= and satellite=NAME.")
@options.profile
@options.dialect
@options.formats("table", "json", "csv", "xlsx", "html")
@options.output
def link(
    words: tuple[str, ...], edition: int | None, source: Path | None, track: Path | None, tle: Path | None,
    profile: Path | None, kind: str | None, output: Path | None, force: bool, **how: Any,
) -> int:  # fmt: skip
    """From a radio or an optical link to its margin.

    \b
    itu-ref link lat=40.4N lon=3.7W frequency=28GHz diameter=1.2m satellite_longitude=13E availability=99.9%
    itu-ref link --input sites.xlsx 'frequency=[20,30]GHz' diameter=1.2m satellite_longitude=13E margin=6dB
    itu-ref link --input sites.csv --tle sat.tle duration=30d frequency=20GHz diameter=1.2m availability=99.5%
    itu-ref link wavelength=1550nm diameter=40cm station_height=2.4km orbit_height=550km max_elevation=70deg

    Lists are taken in every combination. A file of several satellites is a constellation, unless one is named.
    """
    from ..files.sources import Dialect
    from ..files.writer import atomic, check_target
    from ..link import api
    from ..link.sites import evaluate_sites, with_variants
    from ..render.link.tables import headline
    from .link_output import write_report

    kind = options.chosen_format(kind, output, _ENDINGS, "table")
    check_target(output, force, [source, track, tle, profile])
    if source and track:
        raise InputError("A track is for one site, and does not go with --input. For many sites, give --tle.")
    has_table = bool(source or track or profile)
    is_read = dict.fromkeys(how, has_table) | {"encoding": has_table or bool(tle)}
    options.warn_idle({f"--{option}": value and not is_read[option] for option, value in how.items()})

    dialect = Dialect(**how)
    quantities, orbit = _without_orbit_words(words)
    meanings = _meanings(quantities, source, dialect)
    raw = _raw_arguments(quantities, meanings, profile, how)
    motions = api.motions_of(track, tle, orbit.get("satellite"), orbit.get("start"), dialect)
    varying = _lists(raw, meanings)
    labels: dict[str, Any] = {}
    sites = None
    with terminal.progress_bar("Evaluating") as advance:
        if source:
            given = [*raw, "tle"] if tle else list(raw)
            sites = with_variants(_read_sites(source, meanings, given, dialect), varying)
            fixed = {name: value for name, value in raw.items() if name not in varying}
            report = evaluate_sites(sites, fixed, edition, motions, advance)
            labels, varying = dict(sites.labels), sites.chunk.values
        else:
            report = api.evaluate(raw, edition, motions, advance)
    api.question_inputs(report, raw, motions)

    for name, values in varying.items():
        is_reported = name in report.entries and name != "tilt"  # the report's tilt is after the skew
        if name in meanings and not is_reported:
            labels[meanings[name].heading] = values.tolist()
    if sites and sites.chunk.gaps:
        labels["note"] = sites.chunk.left_out()
    with atomic(output, force) as stream:
        write_report(stream, kind, report, labels)

    terminal.note(report.notes)
    terminal.warn(report.warnings)
    bad_rows = len(sites.chunk.problems) if sites else 0
    if bad_rows:
        terminal.warn([f"{bad_rows} row(s) have no result; the column `problem` says why."])
    if output:
        click.echo(f"{headline(report)} Wrote {output}.", err=True)
    elif report.long_term and kind == "csv":  # its rows are the instants, and lack the long-term figures
        click.echo(headline(report), err=True)
    return 1 if bad_rows else 0
