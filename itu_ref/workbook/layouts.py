"""Which function checks each sheet of Rev 8.3.0. A sheet in both tables is checked twice."""

from . import climate, dynamics, gases, rain, scintillation, total, two_sites
from .sheet import Check

# These take every input from the workbook.
CHECKS: dict[str, Check] = {
    "P.838-3 Sp.Att": rain.specific_attenuation,
    "P.618-14 A_Rain": rain.attenuation,
    "P.618-14 A_Rain (non-GSO)": rain.non_gso,
    "P.618-14 Freq Scaling": rain.frequency_scaling,
    "P.618-14 PofA": rain.probability,
    "P.618-14 SD-JP": two_sites.joint_probability,
    "P.618-14 SD-Gain": two_sites.gain,
    "P.618-14 A_Scint": scintillation.fade,
    "P.618-14 A_scint_Deep": scintillation.deep_fade,
    "P.618-14 A_Scint_Shallow": scintillation.shallow_fade,
    "P.618-14 Att_Tot": total.from_its_parts,
    "P.618-14 XPD": rain.depolarization,
    "P.676-13 SpAtt": gases.specific_attenuation,
    "P.676-13 A_Gas_A1_2.2.1a": gases.layers_to_space,
    "P.676-13 A_Gas_A1_2.2.1b": gases.layers_between_heights,
    "P.1623-1 Fade Dur": dynamics.duration,
    "P.1623-1 Fade Slope": dynamics.slope,
    "P.1815-1 DIFF-ATT": two_sites.differential,
}
MAP_CHECKS: dict[str, Check] = {
    # These need the maps extra.
    "P.839-4 Rain_Height": climate.rain_height,
    "P.453-14 Nwet": climate.wet_refractivity,
    "P.1511 TOPO": climate.topography,
    "P.837-7 Rp": climate.precipitation,
    "P.1510 Surf_temp": climate.temperature,
    "P.618-14 A_Rain": rain.attenuation_from_coordinates,
    "P.618-14 Freq Scaling": rain.scaling_from_coordinates,
    "P.618-14 SD-JP": two_sites.joint_probability_from_coordinates,
    "P.1815-1 DIFF-ATT": two_sites.differential_from_coordinates,
    "P.836-6 WV": climate.water_vapour,
    # These need ITU's own downloads.
    "P.676-13 A_Gas_A2_INST": gases.instantaneous,
    "P.676-13 A_Gas_A2_STAT": gases.statistical,
    "P.676-13 A_Gas_A2_Weib": gases.weibull,
    "P.2145 CLIMATIC_MAPS_GAS_ATT": climate.surface_air,
    "P.840-9 A_Clouds": gases.cloud,
    "P840_9_L": climate.liquid_water,
    "P.618-14 Att_Tot": total.from_the_site,
}
