"""Check another implementation against the reference, and say why it differs."""

from .api import assert_conforms, validate, validate_command, validate_file
from .diagnosis.evidence import Explanation
from .report import Report
from .vectors import Vectors, vectors

__all__ = [
    "Explanation", "Report", "Vectors", "assert_conforms", "validate", "validate_command", "validate_file", "vectors",
]  # fmt: skip
