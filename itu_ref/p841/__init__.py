"""ITU-R P.841: from annual statistics to the worst month, and back."""

from . import worst_month
from .base import P841 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
