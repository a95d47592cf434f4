"""`eval`, `plot` and `site`."""

import re
from itertools import product
from pathlib import Path
from typing import Any

import click

from ..core.errors import InputError
from . import drafting, options, terminal

_TABLES = {".csv": "csv", ".json": "json", ".xlsx": "xlsx", ".txt": "table"}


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
    reading: str | None,
    policy: str, source: Path | None, keep_going: bool, grid: bool, points: int | None, title: str | None,
    unit: str | None, profile: Path | None, kind: str | None, output: Path | None, force: bool, **how: Any,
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
    arguments = options.with_profile(
        procedure, sweeps.expanded(procedure.record.meanings, typed, points or 21, grid), profile, **how
    )
    job = results.Job(
        procedure, procedure.checked_edition(edition), reading or "intended", policy, steps, kind, title, unit,
        typed | ({"profile": str(profile)} if profile else {}),
    )  # fmt: skip
    with atomic(output, force) as stream:
        if source:
            return 1 if batches.write_batch(stream, job, source, arguments, keep_going, how) else 0
        if sensitivity:
            results.write_sensitivity(stream, job, arguments)
        else:
            results.write_case(stream, job, arguments, digits)
    return 0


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
    from ..core.runtime.inputs.convert import from_quantity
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
    # Each list of values, of editions or of readings gives a family of curves.
    families = {key: v for key, v in texts.items() if type(v) is list and not procedure.inputs[key].meaning.axis}
    families |= {"edition": list(editions or [procedure.edition]), "reading": list(readings or ["intended"])}
    curves = {}
    for values in product(*families.values()):
        chosen = dict(zip(families, values, strict=True))
        label = ", ".join(
            f"{key} {value}" for key, value in chosen.items() if len(families[key]) > 1 or key == "edition"
        )
        curves[label] = {
            k: from_quantity(procedure.inputs[k].meaning, v) if k in texts else v for k, v in (texts | chosen).items()
        }
        if len(curves) > 24:
            raise InputError("A plot takes 24 curves at most.")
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
    methods = [m for m in catalog.methods() if list(m.inputs) == ["latitude", "longitude"]]
    methods = [m for m in methods if m.recommendation.name != "P.2145"]  # those maps are not in the extra
    steps = {m.output.meaning.argument if m.output.meaning.span else m.name: m.steps(**place) for m in methods}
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
        click.echo(terminal.grid(None, ([r["name"], f"{r['value']:.6g} {r['unit']}", r["source"]] for r in rows)))
