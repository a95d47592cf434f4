"""Find what a docstring or a comment says of each parameter, in any language and most layouts."""

import re
from collections.abc import Sequence

_LONGEST = 160


def remarks_on(names: Sequence[str], prose: str) -> dict[str, str]:
    """For each name, the words that follow it, up to the next name or the end of its entry."""
    short = {name.rpartition(".")[2]: name for name in names}
    found = dict.fromkeys(names, "")
    if not short:
        return found
    any_name = "|".join(map(re.escape, sorted(short, key=len, reverse=True)))
    lines = prose.splitlines()
    # An entry that starts a line is the surest, and may go on in the lines indented below it.
    entry = re.compile(rf"(\s*)(?:[-*%]\s*|[:@]param\s+(?:\w+\s+)?)?(?:\w+\.)?({any_name})(?=\s*[:(\[=-]|\s\s|\t)(.*)")
    for number, line in enumerate(lines):
        match = entry.fullmatch(line)
        if match and not found[short[match[2]]] and not re.search(rf"[,;]\s*(?:{any_name})\b", match[3]):
            below = lines[number + 1 : number + 2]
            more = [text for text in below if text.startswith(f"{match[1]} ") and not entry.fullmatch(text)]
            found[short[match[2]]] = " ".join([match[3], *more]).strip()[:_LONGEST]
    # Elsewhere a remark ends with its clause, but for a last word after a comma, which is often the unit.
    no_name = rf"(?!\b(?:{any_name})\b(?![/\]]))"
    remark = rf"(?:{no_name}(?:[^,;.\n]|(?<=\d)\.+(?=\d)))*(?:, ?{no_name}[^\s,;.]+(?= *(?:[;.\n]|$)))?"
    for name, rest in re.findall(rf"(?<![\w/'])({any_name})\b({remark})", prose):
        is_a_word = len(name) == 1 and not re.match(r"\s*(?:[:(\[=]|[-–—] |in\b)", rest)  # as "a" is
        if not found[short[name]] and not is_a_word:
            found[short[name]] = rest.strip()[:_LONGEST]
    return found
