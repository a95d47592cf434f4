"""ITU-R P.453, editions 7 and 14: the wet term of refractivity, from weather or from its map."""

from . import wet
from .base import P453 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
