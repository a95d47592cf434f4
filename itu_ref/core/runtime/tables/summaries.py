"""Find the rows that sum up a table, such as `Total`, which are no cases of their own.

A label is not enough, for a case may be called `mean`, and an operator `Total`. A row is left out only if its numbers
bear the label out, or if it has none. One that is merely suspect is kept, and named.
"""

import math
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from statistics import fmean, median

from ...errors import shorten
from .columns import Column, plain_number, plain_numbers

_LABEL = re.compile(
    r"""^[ *]*(?:
        (?P<sum>(?:grand[ ]|sub[ -]?)?total[es]{0,2}|sum|summe|gesamt|somme|suma|totaal|Σ)
        |(?P<mean>average|avg|mean)|(?P<median>median)|(?P<min>min|minimum)|(?P<max>max|maximum)|(?P<count>count)
    )\b.{0,30}$ | ^.{1,30}[ ](?P<subtotal>(?:sub)?total)$""",
    re.I | re.M | re.X,
)
_STEMS = ("tota", "sum", "gesamt", "somme", "σ", "av", "mean", "median", "min", "max", "count")
_STATISTICS: dict[str | None, Callable[[list[float]], float]] = {
    "sum": math.fsum, "subtotal": math.fsum, "mean": fmean, "median": median, "min": min, "max": max, "count": len,
}  # fmt: skip
_MOST = 50  # labelled rows; with more, the label is a kind of case


@dataclass
class Summaries:
    rows: list[int] = field(default_factory=list)  # positions of the rows to leave out
    warnings: list[str] = field(default_factory=list)


def _sums_up(cells: Sequence[str], row: int, above: Sequence[int], statistic: Callable[[list[float]], float]) -> bool:
    """Whether a column's cell is that statistic of those above it, to the digits that it shows."""
    value = plain_number(cells[row])
    numbers = [number for number in plain_numbers([cells[at] for at in above]) if abs(number) < 1e100]
    if value is None or not numbers or not any(numbers):
        return False
    if statistic is not math.fsum and len(set(numbers)) == 1:  # the mean of a constant column shows nothing
        return False
    decimals = len(re.sub(r"^[^.,]*[.,]?", "", cells[row].strip()))
    return math.isclose(value, statistic(numbers), rel_tol=1e-9, abs_tol=0.51 * 10.0**-decimals)


def _labelled(cells: Sequence[Sequence[str]]) -> dict[int, re.Match[str]]:
    """The rows with a label such as `Total`."""
    found: dict[int, re.Match[str]] = {}
    for column in cells:
        text = "\n".join(column).lower()
        if not any(stem in text for stem in _STEMS):  # most columns, which are then spared a look at each cell
            continue
        labels = {cell: _LABEL.fullmatch(cell.strip()) for cell in set(column) if not cell[:1].isdigit()}
        if any(labels.values()):
            found = {row: label for row, cell in enumerate(column) if (label := labels.get(cell))} | found
    return found


def find_summaries(cells: Sequence[Sequence[str]], columns: Collection[Column], numbers: Sequence[object]) -> Summaries:
    """`cells` are by column, and `numbers` are what the user calls the rows."""
    found, labelled = Summaries(), _labelled(cells)
    coordinates = [cells[column.index] for column in columns if column.meaning.naming.hemispheres]
    if len(labelled) > _MOST:
        return found
    for row, label in sorted(labelled.items()):
        statistic = _STATISTICS[label.lastgroup]
        whole = [at for at in range(row) if at not in found.rows]
        section = [at for at in whole if at > max(found.rows, default=-1)]
        # A mean of frequencies may be a case worth running, but a mean of coordinates is no site.
        witnesses = cells if statistic is math.fsum else coordinates
        adds_up = any(_sums_up(column, row, above, statistic) for column in witnesses for above in (whole, section))
        is_empty = not any(re.search(r"\d", cells[column.index][row]) for column in columns)
        if adds_up or (columns and is_empty):
            found.rows.append(row)
            found.warnings.append(f"row {numbers[row]}, {shorten(label[0])}, sums up other rows, and is left out.")
        elif label.lastgroup == "sum" or (coordinates and label.lastgroup == "mean"):
            found.warnings.append(f"row {numbers[row]} is taken as a case, though it says {shorten(label[0])}.")
    last = len(numbers) - 1
    is_unlabelled = last < 1000 and last not in labelled  # the sum of a longer list would be no latitude
    if (
        is_unlabelled
        and len(coordinates) > 1
        and all(len(plain_numbers(column)) > 2 for column in coordinates)
        and all(_sums_up(column, last, range(last), math.fsum) for column in coordinates)
    ):
        found.warnings.append(f"row {numbers[last]} is taken as a site, though it is the sum of those above.")
    return found
