"""P.834-9 §6: the excess path length from a site and a day of the year.

The maps give the weather at a reference height, as a mean and a seasonal wave. At each of the four nodes around the
site it is moved to the station's height, and turned into a hydrostatic and a wet excess at the zenith. Only then are
the four interpolated. Two mapping functions carry the zenith values to the slant path.
"""

from .. import p1144, p1511
from ..core.records import Provenance
from ..maps import grids
from ..p1144.interpolation import over_corners
from ..vocabulary import naming
from .base import P834

OREKIT = Provenance("secondary", "Orekit alone, for formulas and numbers; it names no edition, and we hold no text")
OREKIT_UNNUMBERED = Provenance("secondary", "Orekit alone; we do not know its number in the text")

s = P834.section("seasonal", "Excess path length from a site and a day", "§6", p1144.interpolation.s, editions=(9,))
s.symbol("D", "1", "day of the year; 1 is noon on 1 January", "[0, 367]", (1, 365),
         name=naming.Naming("day_of_year", "day, doy"))
s.symbol("theta", "deg", "apparent elevation", "(0, 90]", (3, 90), name="apparent_elevation")
s.symbol("p_s", "hPa", "total pressure at the station", "> 0", (600, 1050), name=naming.PRESSURE)
s.symbol("e_s", "hPa", "vapour pressure at the station", ">= 0", (1, 35), name="vapour_pressure")
s.symbol("T_ms", "K", "mean temperature of the vapour above the station", "> 0", (240, 295), name="vapour_temperature")
s.symbol("lam", "1", "vapour decrease factor: e falls with height as p to the power λ + 1", "> -1", (1, 5),
         name="vapour_decrease_factor")
s.symbol("h_ref", "km", "reference height of the maps", "[-1, 9]", (0, 3))
s.symbol("p_ref", "hPa", "total pressure at the reference height", "> 0", (600, 1050))
s.symbol("e_ref", "hPa", "vapour pressure at the reference height", "", (1, 35))
s.symbol("T_mref", "K", "mean temperature of the vapour above the reference height", "> 0", (240, 295))
s.symbol("T_ref", "K", "air temperature at the reference height", "> 0", (240, 310))
s.symbol("alpha_m", "K/km", "lapse rate of the vapour's mean temperature", "> 0", (3, 6))
s.symbol("alpha", "K/km", "lapse rate of the air temperature", "> 0", (3, 7))
s.symbol("c_lam", "K/km", "(λ + 1) g/R′, which (27e) and (27f) share", "> 0", (65, 210), tex=r"c_\lambda")
s.symbol("g", "m/s^2", "gravity at the reference height", "> 0", (9.77, 9.84))
s.symbol("g_ms", "m/s^2", "gravity at the centre of mass of the air above the station", "> 0", (9.75, 9.81))
s.symbol("dL_H", "m", "hydrostatic excess at the zenith", "> 0", (1.4, 2.4), name="hydrostatic_excess",
         tex=r"\Delta L_H")
s.symbol("dL_W", "m", "wet excess at the zenith", ">= 0", (0.01, 0.4), name="wet_excess", tex=r"\Delta L_W")
s.symbol("dL_V", "m", "excess path length at the zenith", tex=r"\Delta L_V")
s.symbol("dL", "m", "excess path length", tex=r"\Delta L")
s.symbol("a_h", "1", "first coefficient of the hydrostatic mapping function", "[0, 0.01]", (0.0011, 0.0013),
         name="hydrostatic_coefficient")
s.symbol("a_w", "1", "first coefficient of the wet mapping function", "[0, 0.01]", (0.0004, 0.0007),
         name="wet_coefficient")
s.symbol("c_h", "1", "third coefficient of the hydrostatic mapping function", "> 0", (0.062, 0.071))
s.symbol("m_h", "1", "hydrostatic mapping factor", "> 0", (1, 15))
s.symbol("m_w", "1", "wet mapping factor", "> 0", (1, 17))
s.symbol("days", "1", "number of days", "", (-365, 365), tex="n")
s.symbol("t", "deg", "angle through which the year turns in so many days")
s.symbol("R_d", "J/(kg*K)", "gas constant of dry air", "> 0", (286, 288))

s.constant("k_1", "77.604", "K/hPa", "coefficient of the hydrostatic refractivity", source=Provenance(
    "inferred", "Orekit has 76.604, which is 1.3 % from P.453's 77.6 and from the 0.00227 of P.834-4's (17); we do not "
    "know whether that slip is Orekit's or ITU's"))
s.constant("k_2", "373900", "K^2/hPa", "coefficient of the wet refractivity", source=OREKIT_UNNUMBERED)
s.constant("b_h", "0.0029", "1", "second coefficient of the hydrostatic mapping function", source=OREKIT_UNNUMBERED)
s.constant("b_w", "0.00146", "1", "second coefficient of the wet mapping function", source=OREKIT_UNNUMBERED)
s.constant("c_w", "0.04391", "1", "third coefficient of the wet mapping function", source=OREKIT_UNNUMBERED)
gas_constant = s.equation("R_d", "Gas constant of dry air: the molar one, over the mass of a mole",
    "R_d = 8.314[J/K]/0.0289644[kg]", source=OREKIT_UNNUMBERED)
s.equation("t", "Angle of the year", "t(days) = 360[deg]*days/365.25", source=OREKIT_UNNUMBERED)

# The weather at a node of the maps. Each quantity has a mean, a seasonal amplitude and the day of its minimum.
s.symbol("z_ref", "m", "reference height at a node")
s.function("z_ref(phi, lon)", grids.seasonal("P.834-9 reference height", "hreflev"), output="z_ref")
at_reference = [s.equation("h_ref", "Reference height", "h_ref = z_ref(phi, lon)*scale(km/m)",
                           source=OREKIT_UNNUMBERED)]
for symbol, file in (("p_ref", "pres"), ("e_ref", "vapr"), ("T_mref", "tmpm"), ("lam", "lamd"), ("alpha_m", "alfm")):
    quantity = s[symbol].meaning
    for term, unit, what in (("a1", quantity.unit_text, "mean"), ("a2", quantity.unit_text, "seasonal amplitude"),
                             ("a3", "1", "day of the minimum")):
        s.symbol(f"{term}_{file}", unit, f"{what} of {symbol} at a node", tex=rf"a_{{{term[1]},\mathrm{{{file}}}}}")
        grid = grids.seasonal(f"P.834-9 {what} of {symbol}", f"{file}_gd_{term}")
        s.function(f"{term}_{file}(phi, lon)", grid, output=f"{term}_{file}")
    at_reference.append(s.equation(f"{file}_season", f"Seasonal value of {symbol}",
        f"{symbol} = a1_{file}(phi, lon) - a2_{file}(phi, lon)*cosd(t(D - a3_{file}(phi, lon)))",
        source=OREKIT_UNNUMBERED))

eq27g = s.equation("27g", "Gravity at the reference height",
    "g = 9.806[m/s**2]*(1 - 0.002637*cosd(2*phi) - 0.00031[1/km]*h_ref)", source=OREKIT)
shared_term = s.equation("c_lam", "The term that (27e) and (27f) share", "c_lam = (lam + 1)*g/R_d*scale(m/km)",
    source=OREKIT_UNNUMBERED)
eq27f = s.equation("27f", "Lapse rate of the air temperature",
    "alpha = (c_lam - sqrt(c_lam*(c_lam - 4*alpha_m)))/2", source=OREKIT)
eq27e = s.equation("27e", "Air temperature at the reference height", "T_ref = T_mref/(1 - alpha/c_lam)", source=OREKIT)
eq27b = s.equation("27b", "Mean temperature of the vapour above the station",
    "T_ms = T_mref - alpha_m*(h_s - h_ref)", source=OREKIT)
eq27c = s.equation("27c", "Pressure at the station",
    "p_s = p_ref*(1 - alpha*(h_s - h_ref)/T_ref)**(g/(R_d*alpha)*scale(m/km))", source=OREKIT)
eq27d = s.equation("27d", "Vapour pressure at the station", "e_s = e_ref*(p_s/p_ref)**(lam + 1)", source=OREKIT)
eq27j = s.equation("27j", "Gravity of the column",
    "g_ms = 9.784[m/s**2]*(1 - 0.00266*cosd(2*phi) - 0.00028[1/km]*h_s)", source=OREKIT)
eq27h = s.equation("27h", "Hydrostatic excess at the zenith", "dL_H = 1e-6*R_d*k_1*p_s/g_ms", source=OREKIT)
eq27i = s.equation("27i", "Wet excess at the zenith", "dL_W = 1e-6*R_d*k_2*e_s/(g_ms*(lam + 1)*T_ms)", source=OREKIT)

# From the four nodes to the site.
AT_NODE = (*at_reference, gas_constant, eq27g, shared_term, eq27f, eq27e, eq27b, eq27c, eq27d, eq27j)
s.function("H_node(phi, lon)", s.method(
    "hydrostatic_at_node", "Hydrostatic excess at a node", "phi lon D h_s", *AT_NODE, eq27h, public=False))
s.function("W_node(phi, lon)", s.method(
    "wet_at_node", "Wet excess at a node", "phi lon D h_s", *AT_NODE, eq27i, public=False))
hydrostatic = s.equation("dL_H", "Hydrostatic excess at the site",
    f"dL_H = {over_corners('H_node({y}, {x})', '1.5')}", source=OREKIT_UNNUMBERED)
wet = s.equation("dL_W", "Wet excess at the site",
    f"dL_W = {over_corners('W_node({y}, {x})', '1.5')}", source=OREKIT_UNNUMBERED)
vertical = s.equation("dL_V", "Excess path length at the zenith", "dL_V = dL_H + dL_W", source=OREKIT_UNNUMBERED)

# The mapping functions. Their file has a node's latitude and longitude, and then these ten columns.
for column, name in enumerate(("A0_h", "A1_h", "B1_h", "A2_h", "B2_h", "A0_w", "A1_w", "B1_w", "A2_w", "B2_w"), 2):
    s.symbol(name, "1", f"coefficient {name} of the mapping functions, in thousandths",
             tex=f"{name[0]}_{{{name[1]}{name[-1]}}}")
    s.function(f"{name}(phi, lon)", grids.mapping_coefficient(f"P.834-9 coefficient {name}", column), output=name)

eq28c = s.equation("28c", "Third hydrostatic coefficient", """c_h = 0.062 + (1 - cosd(phi))*cases(
    (0.005*(cosd(t(D - 28)) + 1)/2 + 0.001, phi >= 0[deg]),
    0.007*(cosd(t(D - 28) + 180[deg]) + 1)/2 + 0.002)""", source=OREKIT)
eq28d = s.equation("28d", "First hydrostatic coefficient", """a_h = 1e-3*(A0_h(phi, lon)
    + A1_h(phi, lon)*cosd(t(D)) + B1_h(phi, lon)*sind(t(D))
    + A2_h(phi, lon)*cosd(2*t(D)) + B2_h(phi, lon)*sind(2*t(D)))""", source=OREKIT)
eq28e = s.equation("28e", "First wet coefficient", """a_w = 1e-3*(A0_w(phi, lon)
    + A1_w(phi, lon)*cosd(t(D)) + B1_w(phi, lon)*sind(t(D))
    + A2_w(phi, lon)*cosd(2*t(D)) + B2_w(phi, lon)*sind(2*t(D)))""", source=OREKIT)
eq28a = s.equation("28a", "Hydrostatic mapping function",
    "m_h = (1 + a_h/(1 + b_h/(1 + c_h)))/(sind(theta) + a_h/(sind(theta) + b_h/(sind(theta) + c_h)))", source=OREKIT)
eq28b = s.equation("28b", "Wet mapping function",
    "m_w = (1 + a_w/(1 + b_w/(1 + c_w)))/(sind(theta) + a_w/(sind(theta) + b_w/(sind(theta) + c_w)))", source=OREKIT)
slant = s.equation("dL", "Excess path length on the slant path", "dL = dL_H*m_h + dL_W*m_w", source=OREKIT_UNNUMBERED)

HIGH_ENOUGH = s.caution("theta >= 3[deg]", "we hold no text of P.834-9, and have traced no lower ray")
ON_THE_GROUND = s.caution("h_s <= 6[km]", "P.834's maps are of weather at the ground, and all their nodes lie lower")
SOME_VAPOUR = s.caution("dL_W >= 0[m]", "the seasonal wave of the maps takes the vapour pressure below zero here")

hydrostatic_excess = s.method(
    "hydrostatic_excess", "Hydrostatic excess at the zenith, from the pressure", "p_s phi h_s",
    gas_constant, eq27j, eq27h, rises_with="pressure station_height",
)
wet_excess = s.method(
    "wet_excess", "Wet excess at the zenith, from the vapour pressure", "e_s T_ms lam phi h_s",
    gas_constant, eq27j, eq27i, rises_with="vapour_pressure", falls_with="vapour_temperature vapour_decrease_factor",
)
hydrostatic_mapping_factor = s.method(
    "hydrostatic_mapping_factor", "Ratio of the hydrostatic excess on a slant path to that at the zenith",
    "theta phi D a_h", eq28c, eq28d, eq28a, optional="lon", limits=[HIGH_ENOUGH],
    falls_with="apparent_elevation hydrostatic_coefficient",
)
wet_mapping_factor = s.method(
    "wet_mapping_factor", "Ratio of the wet excess on a slant path to that at the zenith", "theta a_w",
    eq28e, eq28b, optional="phi lon D", limits=[HIGH_ENOUGH], falls_with="apparent_elevation wet_coefficient",
)
seasonal_vertical_excess = s.method(
    "seasonal_vertical_excess", "Excess path length at the zenith, from a site and a day", "phi lon D h_s",
    p1511.height.from_map, hydrostatic, wet, vertical, limits=[ON_THE_GROUND, SOME_VAPOUR],
    falls_with="station_height",
)
seasonal_excess_path_length = s.method(
    "seasonal_excess_path_length", "Excess path length, from a site and a day", "phi lon D theta h_s",
    p1511.height.from_map, hydrostatic, wet, hydrostatic_mapping_factor, wet_mapping_factor, slant,
    optional="dL_H dL_W a_h a_w", limits=[HIGH_ENOUGH, ON_THE_GROUND, SOME_VAPOUR],
    falls_with="apparent_elevation station_height",
    note="It rests on Orekit alone, whose k₁ we correct. A traced ray is met best if you pass its free-space "
    "elevation: at the apparent one, the result is 1 % short at 10° and 6 % at 3°.",
)
