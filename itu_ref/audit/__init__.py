"""The audit: every finding is computed from the records when it runs."""

from .findings import Finding
from .run import AuditReport, audit

__all__ = ["AuditReport", "Finding", "audit"]
