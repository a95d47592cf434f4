"""ITU-R P.1621, editions 0 and 2: propagation data for optical Earth-space links."""

# The order of these imports is the document's, and so that of the listings and the derivation docs.
# isort: off
from .base import P1621 as RECOMMENDATION
from . import noise
from . import refraction
from . import profile
from . import coherence
from . import isoplanatic
from . import temporal
from . import point_ahead
from . import errata
# isort: on

__all__ = RECOMMENDATION.export_methods(globals())
