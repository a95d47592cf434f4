"""ITU-R P.835-6: the mean annual global reference atmosphere."""

from . import atmosphere
from .base import P835 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
