"""Pages, figures and reports, made from the records."""

from .site import write_docs

__all__ = ["write_docs"]
