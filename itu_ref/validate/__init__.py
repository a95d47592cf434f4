"""Check another implementation against the reference, and say why it differs."""

from .api import assert_conforms, validate, validate_command, validate_file
from .diagnosis.departures import Departure, Explanation
from .diagnosis.effects import Effect
from .diagnosis.fixes import Fix
from .report import Report
from .vectors import Vectors, vectors

__all__ = [
    "Departure", "Effect", "Explanation", "Fix", "Report", "Vectors", "assert_conforms",
    "validate", "validate_command", "validate_file", "vectors",
]  # fmt: skip
