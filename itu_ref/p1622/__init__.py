"""ITU-R P.1622-0: prediction methods for optical Earth-space links."""

# The order of these imports is the document's, and so that of the listings and the derivation docs.
# isort: off
from .base import P1622 as RECOMMENDATION
from . import absorption
from . import mie
from . import scintillation
from . import wander
from . import scattering
from . import link
from . import errata
# isort: on

__all__ = RECOMMENDATION.export_methods(globals())
