"""ITU-R P.676, editions 12 and 13: attenuation by oxygen and water vapour."""

# The order of these imports is the document's, and so that of the listings and the derivation docs.
# isort: off
from .base import P676 as RECOMMENDATION
from .lines import oxygen_specific_attenuation, vapour_specific_attenuation, specific_attenuation
from .layers import slant_path_attenuation, ray_bending
from .surface import oxygen_attenuation, vapour_attenuation, gas_attenuation, weibull_vapour_attenuation
# isort: on

__all__ = [method.name for method in RECOMMENDATION.methods]
