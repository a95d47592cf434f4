"""Find Recommendations, methods, equations and tables by name."""

import re
from dataclasses import replace
from importlib import import_module

from .core.errors import InputError, nearest, shorten
from .core.recommendation import Recommendation
from .core.records import Table
from .core.runtime.procedure import Equation, Method, equation_of

MAIN = ("P.1621", "P.1622", "P.834", "P.618")
NAMES = (
    *MAIN,
    "P.838",
    "P.841",
    "P.453",
    "P.837",
    "P.839",
    "P.1510",
    "P.1511",
    "P.676",
    "P.840",
    "P.835",
    "P.836",
    "P.2145",
    "P.1144",
    "P.1623",
    "P.1815",
    "P.678",
    "P.311",
)


def recommendation(name: str) -> Recommendation:
    """One Recommendation, named as `P.618`, `p618` or `P.618-14`."""
    match = re.fullmatch(r"(?:ITU-R )?P?\.?(\d{1,4})(?:-(\d{1,2}))?", name.strip(), re.I)
    if not match or f"P.{match[1]}" not in NAMES:
        raise InputError(f"There is no Recommendation {shorten(name)} here. We have {', '.join(NAMES)}.")
    found: Recommendation = import_module(f".p{match[1]}", __package__).RECOMMENDATION
    if match[2] and int(match[2]) not in found.editions:
        raise InputError(f"{found.name} is here in edition {' and '.join(map(str, found.editions))}, not {match[2]}.")
    return found


def recommendations() -> list[Recommendation]:
    """Every Recommendation, the four main ones first."""
    return [recommendation(name) for name in NAMES]


def methods() -> list[Method]:
    """Every method of every Recommendation.

    >>> methods()[0].id
    'p1621.sky_radiance'
    """
    return [method for text in recommendations() for method in text.methods]


def equations() -> list[Equation]:
    """Every equation, once for each edition that has it."""
    return [
        equation_of(record.published.at(edition))
        for text in recommendations()
        for record in text.equations
        for edition in record.numbers
    ]


def tables() -> list[Table]:
    return [found for text in recommendations() for found in text.tables]


def equation(identifier: str) -> Equation:
    """An equation by its id, such as `P.1621-0:8b`. Without an edition, the default one's numbers apply.

    >>> equation("P.618:3").title
    'Horizontal projection'
    """
    name, colon, number = str(identifier).partition(":")
    if not colon:
        raise InputError(f"{shorten(identifier)} is not an equation's id, such as P.1621-0:8b.")
    text = recommendation(name)
    stated = re.search(r"\d-(\d+)$", name.strip())
    edition = int(stated[1]) if stated else text.default
    known = {n: e for e in text.equations for n in e.numbers.get(edition, ())}
    number = number.strip(" ()")
    if number not in known:
        alike = [n for n in known if n.rstrip("abcd") == number.rstrip("abcd")] or known
        hint = nearest(f"{text.name}-{edition}:{number}", (f"{text.name}-{edition}:{n}" for n in alike))
        raise InputError(f"{text.name}-{edition} has no equation {shorten(number)}.{hint}")
    return equation_of(known[number].published.at(edition))


def tables_of(text: Recommendation) -> dict[str, Table]:
    """Its tables by id, under each edition that prints them."""
    named = {f"{text.name}-{e}:{t.id.partition(':')[2]}": t for t in text.tables for e in t.editions}
    return {name: found if name == found.id else replace(found, id=name) for name, found in named.items()}


def table(identifier: str) -> Table:
    """A printed table by its id, such as `P.1622-0:table2`. Index it by a column's name for a Quantity.

    >>> table("P.1622-0:table2").id
    'P.1622-0:table2'
    """
    known = tables_of(recommendation(identifier.partition(":")[0]))
    if identifier not in known:
        raise InputError(f"There is no table {shorten(identifier)}.{nearest(identifier, known)}")
    return known[identifier]


def lookup(identifier: str) -> Method | Equation:
    """A method, such as `p618.rain_attenuation`, or an equation, such as `P.618-14:8`.

    >>> lookup("p618.rain_attenuation")
    <p618.rain_attenuation: Rain attenuation>
    """
    if ":" in identifier:
        return equation(identifier)
    module, _, name = identifier.rpartition(".")
    if f"P.{module[1:]}" in NAMES:
        for method in recommendation(module).methods:
            if method.id == identifier:
                return method
    known = {method.id: method for method in methods()}
    same = [key for key, method in known.items() if method.name == name]
    hint = nearest(same[0] if same else identifier, known) or " `itu-ref list` shows them all."
    raise InputError(f"There is no method {shorten(identifier)}.{hint}")
