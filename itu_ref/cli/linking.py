"""`link`."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..core.errors import InputError, shorten
from . import options, terminal

if TYPE_CHECKING:
    from ..core.notation.symbols import Meaning
    from ..files.sites import Sites
    from ..files.sources import Dialect
    from ..link import LinkReport

_ENDINGS = {".csv": "csv", ".json": "json", ".xlsx": "xlsx", ".html": "html", ".txt": "table"}
_ORBIT_WORDS = ("satellite", "start")  # arguments that are text, and not quantities
# In release 0.2.0 these columns were labels of an optical link, and its output keeps them so.
_ECHOED_AS_WRITTEN = ("latitude", "longitude", "satellite_longitude", "seeing", "distance", "slew_rate", "cn2_scale")
_NEW_FOR_LIGHT = {"seeing", "satellite_longitude", "margin"}


def _without_orbit_words(words: Sequence[str]) -> tuple[list[str], dict[str, str]]:
    """The other words, and the values of those."""
    from ..link.api import SHORT_NAMES

    others, found = [], {}
    for word in words:
        name, equals, value = (part.strip() for part in word.partition("="))
        if name in found:
            raise InputError(f"{name} is given twice.")
        if equals and name in _ORBIT_WORDS:
            found[name] = value
        elif equals:  # these other names are in the manual, and need no note
            others.append(f"{SHORT_NAMES.get(name, name)}={value}")
        else:
            others.append(word)
    return others, found


def _names_given(words: Sequence[str], source: Path | None, dialect: "Dialect") -> set[str]:
    """Which of the arguments that decide how a table is read are among the words or its headings."""
    from ..core.runtime.tables.names import Vocabulary
    from ..files.reader import open_table
    from ..link.arguments import OPTICAL, RADIO

    written = [word.partition("=")[0] for word in words]
    if source:
        with open_table(source, OPTICAL | RADIO, dialect) as table:
            written += table.header
    vocabulary = Vocabulary({name: OPTICAL[name] for name in ("wavelength", "elevation", "margin")})
    return {match.name for name in written for match in vocabulary.matches(name)}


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


def _read_sites(
    source: Path, meanings: Mapping[str, "Meaning"], given: Sequence[str], named: Collection[str], dialect: "Dialect"
) -> "Sites":
    from ..files.sites import read_sites

    columns = {name: meaning for name, meaning in meanings.items() if not meaning.axis and not meaning.choices}
    del columns["duration"]  # one orbit is followed for all the sites
    if "wavelength" in named and "elevation" in named:  # the path is given, so that this one is only a label
        del columns["satellite_longitude"]
    if "wavelength" in named:  # as in release 0.2.0, such a column does not decide what is solved for
        del columns["margin"]
    sites = read_sites(source, columns, given, dialect)
    if "wavelength" in named and "margin" in named and "margin" not in given:
        sites.warnings.append("An optical link reads no column of margins. To get availabilities, give margin=3dB.")
    return sites


def _refuse_orbit_columns(sites: "Sites", is_constellation: bool) -> None:
    """A column that would choose each row's satellite or its dates cannot be honoured."""
    from ..core.runtime.tables.names import bare_name

    for heading, cells in sites.labels().items():
        name = bare_name(heading).lower()
        names_the_only_one = name == "satellite" and len(set(cells)) == 1 and not is_constellation
        if name in (*_ORBIT_WORDS, "duration") and not names_the_only_one:
            raise InputError(
                f"{sites.name}, column {shorten(heading)}: one {name} holds for all the rows. Give {name}= as an "
                "argument, and remove this column; if it is only a label, call it `note`."
            )


def _labels(
    report: "LinkReport", meanings: Mapping[str, "Meaning"], lists: Mapping[str, Any], sites: "Sites | None"
) -> dict[str, Any]:
    """The columns that tell the rows apart: a table's other columns, and the arguments that are not reported."""
    labels: dict[str, Any] = {}
    if sites:
        as_written = [name for name in sites.names if report.kind == "optical" and name in _ECHOED_AS_WRITTEN]
        labels = sites.labels(as_written)
        lists = {name: values for name, values in sites.chunk.values.items() if name not in as_written}
    for name, values in lists.items():
        is_reported = name in report.entries and name != "tilt"  # the report's tilt is after the skew
        if name in meanings and not is_reported:
            labels[meanings[name].heading] = values.tolist()
    if sites and sites.chunk.gaps:
        labels["note"] = sites.chunk.left_out()
    return labels


def _always_has_all_columns(report: "LinkReport", given: Collection[str]) -> bool:
    """No program can depend on the columns of a kind of link that release 0.2.0 refused."""
    if report.is_moving and not report.long_term:
        return True
    has_map_height = "station_height" in report.entries
    return report.kind == "optical" and (has_map_height or not _NEW_FOR_LIGHT.isdisjoint(given))


@click.command()
@click.argument("words", metavar="NAME=VALUE...", nargs=-1)
@click.option("--edition", type=int, help="Of P.618 or P.1621. [default: the newest whose data are installed]")
@click.option("--input", "source", type=options.PATH, help="A table of sites, one link a row.")
@click.option("--track", type=options.PATH, help="Times and elevations, as a table or from STK, Gpredict or Horizons.")
@click.option("--tle", type=options.PATH, help="Two-line elements. It takes duration=30d, start= and satellite=NAME.")
@options.profile
@options.dialect
@options.formats("table", "json", "csv", "xlsx", "html")
@click.option("--all-columns", is_flag=True, help="In CSV and xlsx, add the tilt, fades, passes and further margins.")
@options.output
def link(
    words: tuple[str, ...], edition: int | None, source: Path | None, track: Path | None, tle: Path | None,
    profile: Path | None, kind: str | None, all_columns: bool, output: Path | None, force: bool, **how: Any,
) -> int:  # fmt: skip
    """From a radio or an optical link to its margin.

    \b
    itu-ref link lat=40.4N lon=3.7W frequency=28GHz diameter=1.2m satellite_longitude=13E availability=99.9%
    itu-ref link --input sites.xlsx 'frequency=[20,30]GHz' diameter=1.2m satellite_longitude=13E margin=6dB
    itu-ref link --input sites.csv --tle sat.tle duration=30d frequency=20GHz diameter=1.2m availability=99.5%
    itu-ref link wavelength=1550nm diameter=40cm station_height=2.4km orbit_height=550km max_elevation=70deg

    \b
    Radio:    frequency, lat, lon, diameter; perhaps polarization (H, V or an angle), system_temperature
    Optical:  wavelength, diameter, and station_height or lat and lon; perhaps seeing or r0
    Wanted:   availability, to get the margin; or margin, to get the availability
    Path:     elevation, satellite_longitude, orbit_height with max_elevation, --track or --tle
              and perhaps min_elevation, which for a moving satellite is 5deg

    Lists are taken in every combination. A file of several satellites is a constellation, unless one is named.
    """
    from ..files.sources import Dialect
    from ..files.writer import atomic, check_target
    from ..link import api, arguments
    from ..link.orbits import Orbits
    from ..link.sites import evaluate_sites, with_variants
    from ..render.link.tables import headline
    from .link_columns import notes_on_usual_columns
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
    named = _names_given(quantities, source, dialect)
    meanings = arguments.OPTICAL if "wavelength" in named else arguments.RADIO
    raw = _raw_arguments(quantities, meanings, profile, how)
    motions = api.motions_of(track, tle, orbit.get("satellite"), orbit.get("start"), dialect)
    varying = _lists(raw, meanings)
    sites = None
    with terminal.progress_bar("Evaluating") as advance:
        if source:
            given = [*raw, "tle"] if tle else list(raw)
            sites = with_variants(_read_sites(source, meanings, given, named, dialect), varying)
            for orbits in (motion for motion in motions if isinstance(motion, Orbits)):
                _refuse_orbit_columns(sites, len(orbits.satellites) > 1)
            fixed = {name: value for name, value in raw.items() if name not in varying}
            report = evaluate_sites(sites, fixed, edition, motions, advance)
        else:
            report = api.evaluate(raw, edition, motions, advance)
    api.question_inputs(report, raw, motions)

    all_columns = all_columns or bool(tle) or _always_has_all_columns(report, raw)
    with atomic(output, force) as stream:
        write_report(stream, kind, report, _labels(report, meanings, varying, sites), all_columns)

    terminal.note(report.notes)
    if kind in ("csv", "xlsx") and not all_columns:
        terminal.note(notes_on_usual_columns(report))
    terminal.warn(report.warnings)
    bad_rows = len(sites.chunk.problems) if sites else 0
    if bad_rows:
        terminal.warn([f"{bad_rows} row(s) have no result; the column `problem` says why."])
    if output:
        click.echo(f"{headline(report)} Wrote {output}.", err=True)
    elif report.long_term and kind == "csv":  # its rows are the instants, and lack the long-term figures
        click.echo(headline(report), err=True)
    return 1 if bad_rows else 0
