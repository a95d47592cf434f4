"""ITU-R P.676, editions 12 and 13: attenuation by oxygen and water vapour."""

# The order of these imports is the document's, and so that of the listings and the derivation docs.
# isort: off
from .base import P676 as RECOMMENDATION
from . import lines
from . import layers
from . import surface
# isort: on

__all__ = RECOMMENDATION.export_methods(globals())
