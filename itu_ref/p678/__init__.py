"""ITU-R P.678-3: how far one year's rain statistics stray from the long-term ones."""

from . import variability
from .base import P678 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
