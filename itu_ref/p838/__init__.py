"""ITU-R P.838-3: specific attenuation of rain."""

from . import specific
from .base import P838 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
