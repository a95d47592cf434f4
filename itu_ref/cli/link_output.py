"""Write a link's report in each format."""

import re
from typing import BinaryIO

from .. import __version__
from ..files.writer import write_table
from ..link import LinkReport
from ..render.link import tables
from . import terminal
from .link_columns import columns_of

MAX_PASSES = 10  # on a terminal
WIDEST_HEADER = 135  # characters. A wider one is set word under word, so that no word or number is cut


def _write_rows(stream: BinaryIO, kind: str, report: LinkReport, labels: tables.Labels, all_columns: bool) -> None:
    columns = columns_of(report, labels, all_columns or kind == "json")
    cells = [[None if cell != cell else cell for cell in column] for column in columns.values()]  # NaN is a blank
    facts = {"kind": report.kind, "edition": report.edition}
    about = {"written by": "itu-ref", "version": __version__, **facts, "editions": ", ".join(report.editions)}
    about |= {f"fixed {name}": text for name, text in report.inputs.items()}
    about |= {f"long-term {name} [{entry.unit}]": float(entry.values) for name, entry in report.long_term.items()}
    remarks = {"notes": report.notes, "warnings": [str(text) for text in report.warnings]}
    write_table(stream, kind, list(columns), [cells], facts | remarks if kind == "json" else {}, about)


def _as_text(report: LinkReport, labels: tables.Labels) -> str:
    blocks = [tables.headline(report)]
    if report.long_term or not report.shape:
        blocks.append(terminal.grid(None, tables.summary(report.long_term or report.entries).rows))
    if tables.is_long_path(report):
        blocks.append(terminal.grid(*tables.passes(report, MAX_PASSES)))
        blocks.append(tables.what_is_left_out(MAX_PASSES, len(tables.rows_of_passes(report)), "passes"))
    elif report.shape:
        header, rows = tables.elements(report, labels)
        if len("  ".join(header)) > WIDEST_HEADER:
            header = [re.sub("[ _]", "\n", heading) for heading in header]
        blocks.append(terminal.grid(header, rows, wrap=len(header)))
    return "\n\n".join(blocks)


def write_report(stream: BinaryIO, kind: str, report: LinkReport, labels: tables.Labels, all_columns: bool) -> None:
    """JSON has a row for each link if there are `labels`, and otherwise the quantities at its top level."""
    if kind in ("csv", "xlsx") or (kind == "json" and labels):
        _write_rows(stream, kind, report, labels, all_columns)
        return
    if kind == "html":
        from ..render.link.page import as_html

        text = as_html(report, labels)
    elif kind == "json":
        text = terminal.as_json(report.as_dict())
    else:
        text = _as_text(report, labels)
    stream.write(f"{text.rstrip()}\n".encode())
