"""ITU-R P.1815-1: differential rain attenuation between two paths to one satellite."""

from . import differential
from .base import P1815 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
