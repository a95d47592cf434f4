"""`export`."""

from pathlib import Path

import click

from ..core.errors import InputError
from . import drafting, options

_ENDINGS = {".c": "c", ".f90": "fortran", ".m": "matlab", ".js": "javascript"}


@click.command()
@click.argument("name", metavar="METHOD")
@click.argument("arguments", metavar="[ARGUMENT]...", nargs=-1)
@click.option("--language", type=click.Choice(list(_ENDINGS.values())), help="[default: by the file's ending]")
@click.option("--name", "function", help="The function's name.  [default: the method's; in MATLAB, the file's]")
@click.option("--main", is_flag=True, help="Add a driver, for `validate --command`.")
@options.version
@options.output
@drafting.takes_draft
def export(
    name: str, arguments: tuple[str, ...], language: str | None, function: str | None, main: bool,
    edition: int | None, reading: str | None, output: Path | None, force: bool,
) -> None:  # fmt: skip
    """Write a method as one file of C, Fortran, MATLAB or JavaScript.

    It takes the ARGUMENTs in that order; by default those of its vectors.

    \b
    itu-ref export p618.rain_attenuation --language c --main -o rain.c
    """
    from ..export import export as source_of
    from ..files.writer import atomic

    if not (language := options.chosen_format(language, output, _ENDINGS, "")):
        raise InputError(f"Give --language: {', '.join(_ENDINGS.values())}.")
    if output and language == "matlab":
        if function not in (None, output.stem):
            raise InputError(f"MATLAB calls a function by the name of its file: write to {function}.m, or drop --name.")
        function = output.stem
    text = source_of(
        name, language, arguments=arguments, edition=edition, reading=reading or "intended", main=main, name=function
    )
    with atomic(output, force) as stream:
        stream.write(text.encode())
