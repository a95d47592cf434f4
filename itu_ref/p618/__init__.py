"""ITU-R P.618, editions 8 and 11 to 14: rain, scintillation and depolarisation on Earth-space links."""

# The order of these imports is the document's, and so that of the listings and the derivation docs.
# isort: off
from .base import P618 as RECOMMENDATION
from . import ionosphere
from . import rain
from . import probability
from . import exceedance
from . import normal
from . import scaling
from . import geometry
from . import diversity
from . import improvement
from . import gain
from . import spreading
from . import scintillation
from . import multipath
from . import low_angle
from . import total
from . import noise
from . import depolarization
from . import non_gso
from . import orbit
from . import early_rain
from . import errata
# isort: on

__all__ = RECOMMENDATION.export_methods(globals())
