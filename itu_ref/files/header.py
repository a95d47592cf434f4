"""Find a table's header among titles and comments, and the row of units below it."""

import re
from collections.abc import Collection, Mapping, Sequence

from ..core.errors import InputError, shorten
from ..core.runtime.inputs.conversion import fits
from ..core.runtime.tables.names import Vocabulary, bare_name, fold, unit_label
from .table import Row, Score, Source

# A cell that starts like a number, unless as a unit does: `1/km`, or `1e-17 m^-2/3`.
_NUMBER = re.compile(r"(?i)(?!1/|(?:1e|10\^)-?\d+ *m|0 ?- ?1$)[-+−.,']*(\d|nan|inf)")


def is_among(heading: str, names: Collection[str]) -> bool:
    """Whether a heading is one of the user's own names. Letter case counts: `p` is not `P`."""
    return heading.strip() in names or bare_name(heading) in names


def find_header(head: Sequence[Row], score: Score) -> int:
    """The position of the row that names most. A comment counts only if no other row does as well."""
    return max(range(len(head)), key=lambda at: (score(head[at].cells), not head[at].cells[0].startswith("#")))


def without_empty_end(header: Sequence[str], body: Sequence[Row]) -> list[str]:
    """The headings, less the nameless and empty columns that a spreadsheet leaves at the right."""
    headings = [cell.strip() for cell in header]
    while not headings[-1] and not any("".join(row.cells[len(headings) - 1 :]).strip() for row in body):
        headings.pop()
    return headings


def holds_units(cells: Sequence[str], header: Sequence[str], vocabulary: Vocabulary) -> bool:
    """Whether the row below the header gives units, and is no case."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    if len(filled) > 1 and all(cell[0] + cell[-1] in ("()", "[]") for cell in filled):
        return True
    labelled = [
        (cell.strip(), vocabulary.known[match.name])
        for heading, cell in zip(header, cells, strict=False)
        for match in vocabulary.readings(heading)
        if cell.strip() not in ("", "1", "-") and not vocabulary.known[match.name].choices
    ]
    if any(_NUMBER.match(label) for label, _ in labelled):
        return False
    return any(fits(label, meaning) for label, meaning in labelled)


def read_titles(rows: Sequence[Row], source: Source, vocabulary: Vocabulary) -> None:
    """Take the `# key: value` lines as metadata. Name any line that seems to set an argument, for it does not."""
    for row in rows:
        line = source.delimiter.join(row.cells).strip(",; \t")
        key = re.split("[=:,;\t]", line)[0]
        if entry := re.fullmatch(r"#\s*(?P<key>[\w ]+?)\s*:\s*(?P<value>.*)", line):
            source.metadata[fold(entry["key"])] = entry["value"]
        elif key != line and vocabulary.matches(key):
            source.notes.append(f"{shorten(line)} is above the header, and is not read.")
    for key, value in source.metadata.items():
        if vocabulary.matches(key) and key != "result":
            source.notes.append(f"{shorten(f'{key}: {value}')} is outside the table, and is not read.")


def rename(file: str, header: list[str], names: Mapping[str, str], notes: list[str]) -> set[int]:
    """Put our names for theirs, in place. Return the columns for which the user gave a unit too."""
    renamed, with_unit = set(), set()
    for theirs, ours in names.items():
        found = [at for at, heading in enumerate(header) if at not in renamed and is_among(heading, [theirs])]
        found = [at for at in found if header[at] == theirs] or found  # `p` is not `p [%]` where there are both
        if len(found) != 1:
            listed = shorten(", ".join(header), 300)
            raise InputError(f"{file} has {len(found) or 'no'} columns headed {shorten(theirs)}: it has {listed}.")
        (index,) = found
        heading, unit = header[index], unit_label(ours)
        if unit:
            with_unit.add(index)
        elif heading != theirs or "[" in heading:  # in a name such as `A(p)`, given whole, the brackets are no unit
            unit = unit_label(heading)
        name = f"other column {index + 1}" if ours == "-" else bare_name(ours)
        header[index] = f"{name} [{unit}]" if unit else name
        renamed.add(index)
    taken = {bare_name(header[index]) for index in renamed}
    for index, heading in enumerate(header):
        if index not in renamed and bare_name(heading) in taken:
            header[index] = f"other column {index + 1}"
            notes.append(f"{shorten(heading)} gives way to the column that is mapped to it.")
    return with_unit
