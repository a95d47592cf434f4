"""P.676 Annex 2: a slant path, from the air at the surface or from a site's climate.

Both editions multiply the specific attenuation at the surface by an equivalent height, and take water vapour from
the column where that is known. Edition 12 has formulas for the heights, and edition 13 has data files.

Several steps may give one symbol. The first whose inputs are at hand is taken, so measured values come before maps.
"""

from .. import p835, p836, p1510, p1511, p2145
from ..core.records import Provenance
from ..maps import grids
from ..vocabulary import naming
from . import lines
from .base import OURS, P676

s = P676.section("surface", "Slant path, from surface values", "Annex 2", lines.s)
MEASURED = "at the surface; replaces the maps' mean and their value for p"
s.symbol("P_s", "hPa", f"total pressure {MEASURED}", "> 0", (600, 1050), name=naming.PRESSURE)
s.symbol("p_s", "hPa", "dry pressure at the surface, in place of the total", "> 0", (600, 1050), name="dry_pressure")
s.symbol("t_s", "degC", f"temperature {MEASURED}", "> -273.15", (-20, 40), name=naming.TEMPERATURE)
s.symbol("rho_s", "g/m^3", f"density of water vapour {MEASURED}", ">= 0", (0.5, 25), name=naming.VAPOUR_DENSITY)
s.symbol("T_s", "K", "temperature at the surface", "> 0", (250, 315), name="absolute_temperature")
s.symbol("p_d", "hPa", "mean dry pressure at the surface", "> 0", (600, 1050), name="mean_dry_pressure", tex=r"\bar{p}")
QUANTITIES = (
    ("P", "hPa", "pressure", "> 0", (600, 1050)), ("T", "K", "temperature", "> 0", (250, 310)),
    ("rho", "g/m^3", "vapour_density", ">= 0", (0.5, 25)),
)
for symbol, unit, name, possible, span in QUANTITIES:
    what, tex = name.replace("_", " "), s[symbol].tex
    s.symbol(f"{symbol}_bar", unit, f"mean {what} at the surface; edition 13", possible, span, name=f"mean_{name}",
             tex=rf"\bar{{{tex}}}")
    s.symbol(f"{symbol}_p", unit, f"{what} at the surface, exceeded for p %", possible, span, name=f"exceeded_{name}",
             tex=f"{tex}(p)")
s.symbol("k_V", "1", "Weibull shape of the columnar vapour", "> 0", (1, 8), name="weibull_shape")
s.symbol("lambda_V", "kg/m^2", "Weibull scale of the columnar vapour", "> 0", (1, 60), name="weibull_scale")
for symbol, unit, what, typical in (
    ("h_o", "km", "equivalent height of oxygen", (4, 6)), ("h_w", "km", "equivalent height of water vapour", (1.6, 3)),
    ("K_V", "dB/(kg/m^2)", "attenuation for each kilogram of vapour over a square metre", (0.001, 0.03)),
    ("r_p", "1", "total pressure, in atmospheres", (0.6, 1.04)), ("A_h", "1", "factor for the temperature", (0.6, 1.1)),
    ("t_1", "1", "term of the 60 GHz band", (0.01, 4)), ("t_2", "1", "term of the lines of oxygen", (0.001, 1)),
    ("t_3", "1", "term of the continuum", (0.01, 0.2)), ("sigma_w", "1", "factor for the pressure", (0.6, 1)),
    ("A_w0", "dB", "attenuation by vapour at the zenith, before the height's factor", (0.02, 2)),
    ("b_h", "1", "power of the height's factor", (0.7, 1.7)),
    ("A_wz", "dB", "attenuation by vapour at the zenith", (0.02, 2)), ("A_o", "dB", "attenuation by oxygen", (0.03, 2)),
    ("A_w", "dB", "attenuation by water vapour", (0.02, 4)),
):
    s.symbol(symbol, unit, what, ">= 0", typical)
s.symbol("a_h", "1", "scale of the height's factor", "", (-0.11, 0.1))
s.symbol("A_gas", "dB", "attenuation by the gases", ">= 0")
s.symbol("i", "1", "number of a line")
s.symbol("coefficient", "1", "coefficient from ITU's data file")

# The air: measured if given, and otherwise from the maps that ITU's examples pair with the edition.
SITE = "phi, lon, p, h_s"
EXAMPLES = Provenance("inferred", "as in ITU's examples")
s.function("P_835(h)", p835.atmosphere.eq3)
s.function("T_1510(phi, lon)", p1510.temperature.annual)
s.function(f"rho_836({SITE})", p836.vapour_density)
s.function(f"V_836({SITE})", p836.water_vapour)
s.function(f"V_2145({SITE}, month)", p2145.water_vapour)
AIR = [
    p1511.height.from_map,
    s.equation("T_s", "Absolute temperature", "T_s = 1[K/degC]*t_s + 273.15[K]"),
    s.equation("P_s", "Total pressure, from the dry", "P_s = p_s + e(rho_s, T_s)", source=OURS),
]
for symbol, _unit, name, _possible, _span in QUANTITIES:
    s.function(f"{symbol}_2145({SITE}, month)", getattr(p2145, name))
    s.function(f"{symbol}_mean(phi, lon, h_s, month)", getattr(p2145, f"mean_{name}"))
    what = name.replace("_", " ")
    AIR += [
        s.equation(f"{symbol}_bar", f"Mean {what}, as measured", f"{symbol}_bar = {symbol}_s", source=OURS),
        s.equation({13: f"{symbol}_p"}, f"The {what}, as measured", f"{symbol}_p = {symbol}_s", source=OURS),
        s.equation({13: f"{symbol}_bar_map"}, f"Mean {what}, from P.2145",
                   f"{symbol}_bar = {symbol}_mean(phi, lon, h_s, month)"),
        s.equation({13: f"{symbol}_p_map"}, f"The {what} exceeded, from P.2145",
                   f"{symbol}_p = {symbol}_2145({SITE}, month)"),
    ]
old_column = s.equation({12: "V"}, "Columnar vapour, from P.836", f"V = V_836({SITE})", source=EXAMPLES)
AIR += [
    s.equation({12: "T_bar_map"}, "Temperature, from P.1510", "T_bar = T_1510(phi, lon)", source=EXAMPLES),
    s.equation({12: "rho_bar_map"}, "Vapour density, from P.836", f"rho_bar = rho_836({SITE})", source=EXAMPLES),
    s.equation("p_d", "Dry pressure", "p_d = P_bar - e(rho_bar, T_bar)"),
    s.equation({12: "p_d_map"}, "The pressure of P.835, taken as dry", "p_d = P_835(h_s)", source=EXAMPLES),
    old_column,
    s.equation({13: "V"}, "Columnar vapour, from P.2145", f"V = V_2145({SITE}, month)", revises=old_column),
]

# Edition 12
table3 = s.table("table3", "Lines in the height of oxygen", "frequency [GHz], c [1]", """
    118.750334 0.1597; 368.498246 0.1066; 424.763020 0.1325; 487.249273 0.1242
    715.392902 0.0938; 773.839490 0.1448; 834.145546 0.1374
    """, editions=(12,))
old_table4 = s.table("table4", "Lines in the height of water vapour", "frequency [GHz], a [1], b [1]", """
    22.235080 1.52 2.56; 183.310087 7.62 10.2; 325.152888 1.56 2.7; 380.197353 4.15 5.7; 439.150807 0.2 0.91
    448.001085 1.63 2.46; 474.689092 0.76 2.22; 488.490108 0.26 2.49; 556.935985 7.81 10; 620.700870 1.25 2.35
    752.033113 16.2 20; 916.171582 1.47 2.58; 970.315022 1.36 2.44; 987.926764 1.6 1.86
    """, editions=(12,))
table4 = s.table("table4", "Lines in the height of water vapour", "frequency [GHz], a [1], b [1]",
    "22.235080 2.6846 2.7649; 183.310087 5.8905 4.9219; 325.152888 2.981 3.0748", editions=(13,))
for table, columns in ((table3, "f_3 c_3"), (old_table4, "f_4 a_4 b_4"), (table4, "f_h a_w b_w")):
    for symbol, (column, _) in zip(columns.split(), table.columns, strict=True):
        s.column(symbol, table, column)

HEIGHT_12 = "6.1[km]*A_h*(1 + t_1 + t_2 + t_3)/(1 + 0.17*r_p**-1.1)"
REFERENCE = "845[hPa], 14[K]*ln(0.22[m**2/kg]*V/2.38) + 3[K] + 273.15[K], V/2.38[km]*scale(km*g/(m*kg))"
old_oxygen = s.equation({12: "30"}, "Equivalent height of oxygen",
    f"h_o = cases((min({HEIGHT_12}, 10.7[km]*r_p**0.3), f < 70[GHz]), {HEIGHT_12})")
old_vapour = s.equation({12: "35b"}, "Equivalent height of water vapour", """h_w =
    1.9298 - 0.04166*(T_bar - 273.15) + 0.0517*rho_bar + (1.1674 - 0.00622*(T_bar - 273.15) + 0.0063*rho_bar)
    *sum(a_4[i]*sigma_w/((f - f_4[i])**2 + b_4[i]*sigma_w), i, 1, count(f_4))""", fit=True)
old_zenith = s.equation({12: "A_wz"}, "Vapour at the zenith, from the column",
    "A_wz = cases((A_w0, f < 20[GHz]), A_w0*(1 + a_h*(min(max(h_s, 0), 4[km])/1[km])**b_h))")
EDITION_12 = (
    s.equation({12: "r_p"}, "Relative pressure", "r_p = (p_d + e(rho_bar, T_bar))/1013.25[hPa]"),
    s.equation({12: "31"}, "Term of the 60 GHz band",
        "t_1 = 5.1040*exp(-((f - 59.7[GHz])/(2.87[GHz] + 12.4[GHz]*exp(-7.9*r_p)))**2)/(1 + 0.066*r_p**-2.3)"),
    s.equation({12: "32"}, "Term of the lines",
        "t_2 = sum(c_3[i]*exp(2.12*r_p)/((f - f_3[i])**2 + 0.025*exp(2.2*r_p)), i, 1, count(f_3))", fit=True),
    s.equation({12: "33"}, "Term of the continuum", """t_3 = 0.0114*f*(15.02*f**2 - 1353*f + 5.333e4)
        /((1 + 0.14*r_p**-2.6)*(f**3 - 151.3*f**2 + 9629*f - 6803))""", fit=True),
    s.equation({12: "34"}, "Factor for the temperature", "A_h = 0.7832 + 0.00709[1/K]*(T_bar - 273.15[K])"),
    s.equation({12: "38"}, "Factor for the pressure", "sigma_w = 1.013/(1 + exp(-8.6*(r_p - 0.57)))"),
    s.equation({12: "A_w0"}, "Vapour at the zenith, scaled from 20.6 GHz",
        f"A_w0 = cases((0, V == 0), 0.0176[dB*m**2/kg]*V*gamma_w(f, {REFERENCE})/gamma_w(20.6[GHz], {REFERENCE}))"),
    s.equation({12: "a_h"}, "Scale of the height's factor", """a_h = 0.2048*exp(-((f - 22.43[GHz])/3.097[GHz])**2)
        + 0.2326*exp(-((f - 183.5[GHz])/4.096[GHz])**2) + 0.2073*exp(-((f - 325[GHz])/3.651[GHz])**2) - 0.1113"""),
    s.equation({12: "b_h"}, "Power of the height's factor",
        "b_h = 8.741e4*exp(-0.587[1/GHz]*f) + 312.2*(f/1[GHz])**-2.38 + 0.723"),
    old_oxygen, old_vapour, old_zenith,
)

# Edition 13. The coefficients of h_o run T, P, ρ, and those of K_V run ρ, T, P.
for part, index in ((1, "o"), (2, "V")):
    for letter, curve in zip("abcd", grids.coefficients(part), strict=True):
        s.function(f"{letter}_{index}(f)", curve, output="coefficient")
# The text prints each formula once for instantaneous values and again for statistics, so a record has several
# numbers. It also divides (35), (38), (40) and (42) by sin θ, which is the step A_w here.
EDITION_13 = (
    s.equation({13: "34 31"}, "Equivalent height of oxygen",
        "h_o = a_o(f) + b_o(f)*T_p + c_o(f)*P_p + d_o(f)*rho_p", fit=True, revises=old_oxygen),
    s.equation({13: "37"}, "Equivalent height of water vapour",
        "h_w = 5.6585e-5*f + 1.8348 + sum(a_w[i]/((f - f_h[i])**2 + b_w[i]), i, 1, count(f_h))", fit=True,
        revises=old_vapour),
    s.equation({13: "41 39 43 K_V"}, "Mass absorption of water vapour",
        "K_V = a_V(f) + b_V(f)*rho_bar + c_V(f)*T_bar + d_V(f)*P_bar", fit=True),
    s.equation({13: "40 38"}, "Vapour at the zenith, from the column", "A_wz = K_V*V", revises=old_zenith),
)
from_density = s.equation({12: "A_wz_surface", 13: "35 A_wz_surface"}, "Vapour at the zenith, from the surface",
    "A_wz = gamma_w(f, p_d, T_bar, rho_bar)*h_w")
oxygen = s.equation({12: "A_o", 13: "32 29"}, "Attenuation by oxygen",
                    "A_o = gamma_o(f, p_d, T_bar, rho_bar)*h_o/sind(theta)")
vapour = s.equation("A_w", "Attenuation by water vapour", "A_w = A_wz/sind(theta)")
both = s.equation("A_gas", "Attenuation by the gases", "A_gas = A_o + A_w")

s.function("k_map(phi, lon)", p2145.weibull_shape)
s.function("lambda_map(phi, lon, h_s)", p2145.weibull_scale)
WEIBULL = (
    s.equation({13: "k_V"}, "Weibull shape, from P.2145", "k_V = k_map(phi, lon)"),
    s.equation({13: "lambda_V"}, "Weibull scale, from P.2145", "lambda_V = lambda_map(phi, lon, h_s)"),
    s.equation({13: "42 V_weibull"}, "Columnar vapour, if Weibull",
               "V = lambda_V*(-ln(p/100[percent]))**(1/k_V)"),
)

PATH = [s.limit("1[GHz] <= f <= 350[GHz]"), s.limit("theta >= 5[deg]")]
CLIMATE = [
    s.limit("0.1[percent] <= p <= 99[percent]", "beyond, the last map is held", editions=(12,)),
    *(s.limit(limit.text, limit.note, editions=(13,)) for limit in p2145.climate.LEVELS),
    s.requirement("phi <= 87.75[deg] or rho_bar >= 0", p836.vapour.DAMAGED_ROW, (12,)),
    s.requirement("P_s > e(rho_s, T_s)", "the vapour's pressure must be less than the total"),
]
MEANS = "P_bar T_bar rho_bar"
PLACE = "phi lon f theta p h_s"
HEIGHTS = (*AIR, *EDITION_12, *EDITION_13, from_density)
NOTE = "Give a site and the percentage of time, or the pressure, temperature and vapour at the surface."
oxygen_attenuation = s.method(
    "oxygen_attenuation", "Attenuation of a slant path by oxygen", PLACE, *HEIGHTS, oxygen,
    optional=f"P_s p_s t_s rho_s {MEANS} month", limits=PATH + CLIMATE, note=NOTE,
)
vapour_attenuation = s.method(
    "vapour_attenuation", "Attenuation of a slant path by water vapour", PLACE, *HEIGHTS, vapour,
    optional=f"P_s p_s t_s rho_s V {MEANS} month", limits=PATH + CLIMATE, note=NOTE,
)
gas_attenuation = s.method(
    "gas_attenuation", "Attenuation of a slant path by the gases", PLACE, *HEIGHTS, oxygen, vapour, both,
    optional=f"P_s p_s t_s rho_s V {MEANS} month", limits=PATH + CLIMATE, note=NOTE,
)
weibull_vapour_attenuation = s.method(
    "weibull_vapour_attenuation", "Attenuation by water vapour, by the Weibull fit", PLACE,
    *WEIBULL, *AIR, *EDITION_13, vapour, optional=f"k_V lambda_V {MEANS}", limits=PATH, editions=(13,),
)
