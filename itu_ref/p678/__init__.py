"""ITU-R P.678: variability from year to year."""

from .base import P678 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
