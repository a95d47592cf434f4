"""The audit: every finding is computed from the records when it runs."""

from .findings import Finding
from .proposals import proposal_as_draft
from .revision import DraftReport, audit_draft
from .run import AuditReport, audit, audit_finding

__all__ = ["AuditReport", "DraftReport", "Finding", "audit", "audit_draft", "audit_finding", "proposal_as_draft"]
