"""What Python or MATLAB code does with a parameter, which often says more than its name.

A parameter is followed into the variables that copy it and the functions that it is handed to. Their names and
comments then speak for it too, and so do the calls of a demonstration. The code is searched as text, so that one set
of rules serves both languages. All that is found here is a hint: the values that the code computes are the proof.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from .comments import remarks_on
from .program import Kind, Parameter

NUMBER = r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_LITERAL = rf"'[^'\n]*'|\"[^\"\n]*\"|(?<![\w.]){NUMBER}"
_DEPTH = 4  # how many copies and calls a parameter is followed through
_COPIES = "float|double|abs|asarray|array|atleast_1d|radians|deg2rad|degrees|rad2deg|lower|upper|str"


class Routine(NamedTuple):
    """One of their functions. `code` is its body without comments, one statement a line, and `prose` the comments."""

    parameters: Sequence[str]
    code: str
    prose: str = ""
    defaults: Mapping[str, float] = {}


class Place(NamedTuple):
    """A routine that a parameter reaches, and what it is called there."""

    name: str
    routine: Routine

    @property
    def pattern(self) -> str:
        """It may be read as a field or a key too."""
        own = re.escape(self.name.rpartition(".")[2])
        if "." in self.name:
            return rf"(?:(?<![\w.])[\w.]+\.{own}\b|\b\w+\[['\"]{own}['\"]\])"
        return rf"(?<![\w.])(?:self\.)?{own}\b"

    def find(self, template: str) -> list[str]:
        """All matches of a regular expression in which `NAME` stands for the parameter."""
        return re.findall(template.replace("NAME", self.pattern), self.routine.code, re.M)


Routines = Callable[[str], Routine | None]  # finds one of their functions by its name


def _calls(code: str) -> Iterator[tuple[str, list[str]]]:
    """Each call's name, and the text of its arguments."""
    for call in re.finditer(r"(?<!\w)([A-Za-z_]\w*) ?\(", code):
        arguments, depth = [""], 0
        for letter in code[call.end() : call.end() + 600]:
            if letter in "([{":
                depth += 1
            elif letter in ")]}":
                depth -= 1
            if depth < 0:
                break
            if letter == "," and not depth:
                arguments.append("")
            else:
                arguments[-1] += letter
        yield call[1], [argument.strip() for argument in arguments]


def _bound(arguments: Sequence[str], parameters: Sequence[str]) -> dict[str, str]:
    """The text that a call gives each parameter."""
    keywords = [re.fullmatch(r"(\w+) ?=(?!=) ?(.*)", argument, re.S) for argument in arguments]
    positional = [argument for argument, keyword in zip(arguments, keywords, strict=True) if not keyword]
    return dict(zip(parameters, positional, strict=False)) | {found[1]: found[2] for found in keywords if found}


def _next_places(place: Place, routines: Routines) -> Iterator[Place]:
    copy = rf"(?:(?:\w+\.)?(?:{_COPIES})\()*NAME(?:\.(?:lower|upper|strip)\(\)|, dtype=[\w.]+|\))*"
    for name in place.find(rf"^\s*(?:self\.)?(\w+) ?= ?{copy}(?: ?\.?[*/] ?\(?(?:{NUMBER}|[\w.]*pi)\)?)*\s*$"):
        yield Place(name, place.routine)
    for callee, arguments in _calls("\n".join(place.find(r"^.*NAME.*$"))):
        if routine := routines(callee):
            given = _bound(arguments, routine.parameters)
            yield from (Place(name, routine) for name, text in given.items() if re.fullmatch(place.pattern, text))


def places_of(name: str, routine: Routine, routines: Routines) -> list[Place]:
    """Where a parameter goes, beginning with the routine that takes it."""
    found = {(name, routine.code): Place(name, routine)}
    latest = list(found.values())
    for _ in range(_DEPTH):
        reached = {(new.name, new.routine.code): new for place in latest for new in _next_places(place, routines)}
        latest = [place for key, place in reached.items() if key not in found]
        found |= reached
    return list(found.values())


def _angle_unit(place: Place) -> str:
    """What the code takes it for, if it plainly takes it for an angle."""
    own = r"(?:90(?:\.0)? ?- ?|[\w.]*pi ?/ ?2 ?- ?|2(?:\.0)? ?\.?\* ?)?NAME"
    to_radians = r" ?\.?\* ?\(?[\w.]*pi\)? ?\.?/ ?(?:180|90|45)| ?\.?/ ?180(?:\.0)? ?\.?\* ?[\w.]*pi"
    if place.find(rf"\b(?:radians|deg2rad|sind|cosd|secd|cscd|tand)\(\s*{own}|{own}(?:{to_radians})"):
        return "deg"
    return "rad" if place.find(rf"\b(?:sin|cos|sec|csc|tan|degrees|rad2deg)\(\s*{own}\s*\)") else ""


def _is_turned_into_degrees(place: Place) -> bool:
    return bool(place.find(r"\b(?:degrees|rad2deg)\(NAME|NAME ?\.?(?:\* ?\(?180|/ ?[\w.]*pi)|180\S* ?\.?\* ?NAME"))


def _meets_degrees(place: Place) -> bool:
    """Whether it is compared with a whole number that is too large for radians, or is taken from 90."""
    large = r"(?:[5-9]|[1-9]\d|180|360)(?:\.0*)?(?![\w.]| ?[*/])"
    return bool(place.find(rf"NAME\)? ?[<>=]=? ?{large}|(?<![\w.]){large} ?[<>]=? ?NAME|\b90(?:\.0)? ?- ?NAME"))


def _is_in(functions: str, places: Sequence[Place]) -> bool:
    return any(place.find(rf"\b(?:{functions})d?\((?:[\w.]+\()?NAME") for place in places)


def _compared_with(place: Place, module: str) -> Iterator[str | float]:
    """The words and numbers that it is tested against, and the words of a dict in which it is looked up."""
    own = r"NAME(?:\.\w+\(\))*\)?"
    texts = place.find(rf"{own} ?[=!~]= ?({_LITERAL})")
    texts += place.find(rf"{own} (?:not )?in [(\[{{](.*?)[)\]}}]")
    texts += place.find(rf"\b(?:strn?cmpi?|ismember)\((?:\w+\()?{own}, ?(\{{.*?\}}|{_LITERAL})")
    texts += place.find(rf"{own}\.startswith\(({_LITERAL})")
    key = rf"(?:\[|\.get\(){own}[\],)]"
    tables = place.find(rf"\{{([^{{}}]*)\}}{key}")
    for table in place.find(rf"(\w+){key}"):
        tables += re.findall(
            rf"(?m)^\s*(?:self\.)?{table}(?:: [^=\n]*)? = \{{(.*)\}}$", f"{place.routine.code}\n{module}"
        )
    for table in tables:
        texts += re.findall(r"('[^']*'):", re.sub(r"\{[^{}]*\}", "", table))
    for cases in place.find(rf"^\s*(?:switch|match)\b[ (\w]*?{own}((?:\n(?!\s*(?:switch|match)\b).*|.)*)"):
        texts += re.findall(r"(?m)^\s*case\b(.*)", cases)
    for literal in re.findall(_LITERAL, " ".join(texts)):
        yield literal[1:-1] if literal[0] in "'\"" else float(literal)


def _kind(places: Sequence[Place], compared_with: Sequence[str | float], is_python: bool) -> Kind:
    def is_found(template: str) -> bool:
        return any(place.find(template) for place in places)

    # In MATLAB, only an integrand tells a call from an index.
    if is_found(r"NAME\(" if is_python else r"@\((\w+)\).*NAME\(\1\)|\b(?:feval|integral|quad\w*)\(NAME,"):
        return Kind.FUNCTION
    if is_found(r"[-+*/^<>]=? ?\(?NAME(?!\.\w| ?==)|NAME\)? ?\.?[-+*/^<>]|\b(?:sin|cos|log|exp|sqrt|interp)\w*\(NAME"):
        return Kind.NUMBER
    if any(isinstance(value, str) for value in compared_with):
        return Kind.WORD
    is_tested = is_found(r"(?:\b(?:if|elif|elseif|and|or|not)\b|&|\|)[ (~!]*NAME\)* ?(?:$|[:,&|]|and\b|or\b|else\b)")
    return Kind.SWITCH if is_tested or compared_with else Kind.NUMBER


def _demonstrated(name: str, routine: Routine, callers: str) -> Iterator[dict[str, str]]:
    """What each call in their other code gives the parameters."""
    lines = (line for line in callers.splitlines() if name in line and not re.match(r"\s*(?:def|function)\b", line))
    for callee, arguments in _calls("\n".join(lines)):
        if callee == name:
            yield _bound(arguments, routine.parameters)


def _example(texts: Sequence[str], callers: str) -> float | None:
    """The first of these that is a number, or a variable that is set to one."""
    for text in texts:
        set_to = re.search(rf"(?m)^\s*{re.escape(text)} ?= ?({NUMBER})\s*$", callers)
        if set_to or re.fullmatch(NUMBER, text):
            return float(set_to[1] if set_to else text)
    return None


class Code(NamedTuple):
    """A function of theirs, with the means to find those that it calls, and the code that may call it."""

    name: str
    routine: Routine
    routines: Routines
    callers: str
    is_python: bool

    def places(self, name: str) -> list[Place]:
        return places_of(name, self.routine, self.routines)

    def described(self, parameters: Sequence[Parameter]) -> list[Parameter]:
        """The parameters, with all that the code and its comments say of them."""
        remarks = remarks_on([parameter.name for parameter in parameters], self.routine.prose)
        calls = list(_demonstrated(self.name, self.routine, self.callers))
        found = [
            self._described(
                parameter, remarks[parameter.name], [c[parameter.name] for c in calls if parameter.name in c]
            )
            for parameter in parameters
        ]
        converts_an_angle = any(parameter.used_as == "deg" for parameter in found)
        return [
            parameter._replace(seems_in_degrees=self._seems_in_degrees(parameter, converts_an_angle))
            for parameter in found
        ]

    def _seems_in_degrees(self, parameter: Parameter, converts_an_angle: bool) -> bool:
        """For an angle that goes straight into a sine. Code that converts one angle has likely forgotten this one."""
        places = self.places(parameter.name) if parameter.used_as == "rad" else []
        if not places or any(map(_is_turned_into_degrees, places)):
            return False
        return converts_an_angle or any(map(_meets_degrees, places))

    def _described(self, parameter: Parameter, remark: str, given: Sequence[str]) -> Parameter:
        places = self.places(parameter.name)
        callees = [place for place in places if place.routine is not self.routine]
        remarks = [remark, *(remarks_on(own.parameters, own.prose).get(name) for name, own in callees)]
        names = [*(place.name for place in places[1:]), *(text for text in given if text.isidentifier())]
        compared_with = tuple(dict.fromkeys(value for place in places for value in _compared_with(place, self.callers)))
        examples = [_example(given, self.callers), *(own.defaults.get(name) for name, own in places)]
        kind = parameter.kind
        return parameter._replace(
            about=f"{parameter.about} {next(filter(None, remarks), '')}".strip(),
            used_as=next(filter(None, map(_angle_unit, places)), ""),
            is_only_in_cosine=_is_in("cos|sec", places) and not _is_in("sin|csc|tan", places),
            kind=_kind(places, compared_with, self.is_python) if kind is Kind.NUMBER else kind,
            compared_with=compared_with,
            aliases=tuple(dict.fromkeys(name for name in names if name != parameter.name)),
            example=next((example for example in examples if example is not None), None),
        )
