"""ITU-R P.836-6: water vapour at the surface, and in the column."""

from . import vapour
from .base import P836 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
