"""ITU-R P.834-4, with the beam spreading of P.834-9: tropospheric refraction."""

# The order of these imports is the document's, and so that of the listings and the derivation docs.
# isort: off
from .base import P834 as RECOMMENDATION
from .curvature import ray_curvature, effective_earth_radius, effective_radius_factor, modified_refractivity
from .refraction import (
    refractive_index, refraction_correction_integral, refraction_correction, minimum_elevation, is_visible,
    apparent_elevation, apparent_elevation_solved,
)
from .spreading import beam_spreading_loss
from .path_length import (
    excess_path_length_profile, excess_path_length_integral, vertical_excess_path_length, excess_path_length,
    excess_path_length_vapour,
)
from .ducts import is_duct, trapping_angle
from . import errata
# isort: on

__all__ = [method.name for method in RECOMMENDATION.methods]
