"""The prose that opens a topic's page. It lives beside the records, in `notes/KEY.md`.

The file's first line is `## KEY`, or `## KEY: sketch=NAME` for a page with one of geometry_diagrams.py. In the prose,
`{p618.rain_attenuation frequency=12}` stands for that result in the usual case, so that no result is typed. It has
two significant digits, unless `digits=3` is among its arguments.
"""

import re
from importlib import resources
from typing import NamedTuple

from .. import catalog
from ..core.claims import value
from ..core.errors import RecordError
from ..core.records import Topic
from .examples import usual_values


class Notes(NamedTuple):
    paragraphs: list[str]
    diagram: str  # its name, or an empty string


def _with_unit(number: float, unit: str) -> str:
    if unit == "1":
        return f"{number:g}"
    if unit == "deg":
        return f"{number:g}°"
    if unit == "rad":
        return f"{number * 1e6:g} µrad" if number < 1e-3 else f"{number * 1e3:g} mrad"
    return f"{number:g} {unit.replace('^2', '²').replace('um', 'µm')}"


def _computed(placeholder: re.Match[str]) -> str:
    name, *words = placeholder[1].split()
    method = catalog.lookup(name)
    given = {key: float(number) for key, number in (word.split("=") for word in words)}
    digits = int(given.pop("digits", 2))
    result = value(method, **usual_values(method.plan(method.main_arguments())) | given)
    return _with_unit(float(f"{result:.{digits}g}"), method.output.meaning.unit_text)


def notes_of(topic: Topic) -> Notes:
    """A topic's notes, with their results computed."""
    file = resources.files(catalog.__package__) / topic.recommendation.module / "notes" / f"{topic.key}.md"
    if not file.is_file():
        raise RecordError(f"{topic.recommendation.module}/notes/{topic.key}.md is missing")
    heading, _, prose = file.read_text("utf-8").partition("\n")
    _, _, diagram = heading.partition("sketch=")
    return Notes(re.sub(r"\{(.*?)\}", _computed, prose.strip()).split("\n\n"), diagram.strip())
