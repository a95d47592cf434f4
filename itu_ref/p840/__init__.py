"""ITU-R P.840, editions 8 and 9: attenuation by cloud and fog. Editions 4 and 5 have only the water model."""

from . import cloud
from .base import P840 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
