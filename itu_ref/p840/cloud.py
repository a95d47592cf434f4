"""ITU-R P.840: attenuation by cloud and fog."""

from .. import p1144
from ..maps import grids
from ..p1144.interpolation import between_levels
from ..vocabulary import naming
from .base import P840

w = P840.section("water", "Absorption by liquid water", "§2", p1144.interpolation.s, editions=(4, 5, 8, 9))
w.symbol("t", "degC", "temperature of the water", "> -273.15", (-10, 20), name=naming.TEMPERATURE)
w.symbol("T", "K", "temperature of the water", "> 0", (263, 293), name="absolute_temperature")
w.symbol("u", "1", "reciprocal temperature, less one", "", (0.02, 0.14), tex=r"(\theta - 1)")
w.symbol("epsilon_0", "1", "static permittivity", "> 0", (80, 92))
w.symbol("epsilon_1", "1", "permittivity above the first relaxation", "> 0", (5.3, 6.2))
w.symbol("epsilon_2", "1", "permittivity above the second relaxation", "> 0", (3.4, 3.6))
w.symbol("f_p", "GHz", "principal relaxation frequency", "> 0", (6, 17))
w.symbol("f_s", "GHz", "secondary relaxation frequency", "> 0", (240, 680))
w.symbol("epsilon_r", "1", "real part of the permittivity", "> 0", (6, 80), tex=r"\varepsilon'")
w.symbol("epsilon_i", "1", "imaginary part of the permittivity", "> 0", (7, 40), tex=r"\varepsilon''")
w.symbol("eta", "1", "ratio of the two", "> 0", (0.5, 10))
w.symbol("M", "g/m^3", "liquid water in a cubic metre of the cloud or fog", ">= 0", (0.05, 1), name="water_density")
w.symbol("gamma_c", "dB/km", "specific attenuation in the cloud or fog", ">= 0")
w.symbol("K_l", "dB/km/(g/m^3)", "specific attenuation for each gram of water in a cubic metre", ">= 0", (0.01, 10))

band = w.limit("1[GHz] <= f <= 200[GHz]")
kelvin = w.equation("T", "Absolute temperature", "T = 1[K/degC]*t + 273.15[K]")


def in_every(number: str) -> dict[int, str]:
    """A formula's number in editions 8 and 9. We have not seen those of 4 and 5, so there it is `as_` that."""
    return {4: f"as_{number}", 5: f"as_{number}", 8: number, 9: number}


# Editions 4 and 5 have other constants for the two relaxations.
old_epsilon_1 = w.equation({4: "epsilon_1", 5: "epsilon_1"}, "Permittivity above the first relaxation",
    "epsilon_1 = 5.48")
old_epsilon_2 = w.equation({4: "epsilon_2", 5: "epsilon_2"}, "Permittivity above the second relaxation",
    "epsilon_2 = 3.51")
old_principal = w.equation({4: "f_p", 5: "f_p"}, "Principal relaxation frequency",
    "f_p = 20.09[GHz] - 142[GHz]*u + 294[GHz]*u**2")
old_secondary = w.equation({4: "f_s", 5: "f_s"}, "Secondary relaxation frequency", "f_s = 590[GHz] - 1500[GHz]*u")
OLD_RELAXATIONS = (old_epsilon_1, old_epsilon_2, old_principal, old_secondary)

DEBYE = (
    w.equation({4: "u", 5: "u", 8: "9 u", 9: "u"}, "Reciprocal temperature", "u = 300[K]/T - 1"),
    w.equation(in_every("6"), "Static permittivity", "epsilon_0 = 77.66 + 103.3*u"),
    w.equation({8: "7", 9: "7"}, "Permittivity above the first relaxation", "epsilon_1 = 0.0671*epsilon_0",
        revises=old_epsilon_1),
    w.equation({8: "8", 9: "8"}, "Permittivity above the second relaxation", "epsilon_2 = 3.52",
        revises=old_epsilon_2),
    w.equation({8: "10 f_p", 9: "f_p"}, "Principal relaxation frequency",
        "f_p = 20.20[GHz] - 146[GHz]*u + 316[GHz]*u**2", revises=old_principal),
    w.equation({8: "11 f_s", 9: "f_s"}, "Secondary relaxation frequency", "f_s = 39.8*f_p", revises=old_secondary),
    w.equation(in_every("4"), "Imaginary part of the permittivity", """epsilon_i =
        f*(epsilon_0 - epsilon_1)/(f_p*(1 + (f/f_p)**2)) + f*(epsilon_1 - epsilon_2)/(f_s*(1 + (f/f_s)**2))"""),
    w.equation(in_every("5"), "Real part of the permittivity",
        "epsilon_r = (epsilon_0 - epsilon_1)/(1 + (f/f_p)**2) + (epsilon_1 - epsilon_2)/(1 + (f/f_s)**2) + epsilon_2"),
    w.equation(in_every("3"), "Their ratio", "eta = (2 + epsilon_r)/epsilon_i"),
    w.equation(in_every("2"), "Coefficient of liquid water",
        "K_l = 0.819[dB*m**3/(km*g*GHz)]*f/(epsilon_i*(1 + eta**2))"),
)
liquid_water_coefficient = w.method(
    "liquid_water_coefficient", "Specific attenuation of cloud or fog, for 1 g/m³ of water", "f t",
    kelvin, *OLD_RELAXATIONS, *DEBYE, limits=[band],
    rises_with="frequency",
)
eq1 = w.equation(in_every("1"), "Specific attenuation", "gamma_c = K_l*M", clause="§1")
specific_attenuation = w.method(
    "specific_attenuation", "Specific attenuation of cloud or fog", "f t M", liquid_water_coefficient, eq1,
    limits=[band], note="Fog has about 0.05 g/m³ at a visibility of 300 m, and 0.5 g/m³ at 50 m.",
    rises_with="frequency water_density",
)
w.function("K_l(f, T)", w.method("at_kelvin", "The coefficient", "f T", *DEBYE, editions=(8, 9), public=False))

s = P840.section("cloud", "Attenuation by cloud", "§3-4", w)
s.symbol("K_L", "dB/(kg/m^2)", "attenuation at the zenith for each kilogram of water over a square metre", ">= 0",
         (0.03, 2), name="mass_absorption")
s.symbol("L", "kg/m^2", "liquid water in the column; for edition 8, reduced to 0 °C", ">= 0", (0.05, 3),
         name=naming.Naming("liquid_water", "lwp, ilwc, lred, liquid water content", units=(("mm", "kg/m^2"),)))
s.symbol("L_m", "kg/m^2", "liquid water in the column, as measured", ">= 0", (0.05, 3), name=s["L"].meaning.naming,
         tex="L")
s.symbol("K_star", "dB/km/(g/m^3)", "coefficient for measured liquid water", "", (0.03, 10), tex="K_l^*")
s.symbol("m_L", "1", "mean of ln L, given cloud", "", (-4, -1), name="log_mean")
s.symbol("s_L", "1", "standard deviation of ln L, given cloud", ">= 0", (0.5, 1.2), name="log_sigma")
s.symbol("P_L", "%", "probability of cloud", ">= 0", (10, 90), name="cloud_probability")
s.symbol("A_C", "dB", "attenuation by cloud", ">= 0", (0.05, 3), name="cloud_attenuation")
s.function("L_map(phi, lon, layer)", grids.own("P.840-9 liquid water", "L_{tag}"), output="L")
s.function("L_red(phi, lon, k)", grids.coarse("P.840-8 reduced liquid water", "840/v7_lred_{tag}.npz"), output="L")

old_k = s.equation({8: "K_L"}, "Mass absorption coefficient", "K_L = K_l(f, 273.15[K])*scale(km*g/(m*kg))")
new_k = s.equation({9: "12"}, "Mass absorption coefficient", """K_L = K_l(f, 273.75[K])*scale(km*g/(m*kg))
    *(0.1522*exp(-(f + 23.9589[GHz])**2/3.2991e3[GHz**2]) + 11.51*exp(-(f - 219.2096[GHz])**2/2.7595e6[GHz**2])
    - 10.4912)""", revises=old_k)
old_level = s.equation({8: "level"}, "Position among the levels", "level = rank(p, 0.1[percent], 99[percent])")
new_level = s.equation({9: "level"}, "Position among the levels",
    "level = rank(p, cases((0.1[percent], month > 0), 0.01[percent]), 100[percent])", revises=old_level)
old_water = s.equation({8: "L"}, "Liquid water exceeded", f"L = {between_levels('L_red(phi, lon, {})')}")
new_water = s.equation({9: "L"}, "Liquid water exceeded", f"L = {between_levels('L_map(phi, lon, layer({}))')}",
    revises=old_water)
slant = s.equation({8: "12 A_C", 9: "13"}, "Attenuation by cloud", "A_C = K_L*L/sind(theta)",
    clause={8: "§3.1", 9: "§3-4"})

# Edition 8 §3.2. Its maps hold water reduced to 0 °C, and measured water needs another coefficient.
freezing = s.equation({8: "T_water"}, "Temperature of the water", "T = 273.15[K]", clause="§3.2")
eq14 = s.equation({8: "14"}, "Modified coefficient",
    "K_star = 0.819*(1.9479e-4*f**2.308 + 2.9424*f**0.7436 - 4.9451)/(epsilon_i*(1 + eta**2))", fit=True,
    clause="§3.2")
eq13 = s.equation({8: "13"}, "Attenuation by cloud, from measured water",
    "A_C = L_m*K_star*scale(km*g/(m*kg))/sind(theta)", clause="§3.2")

# The floor of 0.02 % is edition 9's. It never acts in edition 8, whose p starts at 0.1 %.
lognormal = s.equation({8: "15b 15a L_lognormal", 9: "15"}, "Liquid water, if log-normal",
    "L = cases((1[kg/m**2]*exp(m_L + s_L*Qinv(p/P_L)), p < P_L and P_L > 0.02[percent]), 0)",
    clause={8: "§4", 9: "§3-4"})
s.function("L_lognormal(m_L, s_L, P_L)", lognormal)
for symbol, old, new in (("m_L", "m", "mL"), ("s_L", "sigma", "sL"), ("P_L", "pclw", "PL")):
    s.function(f"{symbol}_map(phi, lon)", grids.own(f"P.840-9 {new}", new), output=symbol)
    s.function(f"{symbol}_red(phi, lon)", grids.coarse(f"P.840-8 {old}", f"840/v7_{old}.npz"), output=symbol)
# Both editions interpolate the three parameters first, each on its own maps.
old_lognormal = s.equation({8: "L_site"}, "Log-normal liquid water at a site",
    "L = L_lognormal(m_L_red(phi, lon), s_L_red(phi, lon), P_L_red(phi, lon))", clause="§4")
new_lognormal = s.equation({9: "L_site"}, "Log-normal liquid water at a site",
    "L = L_lognormal(m_L_map(phi, lon), s_L_map(phi, lon), P_L_map(phi, lon))", revises=old_lognormal)

WATER = (old_level, new_level, old_water, new_water)
LEVELS = [
    s.limit("0.1[percent] <= p <= 99[percent]", "beyond, the last map is held", editions=(8,)),
    s.limit("p >= 0.01[percent]", "beyond, the last map is held", editions=(9,)),
    s.limit("month == 0 or p >= 0.1[percent]", "a month's maps start at 0.1 %, which is held", editions=(9,)),
    s.requirement("phi <= 87.75[deg] or L >= 0", "the map of the maps extra has no values at 88.875° N", (8,)),
]
PATH = [band, s.limit("theta >= 5[deg]")]
mass_absorption_coefficient = s.method(
    "mass_absorption_coefficient", "Mass absorption coefficient of cloud", "f", old_k, new_k, limits=[band],
    rises_with="frequency",
)
liquid_water = s.method(
    "liquid_water", "Liquid water exceeded for p % of the time", "phi lon p", *WATER, optional="month", limits=LEVELS
)
cloud_attenuation = s.method(
    "cloud_attenuation", "Attenuation by cloud", "f theta L", old_k, new_k, *WATER, slant, optional="phi lon p month",
    limits=[*PATH, *LEVELS], note="Give the liquid water, or a site and the percentage of time.",
    rises_with="frequency liquid_water", falls_with="elevation",
)
lognormal_cloud_attenuation = s.method(
    "lognormal_cloud_attenuation", "Attenuation by cloud, by the log-normal fit", "phi lon f theta p",
    old_k, new_k, old_lognormal, new_lognormal, slant,
    limits=[
        *PATH,
        s.limit("0.1[percent] <= p <= 99[percent]", clause="§4", editions=(8,)),
        s.caution("L >= 0", "a corner of the map's cell has no cloud, and so no fit"),
    ],
)

POSITIVE = s.limit("f >= 2.02[GHz]", "the text states no lower end, but (14) is negative below this", clause="§3.2")
modified_liquid_water_coefficient = s.method(
    "modified_liquid_water_coefficient", "Coefficient of cloud for measured liquid water", "f",
    freezing, *DEBYE, eq14, limits=[band, POSITIVE], editions=(8,),
    rises_with="frequency",
)
measured_cloud_attenuation = s.method(
    "measured_cloud_attenuation", "Attenuation by cloud, from measured liquid water", "f theta L_m",
    modified_liquid_water_coefficient, eq13, limits=[*PATH, POSITIVE], editions=(8,),
    note="In edition 9, p840.cloud_attenuation takes measured water as it is.",
    rises_with="frequency liquid_water", falls_with="elevation",
)
