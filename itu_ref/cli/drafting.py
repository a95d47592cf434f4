"""`--draft`, for every command that takes it."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..core.errors import InputError
from . import options, terminal

if TYPE_CHECKING:
    from ..drafts import Draft

option = click.option("--draft", type=options.PATH, help="A TOML file of changed equations, to lay over its edition.")


def _edition(draft: "Draft", name: str, asked: int | None) -> int | None:
    """The edition in which the method or equation takes the draft."""
    from .. import catalog
    from ..core.records.method import reached
    from ..drafts.overlay import edition_under

    if ":" in name and name in catalog.tables_of(catalog.recommendation(name.partition(":")[0])):
        raise InputError("A draft changes no table.")
    record = catalog.lookup(name).record
    if not {*draft.changed, *draft.added} & {getattr(other, "shared", other) for other in reached(record)}:
        terminal.warn([f"{draft.name} changes nothing that {name} uses."])
        return asked
    edition = edition_under(draft, record, asked)
    if edition is None:
        raise InputError(f"{draft.name} revises {draft.revises}, which {name} does not take in that edition.")
    return edition


def takes_draft(command: Callable[..., Any]) -> Callable[..., Any]:
    """Run a command with the draft in force, in the edition that it revises."""

    @wraps(command)
    def run(draft: Path | None, **arguments: Any) -> Any:
        if draft is None:
            return command(**arguments)
        from ..drafts import laid_over, read_draft
        from ..files.writer import check_target

        check_target(arguments.get("output"), arguments.get("force", False), [draft])
        found = read_draft(draft)
        if found.faults:
            raise InputError(f"{draft}: {' '.join(found.faults)}")
        with laid_over(found):
            if "editions" in arguments:
                asked = arguments["editions"] or [None]
                editions = (_edition(found, arguments["name"], edition) for edition in asked)
                arguments["editions"] = tuple(edition for edition in editions if edition is not None)
            elif arguments.get("name"):
                arguments["edition"] = _edition(found, arguments["name"], arguments["edition"])
            return command(**arguments)

    return option(run)
