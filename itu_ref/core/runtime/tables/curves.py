"""Tell a rain gauge's distribution from a table of links.

A gauge gives a rain rate for each percentage of time. The methods take only the rate for 0.01 %, whatever `p` is, so
such a table would run without complaint and be wrong in every row but one.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from .columns import Column, plain_number


def points_of_curve(
    rate: Column,
    percentage: Column,
    columns: Mapping[str, Column],
    header: Sequence[str],
    sample: Sequence[Sequence[str]],
) -> int:
    """The most rows that are alike in all else, and in which the rate falls as the percentage of time rises."""
    if re.search(r"0[._,]?01", header[rate.index]):  # the heading says which rate it is
        return 0
    others = [column.index for column in columns.values() if column.index not in (rate.index, percentage.index)]
    links = defaultdict(set)
    for row in zip(*sample, strict=True):
        share, value = plain_number(row[percentage.index]), plain_number(row[rate.index])
        if share is not None and value is not None:
            links[tuple(row[index] for index in others)].add(
                (100 - share if percentage.is_complement else share, value)
            )
    return max((len(points) for points in links.values() if _falls(sorted(points))), default=0)


def _falls(points: Sequence[tuple[float, float]]) -> bool:
    """Whether each percentage has one rate, and those fall. A gauge's may end in several zeros."""
    rates = [rate for _, rate in points]
    is_function = len({share for share, _ in points}) == len(points)
    return is_function and rates[0] > rates[-1] and all(a > b or a == b == 0 for a, b in pairwise(rates))
