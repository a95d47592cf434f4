"""ITU-R P.1623: fade dynamics."""

from .base import P1623 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
