"""ITU-R P.2145-0: pressure, temperature and water vapour at a site."""

from . import climate
from .base import P2145 as RECOMMENDATION

__all__ = RECOMMENDATION.export_methods(globals())
