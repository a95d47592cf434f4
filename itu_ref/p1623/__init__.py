"""ITU-R P.1623-1: how long fades last, and how fast they change."""

# The order of these imports is the document's, and so that of the listings and the derivation docs.
# isort: off
from .base import P1623 as RECOMMENDATION
from . import duration
from . import slope
# isort: on

__all__ = RECOMMENDATION.export_methods(globals())
