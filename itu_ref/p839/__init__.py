"""ITU-R P.839, editions 2 and 4: rain height."""

from . import height
from .base import P839 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
