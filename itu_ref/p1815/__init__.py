"""ITU-R P.1815: differential rain attenuation."""

from .base import P1815 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
