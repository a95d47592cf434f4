"""ITU-R P.311: testing prediction methods against measurements."""

from . import testing
from .base import P311 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
