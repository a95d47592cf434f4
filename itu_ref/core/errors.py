"""The exceptions and warnings that users can catch, and helpers that word them."""

import difflib
import importlib
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType


class InputError(ValueError):
    """The input is impossible, incomplete or unreadable."""


class RangeError(InputError):
    """The input is outside the range that the text states, and `out_of_range="raise"`."""


class MissingDataError(InputError):
    """A map or a data file is not installed."""

    def __init__(self, message: str, remedy: str = "") -> None:
        super().__init__(message)
        self.remedy = remedy


class RangeWarning(UserWarning):
    """The input is outside the range that the text states."""


class InputWarning(UserWarning):
    """Input was taken in a way that the caller should know of, such as a heading read as another name."""


class UnusedArgumentWarning(InputWarning):
    """An argument or a column was given, and has no effect on the result."""


class DoubtWarning(InputWarning):
    """Input was used as it stands, though it may well not be what was meant."""


class PrecisionError(ArithmeticError):
    """A golden value could not be confirmed to the digits asked for."""


class DimensionError(ValueError):
    """A record's units do not agree."""


class RecordError(ValueError):
    """A record is malformed: a fault of the package, not of the caller."""


class MissingExtraError(ImportError):
    """An optional dependency is not installed."""


def shorten(value: object, width: int = 60) -> str:
    """A value as it may be quoted in a one-line message."""
    text = repr(value) if isinstance(value, str) else " ".join(str(value).split())
    return text if len(text) <= width else text[: width - 3] + "..."


def nearest(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the closest known name, or an empty string."""
    folded = {candidate.lower(): candidate for candidate in known}
    wanted = name[:100].lower()
    close = difflib.get_close_matches(wanted, folded, n=1, cutoff=0.6)
    close = close or [candidate for candidate in folded if wanted and candidate.startswith(wanted)]
    return f" Did you mean {folded[close[0]]}?" if close else ""


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the caller's line, however deep in the package we are."""
    package, frame, level = str(Path(__file__).parents[1]), sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def install_hint(extra: str) -> str:
    return f'run `pip install ".[{extra}]"` in a clone of itu-ref'


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise MissingExtraError(f"This needs {package}: {install_hint(extra)}.") from error
