"""Drafts: changed or new equations, laid over an edition."""

from .overlay import laid_over
from .reading import Draft, read_draft

__all__ = ["Draft", "laid_over", "read_draft"]
