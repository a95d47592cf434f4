"""What a text says, as frozen data: equations, methods, ranges, errata, tables and maps. Nothing here evaluates.

It imports `notation`.
"""

from .document import READINGS, Document, Erratum, Mend, Provenance
from .equation import EquationRecord, Limit, Record, Topic
from .grid import Grid
from .method import MethodRecord
from .table import Table

__all__ = [
    "READINGS", "Document", "EquationRecord", "Erratum", "Grid", "Limit", "Mend", "MethodRecord",
    "Provenance", "Record", "Table", "Topic",
]  # fmt: skip
