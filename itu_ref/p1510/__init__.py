"""ITU-R P.1510-1: mean surface temperature."""

from . import temperature
from .base import P1510 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
