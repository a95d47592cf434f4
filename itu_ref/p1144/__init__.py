"""ITU-R P.1144: interpolation between the nodes of a map, and between its levels of probability."""

from . import interpolation
from .base import P1144 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
