"""ITU-R P.618, editions 11 to 14: rain, scintillation and depolarisation on Earth-space links."""

# The order of these imports is the document's, and so that of the listings and the derivation docs.
# isort: off
from .base import P618 as RECOMMENDATION
from . import ionosphere
from .rain import rain_attenuation
from .probability import rain_attenuation_probability
from .exceedance import rain_exceedance_probability, worst_month_rain_attenuation
from .normal import lognormal_sigma, lognormal_mean
from .scaling import scaled_rain_attenuation, conditional_rain_probability, conditional_rain_attenuation
from .geometry import geostationary_elevation, site_separation
from .diversity import diversity_outage_probability
from .gain import diversity_gain
from .spreading import beam_spreading_loss
from .scintillation import scintillation_sigma, scintillation_fade, scintillation_exceedance_probability
from .low_angle import deep_fade, shallow_fade, low_angle_fade, worst_gradient_percent
from .total import total_attenuation, total_exceedance_probability
from .noise import sky_noise_temperature
from .depolarization import (
    cross_polarization_discrimination, cross_polarization_probability, scaled_cross_polarization_discrimination,
)
from .non_gso import non_gso_exceedance_probability
from .orbit import (
    pass_elevation, pass_distance, pass_transverse_speed, pass_duration, figure_of_merit_loss, outage_time,
    weighted_exceedance,
)
from . import errata
# isort: on

__all__ = [method.name for method in RECOMMENDATION.methods]
