"""Drafts: proposed changes to the equations, constants, tables and ranges of an edition."""

from .draft import Draft
from .overlay import laid_over
from .reading import draft_text, parse_draft, read_draft

__all__ = ["Draft", "draft_text", "laid_over", "parse_draft", "read_draft"]
