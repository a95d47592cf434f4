"""The audit: every finding is computed from the records when it runs."""

from .findings import Finding
from .revision import DraftReport, audit_draft
from .run import AuditReport, audit

__all__ = ["AuditReport", "DraftReport", "Finding", "audit", "audit_draft"]
