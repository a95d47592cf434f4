"""ITU-R P.1511-2: topography."""

from . import height
from .base import P1511 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
