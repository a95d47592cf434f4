"""Mutate the source of ordinary.py, and count the slips named: python tests/benchmarks/slips.py [COUNT [SEED]]

The mutated function has no source file, so it shows no intermediates and the result alone must give the slip away.
The mutations are textual, and use nothing of the package. One counts if it changes a result by 1e-6 on a sample
apart from the vectors, and leaves most results real. It is *named* if the first explanation accounts for every case
and lies in an equation that the line is for; or is of a whole argument or result, or cannot be told from one that
does. It is *placed* if it is named, or if such an equation is among those offered. A complete explanation that is
neither is *wrong*.
"""

import ast
import inspect
import random
import re
import sys
import time
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

import itu_ref
from itu_ref.core.runtime import sampling
from itu_ref.validate import validate

if __package__:
    from . import ordinary
else:
    import ordinary

METHODS = {m.name: m for m in itu_ref.methods() if hasattr(ordinary, m.name) and m.id[:4] in ("p162", "p834", "p618")}
FUNCTIONS = ("sin cos tan", "log log10 exp sqrt", "atan acos", "radians degrees")


def _replaced(pattern, choices):
    def mutate(code, chance, names):
        match = chance.choice(list(re.finditer(pattern, code)))
        return code[: match.start()] + chance.choice(choices(match, names)) + code[match.end() :]

    return mutate


def _digit(code, chance, names):
    at = chance.choice(
        [m.start(1) + i for m in re.finditer(r"(?<![\w.-])(\d+\.\d+|\d{2,})", code) for i in range(len(m[1]))]
    )
    swapped = code[:at] + code[at + 1 : at + 2] + code[at] + code[at + 2 :]
    is_swap = code[at : at + 2].isdigit() and chance.random() < 0.4
    return swapped if is_swap else code[:at] + chance.choice("123456789") + code[at + 1 :]


def _bracket(code, chance, names):
    at = chance.choice([m.start() for m in re.finditer(r"\)", code)])
    rest = code[:at] + code[at + 1 :]
    if chance.random() < 0.4:
        start = chance.choice([m.start() for m in re.finditer(r"(?<!\w)\(", rest[:at])])
        return rest[:start] + rest[start + 1 :]
    ends = [m.start() for m in re.finditer(r" [-+*/] |$", rest) if m.start() != at]
    end = chance.choice(sorted(ends, key=lambda end: abs(end - at))[:2])
    return rest[:end] + ")" + rest[end:]


def _swap(code, chance, names):
    a, b = sorted(chance.sample([m for m in re.finditer(r"\b[a-z]\w*", code) if m[0] in names], 2), key=re.Match.start)
    return code[: a.start()] + b[0] + code[a.end() : b.start()] + a[0] + code[b.end() :]


def _variable(code, chance, names):
    match = chance.choice([m for m in re.finditer(r"\b[a-z]\w*", code) if m[0] in names])
    return code[: match.start()] + chance.choice(names) + code[match.end() :]


def _relatives(match, names):
    return [name for family in FUNCTIONS for name in family.split() if match[0] in family.split()]


MUTATIONS = {
    "a digit mistyped": _digit,
    "another operator": _replaced(r"(?<= )[-+*/](?= )", lambda *_: "+-*/"),
    "a bracket moved or lost": _bracket,
    "a power lost or changed": _replaced(r"\*\* ?\d+(\.\d+)?", lambda *_: ["", "**2", "**3", "**0.5"]),
    "a function lost": _replaced(r"\b(sqrt|abs|exp|radians|degrees|log10|log|sin)(?=\()", lambda *_: [""]),
    "another function": _replaced(rf"\b({'|'.join(' '.join(FUNCTIONS).split())})(?=\()", _relatives),
    "the wrong variable": _variable,
    "two variables swapped": _swap,
    "a condition changed": _replaced(
        r"[<>]=?| (and|or) ", lambda m, _: [" and ", " or "] if m[1] else ["<", "<=", ">", ">="]
    ),
}


def mutated(lines, kind, chance):
    """The source with one line changed on the right of its `=`, and the quantities that the line is for."""
    index = chance.choice([i for i, line in enumerate(lines) if "  # " in line])
    head, code, tags = re.fullmatch(r"(\s*(?:\w+ = |return |if ))(.*)  # (.*)", lines[index]).groups()
    names = re.findall(r"\w+(?=[,)])", lines[0]) + re.findall(r"(?m)^\s+(\w+) = ", "\n".join(lines[:index]))
    line = f"{head}{MUTATIONS[kind](code, chance, list(dict.fromkeys(names)))}  # {tags}"
    ast.parse(line.strip() if head.strip() != "if" else line.strip().partition("  #")[0] + " pass")
    return [*lines[:index], line, *lines[index + 1 :]], index


def compiled(lines):
    scope = dict(vars(ordinary))
    exec("\n".join(lines), scope)
    return scope[re.match(r"def (\w+)", lines[0])[1]]


def edited(name, *changes):
    """For tests: a function with the first of each piece of text replaced."""
    source = inspect.getsource(getattr(ordinary, name))
    for old, new in changes:
        assert old in source
        source = source.replace(old, new, 1)
    return compiled(source.splitlines())


def outcomes(function, cases):
    def one(case):
        try:
            return float(function(**case))
        except (ArithmeticError, ValueError, TypeError, NameError):
            return np.nan

    return np.array([one(case) for case in cases])


def draw(kind, chance):
    """A method, its mutated source, and the line that was changed."""
    while True:
        name = chance.choice(sorted(METHODS))
        lines = inspect.getsource(getattr(ordinary, name)).splitlines()
        plan = METHODS[name].plan(METHODS[name].main_arguments())
        columns = sampling.spread(plan, 80, seed=77)
        cases = [dict(zip(columns, map(float, row), strict=True)) for row in zip(*columns.values(), strict=True)]
        try:
            before = outcomes(compiled(lines), cases)
            lines, index = mutated(lines, kind, chance)
            after = outcomes(compiled(lines), cases)
        except (IndexError, ValueError, SyntaxError):
            continue
        if np.isfinite(after).mean() > 0.5 and not np.allclose(after, before, 1e-6, 0, equal_nan=True):
            return name, lines, lines[index]


class Outcome(NamedTuple):
    counts: Counter
    seconds: float
    miss: str  # the line and what was said of it, unless the slip was named


def trial(kind, seed):
    name, lines, changed = draw(kind, random.Random(seed))
    start = time.process_time()
    report = validate(METHODS[name], compiled(lines))
    seconds = time.process_time() - start

    def covers(identifiers):
        gives = {itu_ref.equation(identifier).output.name for identifier in identifiers}
        return bool(gives & set(changed.partition("  # ")[2].split()))

    complete = [found for found in report.explanations if found.complete]
    alike = complete if "same results on every case" in report.diagnosis else complete[:1]
    named = any(not found.equations or covers(found.equations) for found in alike)
    offered = [
        *(report.place or {}).get("equations", ()),
        *(e for found in report.explanations for e in found.equations),
    ]
    placed = named or covers(offered)
    wrong = bool(complete) and not placed
    counts = Counter(seeded=1, caught=int(not report.ok), named=int(named), placed=int(placed), wrong=int(wrong))
    if named:
        return Outcome(counts, seconds, "")
    said = complete[0].text if complete else report.diagnosis[:150]
    verdict = "wrong" if wrong else "placed" if placed else "not placed"
    return Outcome(counts, seconds, f"{name}: {changed.strip()}\n    {verdict}: {said}")


def jobs(count=306, seed=14):
    """The kind and the seed of each slip."""
    chance, kinds = random.Random(seed), list(MUTATIONS)
    chance.choices(kinds, k=100)  # so that a seed gives the slips that it gave for release 0.2.0
    return [(kinds[i % len(kinds)], chance.random()) for i in range(count)]


if __name__ == "__main__":
    tally, times = defaultdict(Counter), []
    for kind, seed in jobs(*map(int, sys.argv[1:])):
        outcome = trial(kind, seed)
        tally[kind] += outcome.counts
        times.append(outcome.seconds)
        if outcome.miss:
            print(outcome.miss, flush=True)
    tally["all"] = sum(tally.values(), Counter())
    print("\n| Slip | Made | Caught | Named first | Placed | Wrong |\n|---|---|---|---|---|---|")
    for kind, counts in tally.items():
        cells = (counts[key] for key in ("seeded", "caught", "named", "placed", "wrong"))
        print(f"| {kind.capitalize()} | {' | '.join(map(str, cells))} |")
    print(f"\nA diagnosis takes {np.median(times):.1f} CPU-seconds in the median, and {max(times):.0f} at most.")
