"""ITU-R P.834-4, with the beam spreading and the seasonal path length of P.834-9: tropospheric refraction."""

# The order of these imports is the document's, and so that of the listings and the derivation docs.
# isort: off
from .base import P834 as RECOMMENDATION
from . import curvature
from . import refraction
from . import spreading
from . import path_length
from . import seasonal
from . import ducts
from . import errata
# isort: on

__all__ = RECOMMENDATION.export_methods(globals())
