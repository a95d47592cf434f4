"""`eval`, `plot` and `site`."""

import re
from collections.abc import Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..core.errors import InputError
from . import drafting, options, terminal

if TYPE_CHECKING:
    from ..core.runtime.procedure import Procedure

_TABLES = {".csv": "csv", ".json": "json", ".xlsx": "xlsx", ".txt": "table"}
_USUAL_POINTS = 21
_MAX_CURVES = 24


@click.command("eval")
@options.method
@click.option("--steps", is_flag=True, help="Show every intermediate, with its equation.")
@click.option("--sensitivity", is_flag=True, help="Rank the inputs by per cent of result for per cent of input.")
@click.option("--digits", type=int, help="Evaluate with mpmath, to this many confirmed digits.")
@options.version
@options.policy
@click.option("--input", "source", type=options.PATH, help="A table of cases: CSV, text, JSON or xlsx; - for a pipe.")
@click.option("--keep-going", is_flag=True, help="Give a bad row its reason in a `problem` column, and go on.")
@click.option("--grid", is_flag=True, help="Take every combination of the lists and spans.")
@click.option("--points", type=click.IntRange(2, 100_000), help="The number of points in a span. [default: 21]")
@click.option("--as", "title", metavar="NAME", help="Head the result with this name, for the next method to read.")
@click.option("--unit", help="Give the result in this unit.")
@options.profile
@options.dialect
@options.formats("table", "json", "csv", "xlsx")
@options.output
@drafting.takes_draft
def evaluate(
    name: str, words: tuple[str, ...], steps: bool, sensitivity: bool, digits: int | None, edition: int | None,
    reading: str | None, policy: str, source: Path | None, keep_going: bool, grid: bool, points: int | None,
    title: str | None, unit: str | None, profile: Path | None, kind: str | None, output: Path | None, force: bool,
    **how: Any,
) -> int:  # fmt: skip
    """Evaluate a method or an equation.

    \b
    itu-ref eval p1621.coherence_length wavelength=1550nm elevation=60deg
    itu-ref eval p838.specific_attenuation frequency=10..50GHz 'rain_rate=[5,25]mm/h' elevation=30deg --grid
    itu-ref eval p618.rain_attenuation --input links.csv p=0.01% --format csv
    """
    from .. import catalog
    from ..files.writer import atomic, check_target
    from . import batches, results, sweeps

    procedure = catalog.lookup(name)
    kind = options.chosen_format(kind, output, _TABLES, "table")
    check_target(output, force, [source, profile])
    if source and digits is not None:
        raise InputError("--digits is for one case, and does not go with --input.")
    if sensitivity and (source or steps or title or unit or digits is not None):
        raise InputError("--sensitivity is for one case, without --input, --steps, --digits, --as or --unit.")
    typed = options.assignments(procedure, words)
    has_span = any(map(sweeps.is_span, typed.values()))
    options.warn_idle(
        {"--keep-going": keep_going and not source, "--points": points and not has_span}
        | {f"--{option}": value and not (source or profile) for option, value in how.items()}
    )
    cases = sweeps.expanded(procedure.record.meanings, typed, points or _USUAL_POINTS, grid)
    arguments = options.with_profile(procedure, cases, profile, **how)
    if profile:
        typed["profile"] = str(profile)
    edition = procedure.checked_edition(edition)
    job = results.Job(procedure, edition, reading or "intended", policy, steps, kind, title, unit, typed)
    with atomic(output, force) as stream:
        if source:
            bad_count = batches.write_batch(stream, job, source, arguments, keep_going, how)
            return 1 if bad_count else 0
        if sensitivity:
            results.write_sensitivity(stream, job, arguments)
        else:
            results.write_case(stream, job, arguments, digits)
    return 0


def _curves(
    procedure: "Procedure", texts: Mapping[str, Any], editions: Sequence[int], readings: Sequence[str]
) -> dict[str, dict[str, Any]]:
    """The raw arguments of each curve, by its label. There is one for every combination of the lists."""
    from ..core.runtime.inputs.convert import in_raw_units
    from ..core.runtime.inputs.plausible import doubts
    from . import sweeps

    meanings = procedure.record.meanings
    families = sweeps.lists_among(meanings, texts)
    families.update(edition=list(editions), reading=list(readings))
    labelled = [key for key, values in families.items() if len(values) > 1 or key == "edition"]
    curves = {}
    for values in product(*families.values()):
        chosen = {**texts, **dict(zip(families, values, strict=True))}
        label = ", ".join(f"{key} {chosen[key]}" for key in labelled)
        curves[label] = chosen | in_raw_units(procedure.record, {key: chosen[key] for key in texts})
        if len(curves) > _MAX_CURVES:
            raise InputError(f"A plot takes {_MAX_CURVES} curves at most.")
    terminal.warn(dict.fromkeys(text for curve in curves.values() for text in doubts(meanings, curve)))
    return curves


@click.command()
@options.method
@click.option("--edition", "editions", type=int, multiple=True, help="Repeat it to overlay editions.")
@click.option("--reading", "readings", type=options.READING, multiple=True, help="Repeat it to overlay readings.")
@click.option("--log-x/--linear-x", default=None, help="[default: logarithmic for a wide span of p]")
@click.option("--log-y", is_flag=True, help="A logarithmic axis for the result.")
@options.profile
@options.output
@drafting.takes_draft
def plot(
    name: str, words: tuple[str, ...], editions: tuple[int, ...], readings: tuple[str, ...], log_x: bool | None,
    log_y: bool, profile: Path | None, output: Path | None, force: bool,
) -> None:  # fmt: skip
    """Sweep one argument into a PNG or SVG.

    \b
    itu-ref plot p1621.coherence_length wavelength=0.5..2um 'elevation=[30,60]deg' --output r0.png
    """
    from .. import catalog
    from ..files.writer import atomic
    from ..render import plots
    from . import sweeps

    procedure = catalog.lookup(name)
    texts = options.with_profile(procedure, options.assignments(procedure, words), profile)
    swept = [key for key, value in texts.items() if sweeps.is_span(value)]
    if len(swept) != 1 or output is None:
        raise InputError(
            "A plot needs exactly one span, such as frequency=10..50GHz, and --output NAME.png or NAME.svg."
        )
    kind = options.chosen_format(None, output, {".png": "png", ".svg": "svg"}, "png")
    span = sweeps.ends(procedure.inputs[swept[0]].meaning, texts.pop(swept[0]))
    curves = _curves(procedure, texts, editions or (procedure.edition,), readings or ("intended",))
    held = ", ".join(f"{key}={value}" for key, value in texts.items() if isinstance(value, str))
    axes = plots.sweep(f"{procedure.id}\n{held}".replace("$", ""), procedure, swept[0], span, curves, log_x, log_y)
    with atomic(output, force) as stream:
        stream.write(plots.as_bytes(axes, kind))
    click.echo(f"Wrote {output}.", err=True)


def _degrees(text: str) -> str:
    """Here a bare number is in degrees."""
    return f"{text} deg" if re.fullmatch(r"\s*[-+]?[\d.]+\s*", text) else text


@click.command(context_settings={"ignore_unknown_options": True})  # so that -0.14 is a number
@click.argument("latitude")
@click.argument("longitude")
@click.option("--satellite", metavar="LONGITUDE", help="Add the elevation of the geostationary satellite there.")
@options.formats("table", "json", "csv")
def site(latitude: str, longitude: str, satellite: str | None, kind: str | None) -> None:
    """Print a site's climate from ITU's maps.

    LATITUDE and LONGITUDE are in degrees north and east, as in: itu-ref site 51.5 -0.14
    """
    from .. import catalog

    place = {"latitude": _degrees(latitude), "longitude": _degrees(longitude)}
    steps = {}
    for method in catalog.methods():
        is_in_extra = method.recommendation.name != "P.2145"  # those maps must be imported
        if list(method.inputs) == list(place) and is_in_extra:
            output = method.output.meaning
            is_argument_elsewhere = bool(output.span)  # and then it goes by that name
            steps[output.argument if is_argument_elsewhere else method.name] = method.steps(**place)
    if satellite:
        geostationary = catalog.lookup("p618.geostationary_elevation")
        steps["elevation"] = geostationary.steps(**place, satellite_longitude=_degrees(satellite))
    rows = [
        {"name": name, "value": found.result.magnitude, "unit": found[-1].unit, "source": found[-1].source}
        for name, found in steps.items()
    ]
    if kind == "json":
        click.echo(terminal.as_json({row.pop("name"): row for row in rows}))
    elif kind == "csv":
        click.echo(terminal.as_csv(rows))
    else:
        lines = [[row["name"], f"{row['value']:.6g} {row['unit']}", row["source"]] for row in rows]
        click.echo(terminal.grid(None, lines))
