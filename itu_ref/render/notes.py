"""The prose of a topic. It lives in `notes/KEY.md` beside the records, under the line `## key: flags`.

`{p618.rain_attenuation frequency=12}` stands for that result in the usual case, so that no result is typed.
The flags are `empirical`, `exact` for plain geometry or sums, and `sketch=NAME`.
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
    flags: dict[str, str]


def _computed(match: re.Match[str]) -> str:
    name, *words = match[1].split()
    method, given = catalog.lookup(name), {key: float(number) for key, number in (word.split("=") for word in words)}
    digits = int(given.pop("digits", 2))
    result = value(method, **usual_values(method.plan(method.main_arguments())) | given)
    number, unit = float(f"{result:.{digits}g}"), method.output.meaning.unit_text
    if unit == "rad":
        number, unit = (number * 1e6, "µrad") if number < 1e-3 else (number * 1e3, "mrad")
    unit = unit.replace("^2", "²").replace("um", "µm")
    return f"{number:g}" + {"1": "", "deg": "°"}.get(unit, f" {unit}")


def notes_of(topic: Topic) -> Notes:
    root, module = resources.files(__package__.rpartition(".")[0]), topic.recommendation.module
    file = root / module / "notes" / f"{topic.key}.md"
    found = re.search(rf"^## {topic.key}(?::(.*))?\n((?:(?!## ).*\n)+)", file.read_text("utf-8"), re.M)
    if not found:
        raise RecordError(f"{file.name} has no notes on {topic.key}")
    flags = {
        name: setting for name, _, setting in (flag.partition("=") for flag in re.findall(r"[\w=]+", found[1] or ""))
    }
    return Notes(re.sub(r"\{(.*?)\}", _computed, found[2].strip()).split("\n\n"), flags)
