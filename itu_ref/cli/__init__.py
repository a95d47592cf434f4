"""The command line. Each command imports what it needs when it runs, so that `--help` is quick."""

import atexit
import gc
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from .. import __version__
from ..core.errors import (
    InputError,
    InputWarning,
    MissingExtraError,
    PrecisionError,
    RangeWarning,
    RecordError,
    nearest,
    shorten,
)
from . import auditing, browsing, evaluating, exporting, linking, mapping, scoring, terminal, validating

__all__ = ["main"]


class _Commands(click.Group):
    """Lists the commands in the order of their use, and offers the nearest for a mistyped one."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if args[0] not in self.commands and not args[0].startswith("-"):
            raise InputError(f"There is no command {shorten(args[0])}.{nearest(args[0], self.commands)}")
        return super().resolve_command(ctx, args)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="itu-ref")
def commands() -> None:
    """The executable reference for ITU-R P.1621, P.1622, P.834 and P.618.

    Exit status: 0 for success, 1 for a failed validation, an unexplained discrepancy or a bad row passed over,
    2 for bad input.
    """


for command in (
    linking.link, browsing.list_records, browsing.show, evaluating.evaluate, evaluating.plot, evaluating.site,
    auditing.audit, scoring.score, auditing.docs, validating.vectors, validating.validate, exporting.export,
    mapping.maps,
):  # fmt: skip
    commands.add_command(command)


def _fail(message: object, status: int) -> int:
    click.echo(f"error: {message}", err=True)
    return status


def _show(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
    """Stands for `warnings.showwarning`, without Python's file and line."""
    if category is InputWarning:
        terminal.note([str(message)])
    else:
        terminal.warn([str(message)])


def _run(arguments: Sequence[str] | None) -> int:
    """Run a command, and turn each error that a user can cause into one message and an exit status."""
    try:
        with warnings.catch_warnings():
            for category in (RangeWarning, InputWarning):
                warnings.simplefilter("always", category)
            warnings.showwarning = _show
            return int(commands.main(arguments, "itu-ref", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
        return 0
    except click.ClickException as error:
        return _fail(error.format_message(), 2)
    except click.Abort:
        return _fail("interrupted.", 130)
    except (InputError, InputWarning, MissingExtraError, PrecisionError) as error:
        return _fail(error, 2)
    except RecordError as error:
        return _fail(error, 1)
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        cause = error.strerror or error
        return _fail(f"{error.filename}: {cause}." if error.filename else f"{cause}.", 2)


def _set_encodings() -> None:
    """Redirected output is UTF-8, as a file written by `-o` is. Windows would give it the ANSI code page."""
    for stream in (sys.stdout, sys.stderr):
        if not hasattr(stream, "reconfigure"):
            continue
        encoding = stream.encoding if stream.isatty() else "utf-8"
        # A console that lacks Greek letters must not stop a report.
        stream.reconfigure(encoding=encoding, errors="backslashreplace")


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    _set_encodings()
    gc.set_threshold(100_000)  # SymPy makes many small objects, and collecting them took a fifth of the start-up
    atexit.register(gc.freeze)  # and another fifth at the exit
    sys.exit(_run(arguments))
