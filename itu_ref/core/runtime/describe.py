"""What `help()` and an editor show of a record."""

import inspect

from ..records import Record
from . import golden
from .plan import omissible


def signature(record: Record, face: str = "") -> inspect.Signature:
    """The real arguments. None marks one that can be left out, given others."""
    defaults: dict[str, object] = {}
    for name, symbol in record.inputs.items():
        meaning = symbol.meaning
        if meaning.default is None:
            defaults[name] = None if name in omissible(record) else inspect.Parameter.empty
        elif meaning.choices or face == "golden":
            defaults[name] = meaning.default
        else:
            bare = face == "raw" or meaning.unit_text == "1"
            defaults[name] = float(meaning.default) if bare else meaning.show(meaning.default)
    if face == "golden":
        defaults["digits"] = golden.DEFAULT_DIGITS
    defaults |= {"edition": record.edition, "reading": "intended", "out_of_range": "warn"}
    if face in ("", "steps"):
        defaults["units"] = None
    kind = inspect.Parameter.KEYWORD_ONLY
    return inspect.Signature([inspect.Parameter(name, kind, default=d) for name, d in defaults.items()])


def describe(record: Record, face: str = "") -> str:
    """The docstring."""
    lines = [f"{record.id}{'.' if face else ''}{face}{signature(record, face)}", ""]
    lines += [f"{record.title} ({record.citation()}). {record.note}".strip(), ""]
    for meaning in (symbol.meaning for symbol in record.arguments):
        choices = f" ({', '.join(meaning.choices)})" if meaning.choices else ""
        lines.append(f"{meaning.heading}: {meaning.description}{choices}")
    unit = "true or false" if record.output.meaning.flag else record.output.meaning.unit_text
    return "\n".join([*lines, "", f"Returns the {record.output.meaning.description} [{unit}]."])
