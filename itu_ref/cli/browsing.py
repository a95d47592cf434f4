"""`list` and `show`."""

from typing import Any

import click

from ..core.errors import InputError, nearest, shorten
from . import drafting, options, terminal


@click.command("list")
@click.argument("text", required=False)
@options.formats("table", "json", "csv")
def list_records(text: str | None, kind: str | None) -> None:
    """List the methods.

    With TEXT, such as P.618 or rain, list the methods, equations and tables that match it.
    """
    from .. import catalog

    records: list[tuple[str, Any]] = [("method", method) for method in catalog.methods()]
    if text or kind in ("json", "csv"):
        records += [*(("equation", e) for e in catalog.equations()), *(("table", t) for t in catalog.tables())]
    rows = [{"id": record.id, "kind": label, "title": record.title} for label, record in records]
    if text:
        wanted = text.lower().replace("p.", "p")
        matching = [row for row in rows if wanted in f"{row['id']} {row['title']}".lower().replace("p.", "p")]
        if not matching:
            raise InputError(
                f"Nothing matches {shorten(text)}.{nearest(text, [*catalog.NAMES, *(r['id'] for r in rows)])}"
            )
        rows = matching
    if kind in ("json", "csv"):
        click.echo(terminal.as_json(rows) if kind == "json" else terminal.as_csv(rows))
        return
    click.echo(terminal.grid(None, ([row["id"], row["title"]] for row in rows)))
    if not text:
        click.echo(
            "\n`itu-ref list P.618` adds a text's equations and tables; `itu-ref show ID` describes any of them."
        )


def _equation(equation: Any, reading: str) -> dict[str, Any]:
    return {
        "id": equation.id, "title": equation.title, "formula": f"{equation.head} = {equation.formula(reading)}",
        "latex": equation.typeset(reading), "dimension_class": equation.check_dimensions(reading),
        "provenance": {"grade": equation.provenance.grade, "note": equation.provenance.note},
        "errata": [{"id": erratum.id, "summary": erratum.summary} for erratum in equation.errata],
    }  # fmt: skip


def _describe(procedure: Any, edition: int, reading: str) -> dict[str, Any]:
    from ..core.runtime.plan import main_arguments, omissible, plan_for

    def symbol(variable: Any) -> dict[str, Any]:
        m = variable.meaning
        return {
            "name": m.argument, "symbol": variable.name, "unit": m.unit_text, "description": m.description,
            "possible": ", ".join(m.choices) or m.interval.wording, "default": m.default,
            "required": m.default is None and m.argument not in omissible(procedure),
        }  # fmt: skip

    facts = {"id": procedure.id, "title": procedure.title, "citation": procedure.citation(edition)}
    facts |= {"edition": edition, "editions": procedure.editions, "reading": reading}
    used = plan_for(procedure, main_arguments(procedure, edition), edition, reading).program.equations
    facts |= _equation(procedure, reading) if hasattr(procedure, "numbers") else {"note": procedure.note}
    return facts | {
        "equations": [_equation(equation, reading) for equation in used if equation is not procedure],
        "arguments": [symbol(variable) for variable in procedure.arguments],
        "result": symbol(procedure.output),
        "ranges": [
            {
                "condition": limit.wording,
                "clause": procedure.origin_of(limit, edition),
                "note": limit.note,
                "hard": limit.hard,
            }
            for limit in procedure.limits
            if edition in (limit.editions or [edition])
        ],
    }


def _print(facts: dict[str, Any]) -> None:
    from ..core.notation.dimensions import DIMENSIONED, HOMOGENEOUS, NUMERIC_FIT

    def source(equation: dict[str, Any]) -> str:
        return "{grade} ({note})".format(**equation["provenance"])

    click.echo(f"{facts['id']}: {facts['title']} ({facts['citation']}; {facts['reading']} reading)")
    if "formula" in facts:
        click.echo(f"\n  {facts['formula']}\n\nDimensions: {facts['dimension_class']}\nProvenance: {source(facts)}")
    elif facts["note"]:
        click.echo(facts["note"])
    rows = [
        [
            a["name"],
            a["symbol"],
            a["unit"],
            a["default"] or ("required" if a["required"] else "optional"),
            f"{a['description']} ({a['possible']})",
        ]
        for a in facts["arguments"]
    ]
    rows.append(["result", facts["result"]["symbol"], facts["result"]["unit"], "", facts["result"]["description"]])
    click.echo("\n" + terminal.grid(["Name", "Symbol", "Unit", "Default", "Meaning"], rows) + "\n")
    for limit in facts["ranges"]:
        note = f": {limit['note']}" if limit["note"] else ""
        click.echo(f"{'Requires' if limit['hard'] else 'Range:'} {limit['condition']} ({limit['clause']}){note}")
    if not facts["ranges"]:
        click.echo("Range: the text states none.")
    if steps := facts["equations"]:
        short = {HOMOGENEOUS: "homogeneous", DIMENSIONED: "dimensioned", NUMERIC_FIT: "fit"}
        rows = [[e["id"], short[e["dimension_class"]], e["provenance"]["grade"], e["formula"]] for e in steps]
        click.echo("\n" + terminal.grid(["Uses", "Dimensions", "Provenance", "Formula"], rows))
    for erratum in {e["id"]: e for equation in [facts, *steps] for e in equation.get("errata", ())}.values():
        click.echo(f"Erratum {erratum['id']}: {erratum['summary']}")


def _print_table(table: Any, as_json: bool) -> None:
    header = [f"{column} [{unit}]" if unit else column for column, unit in table.columns]
    if as_json:
        facts = {"id": table.id, "title": table.title, "provenance": vars(table.provenance)}
        click.echo(terminal.as_json(facts | {"columns": header, "rows": table.rows}))
    else:
        click.echo(f"{table.id}: {table.title} ({table.provenance})\n")
        click.echo(terminal.grid(header, table.rows, len(header)))


@click.command()
@click.argument("name", metavar="ID")
@options.version
@options.formats("table", "json", "latex")
@drafting.takes_draft
def show(name: str, edition: int | None, reading: str | None, kind: str | None) -> None:
    """Describe a method, an equation or a table.

    ID is such as p618.rain_attenuation, P.1621-0:8b or P.1622-0:table2.
    """
    from .. import catalog

    if ":" in name and name in catalog.tables_of(catalog.recommendation(name.partition(":")[0])):
        if kind == "latex":
            raise InputError("--format latex is for a method or an equation.")
        _print_table(catalog.table(name), as_json=kind == "json")
        return
    procedure: Any = catalog.lookup(name).record
    edition = procedure.checked_edition(edition)
    facts = _describe(procedure.at(edition) if hasattr(procedure, "at") else procedure, edition, reading or "intended")
    if kind == "latex":
        from ..render.paper import formulas_for_a_paper

        click.echo(formulas_for_a_paper(procedure, edition, reading or "intended"))
    elif kind == "json":
        click.echo(terminal.as_json(facts))
    else:
        _print(facts)
