"""A finding's proposal, written as a draft."""

from typing import Any

from .. import catalog
from ..core.errors import InputError, RecordError, nearest, shorten
from ..core.records import Erratum
from ..core.records.document import Mend
from ..drafts import draft_text
from ..drafts.reading import FORMAT_VERSION


def _erratum(identifier: str) -> Erratum:
    name, slash, _ = identifier.partition("/")
    if not slash:
        raise InputError(f"{shorten(identifier)} is not a finding's id, such as P.1621/eq3-temperature.")
    known = catalog.recommendation(name).errata
    if identifier not in known:
        proposing = [key for key, erratum in known.items() if erratum.proposal]
        raise InputError(f"There is no finding {shorten(identifier)} with a proposal.{nearest(identifier, proposing)}")
    erratum = known[identifier]
    if erratum.withdrawn:
        raise InputError(f"{identifier} is withdrawn, and has no proposal. {erratum.withdrawn}")
    if not erratum.proposal and not erratum.mend:
        raise InputError(f"{identifier} has no proposal. To write a draft of your own, see the manual's drafts.md.")
    return erratum


def _equations(mend: Mend) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for identifier, edits in mend.formulas.items():
        record = catalog.equation(identifier).record
        formula = record.text
        for old, new in edits.items():
            if old not in formula:
                raise RecordError(f"a proposal expects {old!r} in {identifier}, which no longer has it")
            formula = formula.replace(old, new)
        entries[record.number] = f"{record.head} = {formula}"
    return entries


def _tables(mend: Mend) -> dict[str, Any]:
    tables: dict[str, dict[str, dict[str, str]]] = {}
    for identifier, cells in mend.cells.items():
        rows = tables.setdefault(identifier.partition(":")[2], {})
        for (row, column), cell in cells.items():
            rows.setdefault(row, {})[column] = cell
    return tables


def _ranges(mend: Mend) -> dict[str, Any]:
    """A draft gives only the new conditions: each takes the place of that on the same symbols."""
    return {method.rpartition(".")[2]: list(edits.values()) for method, edits in mend.ranges.items()}


def proposal_as_draft(identifier: str) -> str:
    """The text of a draft that carries out the proposal of a finding, given by its id.

    Every error's proposal makes one. A proposal that is only in words raises InputError.

        draft = parse_draft(proposal_as_draft("P.1621/eq3-temperature"))
    """
    erratum = _erratum(identifier)
    if (mend := erratum.mend) is None:
        raise InputError(
            f"The proposal of {identifier} is in words, and not worked out as a formula, a table or a range: "
            f"{erratum.proposal} To write a draft of your own, see the manual's drafts.md."
        )
    text = catalog.recommendation(identifier.partition("/")[0])
    fields: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "revises": f"{text.name}-{text.default}",
        "title": f"Proposed correction to Recommendation ITU-R {text.name}-{text.default}",
        "reason": f"{erratum.summary}\n\n{erratum.proposal}".strip(),
    }
    changes = {"equations": _equations(mend), "tables": _tables(mend), "ranges": _ranges(mend)}
    fields |= {part: entries for part, entries in changes.items() if entries}
    return f"# The proposal of the finding {identifier}.\n{draft_text(fields)}"
