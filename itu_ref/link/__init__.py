"""From a link to its margin, for radio and optical paths. It only composes methods."""

from .api import link
from .report import LinkReport

__all__ = ["LinkReport", "link"]
