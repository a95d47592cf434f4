"""ITU-R P.837-7: rain rate and probability of rain."""

from . import rain
from .base import P837 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
