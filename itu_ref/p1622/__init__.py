"""ITU-R P.1622-0: prediction methods for optical Earth-space links."""

# The order of these imports is the document's, and so that of the listings and the derivation docs.
# isort: off
from .base import P1622 as RECOMMENDATION
from . import absorption
from .mie import mie_attenuation
from .scintillation import (
    log_irradiance_variance, log_irradiance_variance_traditional, uplink_scintillation, uplink_scintillation_db,
    aperture_averaging_factor, downlink_scintillation, downlink_scintillation_db, turbulence_scale_height,
)
from .wander import integrated_turbulence, angle_of_arrival_variance, beam_wander_distance, beam_wander_angle
from .scattering import scattering_attenuation
from .link import fade_depth, uplink_spreading_loss
from . import errata
# isort: on

__all__ = [method.name for method in RECOMMENDATION.methods]
