"""ITU-R P.1621, editions 0 and 2: propagation data for optical Earth-space links."""

# The order of these imports is the document's, and so that of the listings and the derivation docs.
# isort: off
from .base import P1621 as RECOMMENDATION
from .noise import sky_radiance, background_noise_power
from .refraction import effective_refractive_index, observed_elevation
from .profile import rms_wind_speed, structure_parameter, layer_thickness, layer_top
from .coherence import coherence_length, integrated_turbulence_approx, coherence_length_approx
from .isoplanatic import isoplanatic_angle, isoplanatic_angle_approx
from .temporal import wind_speed, time_constant, greenwood_frequency
from .point_ahead import point_ahead_angle, point_ahead_exceeds_isoplanatic
from . import errata
# isort: on

__all__ = [method.name for method in RECOMMENDATION.methods]
