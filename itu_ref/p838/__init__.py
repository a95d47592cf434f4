"""ITU-R P.838, editions 1 to 3: specific attenuation of rain."""

from . import specific
from .base import P838 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
