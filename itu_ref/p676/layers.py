"""P.676 Annex 1 §2.2: a slant path through layers.

The air from the station up is cut into at most 922 layers, which thicken with height. Snell's law gives the ray's
length in each, and the attenuation is the sum of those lengths times the specific attenuation at mid-layer.
"""

from .. import p835
from ..core.records import Provenance
from ..vocabulary.naming import STATION_HEIGHT, Naming
from . import lines
from .base import OURS, P676

s = P676.section("layers", "Slant path through layers", "Annex 1 §2.2", lines.s)
s.symbol("phi_1", "deg", "apparent elevation at the station", "[0, 90]", (0.5, 90), name="apparent_elevation",
         tex=r"\varphi")
s.symbol("h_lo", "km", "height of the station above sea level", "[0, 100)", (0, 3), name=STATION_HEIGHT, default="0")
s.symbol("h_up", "km", "height of the path's upper end; 100 km is space", "(0, 100]", (5, 100), name="top_height",
         default="100")
s.symbol("h_m", "km", "heights above sea level of a sounding", "[-1, 101]", (0, 30),
         name=Naming("sounding_height", "height, altitude, alt, h, z, hght"), axis="sounding_height")
for symbol, unit, what, possible, span, also in (
    ("P_m", "hPa", "pressure", "> 0", (10, 1000), "pressure, total pressure, pres, p"),
    ("t_m", "degC", "temperature", "> -273.15", (-50, 15), "temperature, temp, t"),
    ("rho_m", "g/m^3", "vapour_density", ">= 0", (0.001, 10), "vapour density, vapor density, rho, absolute humidity"),
):
    s.symbol(symbol, unit, f"{what.replace('_', ' ')} at each of those heights; replaces that of P.835", possible, span,
             name=Naming(f"sounding_{what}", also), axis="sounding_height")
s.symbol("k", "1", "number of a layer", "[1, 923]", (500, 900), name="layer", whole=True)
s.symbol("k_h", "1", "number of the layer at a height, not rounded", tex="i(h)")
s.symbol("i_lo", "1", "number of the first layer", ">= 1", (1, 490), name="first_layer", whole=True)
s.symbol("i_up", "1", "number of the layer above the last", ">= 2", (910, 923), name="end_layer", whole=True)
s.symbol("m", "km", "scale of the layers", "> 0", (0.98e-4, 1e-4), name="layer_scale")
for symbol, unit, what in (
    ("delta_k", "km", "thickness"), ("h_k", "km", "height of the bottom"), ("h_mid", "km", "height of the middle"),
    ("r", "km", "radius of the bottom"), ("p_k", "hPa", "dry pressure"), ("n", "1", "refractive index"),
    ("beta", "rad", "zenith angle of the ray at the bottom"), ("alpha", "rad", "zenith angle of the ray at the top"),
    ("a", "km", "length of the ray"), ("N", "N-units", "refractivity"), ("turn", "rad", "turn of the ray at the top"),
    ("q", "1", "relative fall of the refractive index at the top"),
):
    s.symbol(symbol, unit, f"{what}, in a layer")
s.symbol("A_gas", "dB", "attenuation by the gases", ">= 0")
s.symbol("bending", "rad", "bending of the ray")
s.constant("R_E", "6371", "km", "radius of the Earth")

BY_P453 = Provenance("secondary", "the text cites (1) and (2) of P.453, which we have from third parties")
REARRANGED = Provenance("inferred", "the text's difference of two angles, rearranged so that no digits cancel")

# Above a sounding's top, and without one, the air is that of P.835.
for symbol, reference, measured in (
    ("P", p835.atmosphere.eq3, "interp_logy(h, h_m, P_m)"),
    ("T", p835.atmosphere.eq2, "1[K/degC]*interp(h, h_m, t_m) + 273.15[K]"),
    ("rho", p835.atmosphere.eq6,
     "cases((interp_logy(h, h_m, rho_m), interp_logy(h, h_m, rho_m) > 0), interp(h, h_m, rho_m))"),
):
    s.function(f"{symbol}_ref(h)", reference)
    sounded = s.equation(f"{symbol}_sounding", f"{s[symbol].meaning.description.capitalize()}, from a sounding",
        f"{symbol} = cases(({measured}, h <= h_m[count(h_m)]), {symbol}_ref(h))", source=OURS)
    s.function(f"{symbol}(h)", sounded, reference)

# From sea level to space the layers are those of (14) and (15), which are these with m = 0.0001 km.
WHOLE = "h_lo == 0 and h_up == 100[km]"
s.equation("i_h", "Layer at a height", "k_h(h) = 100*ln(1e4[1/km]*h*(exp(1/100) - 1) + 1) + 1")
LAYERS = (
    s.equation("16a", "First layer", "i_lo = floor(k_h(h_lo))"),
    s.equation("16b", "Layer above the last", "i_up = -floor(-k_h(h_up))"),
    s.equation("16c", "Scale of the layers", f"""m = cases((0.0001[km], {WHOLE}),
        (h_up - h_lo)*(exp(2/100) - exp(1/100))/(exp(i_up/100) - exp(i_lo/100)))"""),
)
s.equation("14", "Thickness of a layer", "delta_k(k) = m*exp((k - 1)/100)")
s.equation("16d 15", "Bottom of a layer",
    "h_k(k) = h_lo + m*(exp((k - 1)/100) - exp((i_lo - 1)/100))/(exp(1/100) - 1)")
s.equation("h_mid", "Middle of a layer", "h_mid(k) = h_k(k) + delta_k(k)/2")
s.equation("r", "Radius of a layer's bottom", "r(k) = R_E + h_k(k)")
s.equation("p_k", "Dry pressure at a height", "p_k(h) = P(h) - e(rho(h), T(h))")
s.equation("N", "Refractivity at a height, by P.453", """N(h) =
    77.6[N*K/hPa]*p_k(h)/T(h) + 72[N*K/hPa]*e(rho(h), T(h))/T(h) + 3.75e5[N*K**2/hPa]*e(rho(h), T(h))/T(h)**2""",
    source=BY_P453)
s.equation("n", "Refractive index at a height", "n(h) = 1 + 1e-6[1/N]*N(h)", source=BY_P453)
INVARIANT = "n(h_mid(i_lo))*r(i_lo)*cosd(phi_1)"
s.equation("19b", "Zenith angle at a layer's bottom", f"""beta(k) = cases(
    (scale(rad/deg)*(90[deg] - phi_1), k == i_lo), asin({INVARIANT}/(n(h_mid(k))*r(k))))""")
# (18b) with (19b) put into it is (19c).
s.equation({12: "18b", 13: "19c 18b"}, "Zenith angle at a layer's top",
    f"alpha(k) = asin({INVARIANT}/(n(h_mid(k))*(r(k) + delta_k(k))))")
s.equation("17", "Length of the ray in a layer, in a form that does not cancel",
           """a(k) = (2*r(k) + delta_k(k))*delta_k(k)
    /(sqrt(r(k)**2*cos(beta(k))**2 + (2*r(k) + delta_k(k))*delta_k(k)) + r(k)*cos(beta(k)))""")
eq13 = s.equation("13", "Attenuation of the path", """A_gas = sum(cases(
    (a(k)*gamma_gas(f, p_k(h_mid(k)), T(h_mid(k)), rho(h_mid(k))), i_lo <= k < i_up), 0), k, 1, 922)""")
s.equation("q", "Step of the refractive index", "q(k) = 1e-6[1/N]*(N(h_mid(k)) - N(h_mid(k + 1)))/n(h_mid(k + 1))",
    source=REARRANGED)
s.equation("turn", "The ray's turn at a layer's top, β of the next less α, in a form that does not cancel",
    "turn(k) = asin(sin(alpha(k))*q(k)*(2 + q(k))/((1 + q(k))*cos(alpha(k)) + cos(beta(k + 1))))", source=REARRANGED)
bent = s.equation({12: "bending", 13: "22a 22b bending"}, "Bending of the ray",
    "bending = sum(cases((turn(k), i_lo <= k < i_up - 1), 0), k, 1, 921)", clause="Annex 1 §2.2.4")

SOUNDING = "h_m P_m t_m rho_m"
path = [
    s.requirement("h_lo < h_up", "the path must rise"),
    s.caution("i_up - i_lo >= 50", "edition 13 warns that fewer than 50 layers may be inaccurate"),
    s.caution("h_m[1] <= h_lo + 0.001[km]", "the sounding starts above the station, and is continued downward"),
    s.caution("h_m[count(h_m)] >= min(h_up, 20[km])", "the sounding ends low; above it, the air is that of P.835"),
]
NOTE = "The air is P.835's reference atmosphere, or a sounding up to its top."
slant_path_attenuation = s.method(
    "slant_path_attenuation", "Attenuation of a slant path, layer by layer", "f phi_1 h_lo h_up", *LAYERS, eq13,
    optional=SOUNDING, limits=[*lines.band, *path], note=NOTE,
    falls_with="apparent_elevation",
)
ray_bending = s.method(
    "ray_bending", "Bending of a ray through the layers", "phi_1 h_lo h_up", *LAYERS, bent, optional=SOUNDING,
    limits=path, note=NOTE,
    falls_with="apparent_elevation",
)

