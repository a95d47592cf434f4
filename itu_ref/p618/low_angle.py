"""P.618 §2.4.2 and §2.4.3: deep and shallow fading below 5°.

Edition 8 shares the geoclimatic factor. Its other steps are in multipath.py, and join the methods here.
"""

from ..core.records import Limit, Provenance
from . import multipath, spreading
from .base import FROM_MAPS, HELD_SINCE_11, OURS, P618, REPAIRED, named, numbered
from .scintillation import BAND, OLD_BAND, WEATHER, scintillation_fade

s = P618.section("low_angle", "Fading at low elevations", "§2.4.2-2.4.3", multipath.s)
s.symbol("p_L", "%", "time with a refractivity gradient below -100 N-units/km in the lowest 100 m", "(0, 100]", (1, 40),
         name="gradient_percent")
s.symbol("C_0", "dB", "terrain coefficient", "", (70, 82))
s.symbol("C_Lat", "dB", "latitude coefficient", "", (0, 7))
s.symbol("theta_1", "mrad", "apparent elevation at which the fade is 25 dB", "> -1", (10, 70))
s.symbol("theta_2", "mrad", "apparent elevation for a free-space elevation of 5°", "> 0", (89, 91))
s.symbol("dA_1", "dB/mrad", "slope of the deep fade at 25 dB", "", (-1.5, -0.3), tex="A'_1")
s.symbol("A_2", "dB", "scintillation fade at 5°", "> 0", (1, 10))
s.symbol("dA_2", "dB/mrad", "slope of the scintillation fade at 5°", "", (-0.15, -0.02), tex="A'_2")
s.symbol("dlng", "1", "logarithmic derivative of the averaging factor", "", (-6, -1), tex=r"\frac{g'(x)}{g(x)}")
s.symbol("dx", "1/rad", "derivative of x with the elevation", "", (0.005, 0.5),
         tex=r"\frac{\mathrm{d}x}{\mathrm{d}\theta}")
s.symbol("zeta", "rad", "angle in the averaging factor", "", (0.6, 2.87))
s.symbol("delta", "mrad", "width of the transition", "> 0", (20, 80))
s.symbol("alpha", "1/mrad", "linear coefficient of the transition", "", (-0.06, -0.01))
s.symbol("beta", "1/mrad^2", "quadratic coefficient of the transition", "", (-3e-4, 3e-4))
s.symbol("gamma", "1/mrad^3", "cubic coefficient of the transition", "", (1e-7, 1e-5))
s.constant("A_1", "25", "dB", "depth at which deep fading begins")

eq42 = s.equation(numbered("28", "42", "47", "50"), "Geoclimatic factor",
    "K_w = p_L**1.5*10**((C_0 + C_Lat)/10)", fit=True)
eq43 = s.equation(numbered("29", "43", "48", "51"), "Latitude coefficient up to 53°", "C_Lat = 0[dB]")
eq44 = s.equation(numbered("30", "44", "49", "52"), "Latitude coefficient from 53° to 60°",
    "C_Lat = -53[dB] + 1[dB/deg]*abs(phi)",
    limits=[s.limit("53[deg] <= abs(phi) <= 60[deg]")])
eq45 = s.equation(numbered("31", "45", "50", "53"), "Latitude coefficient above 60°", "C_Lat = 7[dB]")
latitude = s.equation("C_Lat", "Latitude coefficient",
    "C_Lat = cases((low, abs(phi) <= 53[deg]), (middle, abs(phi) <= 60[deg]), high)",
    parts={"low": eq43, "middle": eq44, "high": eq45})
table3 = s.equation("table3", "Table 3, the terrain coefficient",
    "C_0 = cases((76[dB] + 6[dB]*r, r > 0), (70[dB], h_s > 0.7[km]), 76[dB])",
    source=Provenance("inferred", "the rows overlap; we let water come before height"))
eq46 = s.equation(numbered(None, "46", "51", "54"), "Deep fade in the year",
    "A_deep = 10*log10(K_w) - nu + 9*log10(f) - 59.5*log10(1 + theta_a) - 10*log10(p)", fit=True)
eq47 = s.equation(numbered("nu", "47", "52", "55"), "From the worst month to the year",
    """nu = -1.8[dB] - 5.6[dB]*log10(
    cases((1.1 + abs(cosd(2*phi))**0.7, abs(phi) <= 45[deg]), 1.1 - abs(cosd(2*phi))**0.7))""")
eq48 = s.equation(numbered(None, "48", "53", "56"), "Deep fade in the worst month",
    "A_deep = 10*log10(K_w) + 9*log10(f) - 55*log10(1 + theta_a) - 10*log10(p)", fit=True)
deep = s.equation(named("A_deep", HELD_SINCE_11), "Deep fade", "A_deep = cases((year, period == 'year'), month)",
    parts={"year": eq46, "month": eq48}, revises=multipath.eq34)

eq49 = s.equation(numbered(None, "49", "54", "57"), "Elevation of the 25 dB fade", """theta_1 = cases(
    ((K_w*f**0.9/(p*10**(A_1/10)))**(1/5.5) - 1, period == 'worst_month'),
    (K_w*10**(-nu/10)*f**0.9/(p*10**(A_1/10)))**(1/5.95) - 1)""", fit=True, source=REPAIRED)
eq50 = s.equation(numbered(None, "50", "55", "58"), "Slope of the deep fade at 25 dB", """dA_1 = cases(
    (-55[dB]/(1[mrad] + theta_1)*log10(exp(1)), period == 'worst_month'),
    -59.5[dB]/(1[mrad] + theta_1)*log10(exp(1)))""")
join = s.equation(named("theta_join", HELD_SINCE_11), "Elevation at which §2.4.1 takes over", "theta = 5[deg]")
eq51 = s.equation(numbered(None, "51", "56", "59"), "Scintillation fade at 5°", "A_2 = A_s")
eq52 = s.equation(numbered(None, "52", "57", "60"), "Slope of the scintillation fade at 5°",
    "dA_2 = A_2*(dlng*dx - 1.2[1/rad]/tand(theta))*(1/1000[mrad/rad])")
eq53a = s.equation(numbered(None, "53a", "58a", "61"), "Logarithmic derivative of the averaging factor", """dlng =
    (1770*(x**2 + 1) + 2123*x**(1/6)*(x**2 + 1)**(11/12)*(cos(zeta) - x*sin(zeta)))
    /(12*x**(1/6)*(x**2 + 1)*(354*x**(5/6) - 193*(x**2 + 1)**(11/12)*sin(zeta)))""", source=REPAIRED)
eq53b = s.equation(numbered(None, "53b", "58b", "62"), "Derivative of x",
    "dx = 1.22[1/(m*GHz*rad)]*D_eff**2*f/(2*h_L)*(sind(theta)/sqrt(sind(theta)**2 + 2.35e-4) + 1)*cosd(theta)")
eq53c = s.equation(numbered(None, "53c", "58c", "63"), "Angle in the averaging factor", "zeta = 11/6*atan(1/x)")
upper = s.equation(named("theta_2", HELD_SINCE_11), "Step 5, the apparent elevation at 5°",
    "theta_2 = scale(mrad/deg)*theta_app(h_s, theta)",
    source=Provenance("inferred", "the text cites P.834 (12); ITU's workbook uses (13) and (14), and so do we"))
width = s.equation(named("delta", HELD_SINCE_11), "Step 6, the width δ", "delta = theta_2 - theta_1")
alpha = s.equation(named("alpha_p", HELD_SINCE_11), "Step 6, the coefficient α", "alpha = dA_1/A_1")
beta = s.equation(named("beta_p", HELD_SINCE_11), "Step 6, the coefficient β",
    "beta = (ln(A_2/A_1) - alpha*delta)/delta**2")
gamma = s.equation(named("gamma_p", HELD_SINCE_11), "Step 6, the coefficient γ",
    "gamma = (dA_2 - A_2*(alpha + 2*beta*delta))/(A_2*delta**2)")
eq54 = s.equation(numbered(None, "54", "59", "64"), "Shallow fade", """A_shallow = A_1*exp(
    alpha*(theta_a - theta_1) + beta*(theta_a - theta_1)**2 + gamma*(theta_a - theta_1)**2*(theta_a - theta_2))""",
    revises=multipath.solved)
joined = s.equation(named("A_low_angle", HELD_SINCE_11), "The three parts, joined",
    "A = cases((A_s(theta_0), theta_0 >= 5[deg]), (A_deep, theta_a <= theta_1), A_shallow)", source=OURS,
    revises=multipath.joined)

_SITE = "phi h_s p_L r period"
_CLIMATE = (*FROM_MAPS, spreading.apparent, latitude, table3, eq42, eq47)
_SHALLOW = (eq49, eq50, join, scintillation_fade, eq51, eq53c, eq53a, eq53b, eq52, upper, width, alpha, beta, gamma,
            eq54)
_SHALLOW_8 = (*multipath.DEEP, *multipath.SHAPE, multipath.solved)

_BAND = "1[GHz] <= f <= 45[GHz]"
_BELOW_5 = s.limit("theta_0 <= 5[deg]")
# The upper end shuts out the poles that P.834 (14) has below the horizon.
_LOWEST = s.limit("0.5[deg] <= theta_a*scale(deg/mrad) <= theta_0 + 2[deg]",
                  "the apparent elevation must be 0.5° or more")
_TIME = s.limit("p <= 50[percent]", editions=HELD_SINCE_11)
_TIME_8 = s.limit("p <= 63[percent]", "the text leaves enhancements to P.530", editions=(8,))
_SHAPE_8 = s.limit("q_t > -1.5", "fading is too strong for the shape of (44)", editions=(8,))
# Since edition 11 the transition ends on the fade of §2.4.1 at 5°, and so has that method's range too.
_ON_SCINTILLATION = [
    s.limit("p >= 0.01[percent]", clause="§2.4.1", editions=HELD_SINCE_11),
    s.limit(OLD_BAND, clause="§2.4.1", editions=(11, 13)),
    s.limit(BAND, clause="§2.4.1", editions=(14,)),
]


def _unless_deep(limit: Limit) -> Limit:
    return s.limit(f"(theta_0 < 5[deg] and theta_a <= theta_1) or {limit.text}",
                   f"but for a deep fade, §2.4.1 must hold: {limit.wording}", clause="§2.4.1", editions=limit.editions)


deep_fade = s.method(
    "deep_fade", "Deep fade below 5°", f"f theta_0 p {_SITE}", *_CLIMATE, *multipath.DEEP, deep, optional="lon",
    limits=[s.limit(_BAND), _LOWEST, _BELOW_5, s.limit("A_deep >= A_1")],
    rises_with="gradient_percent frequency water_fraction", falls_with="elevation p",
)
shallow_fade = s.method(
    "shallow_fade", "Shallow fade below 5°", f"f theta_0 p D eta N_wet {_SITE}", *_CLIMATE, *_SHALLOW_8, *_SHALLOW,
    optional=f"{WEATHER} lon",
    limits=[
        s.limit(_BAND), _TIME, s.limit("theta_1 <= theta_a and theta_0 <= 5[deg]", editions=HELD_SINCE_11),
        *_ON_SCINTILLATION,
        _TIME_8, _SHAPE_8, s.limit(_LOWEST.text, _LOWEST.note, editions=(8,)), s.limit(_BELOW_5.text, editions=(8,)),
    ],
    note="Edition 8 has another method, which needs no antenna or refractivity and runs on into the deep tail.",
    rises_with="gradient_percent wet_refractivity", falls_with="elevation p diameter",
)
low_angle_fade = s.method(
    "low_angle_fade", "Fade by scintillation and multipath, at any elevation", f"f theta_0 p D eta N_wet {_SITE}",
    *_CLIMATE, *_SHALLOW_8, multipath.joined, deep, *_SHALLOW, joined, optional=f"{WEATHER} lon",
    limits=[
        s.limit(f"theta_0 >= 5[deg] or {_BAND}"), _LOWEST, _TIME,
        s.limit("theta_0 >= 5[deg] or theta_1 < theta_2", "deep fading reaches 5°, so the curve jumps there",
                editions=HELD_SINCE_11),
        *map(_unless_deep, _ON_SCINTILLATION),
        _TIME_8,
        s.limit(f"theta_0 >= 5[deg] or (theta_0 >= 4[deg] and r == 0) or {_SHAPE_8.text}", _SHAPE_8.note,
                editions=(8,)),
        s.limit(f"theta_0 < 4[deg] or ({OLD_BAND} and 0.01[percent] <= p <= 50[percent])",
                "from 4° up, §2.4.1 must hold: 4 to 20 GHz, and 0.01 to 50 %", clause="§2.4.1", editions=(8,)),
    ],
    note="It picks §2.4.1, §2.4.2 or §2.4.3. Among its steps since edition 11, theta and A_s are those of the join at "
    "5°. Edition 8 changes method at 4°, and takes the larger result from 4° to 5° on a path over water.",
    rises_with="gradient_percent wet_refractivity", falls_with="elevation p diameter",
)
low_angle_exceedance_probability = s.method(
    "low_angle_exceedance_probability", "Percentage of time for which a fade below 5° exceeds a depth",
    f"f theta_0 A_ref {_SITE}", *_CLIMATE, *multipath.SHAPE, multipath.exceedance, optional="lon", editions=(8,),
    limits=[
        s.limit(_BAND), _LOWEST, _BELOW_5, _SHAPE_8,
        s.limit("A_ref >= A_63", "the text leaves enhancements to P.530"),
    ],
    note="Only edition 8 gives the percentage from the depth. Its inverse is p618.shallow_fade with edition=8.",
    rises_with="gradient_percent", falls_with="attenuation",
)

for month in ("february", "may", "august", "november"):
    s.symbol(f"p_{month[:3]}", "%", f"time with that gradient in {month.capitalize()}, from P.453", "[0, 100]", (1, 40),
             name=f"gradient_{month}")
worst_gradient_percent = s.method(
    "worst_gradient_percent", "The gradient statistic p_L, from those of four months", "phi p_feb p_may p_aug p_nov",
    s.equation("p_L", "The month with the most, or beyond 60° the more of May and August",
        "p_L = cases((max(p_may, p_aug), abs(phi) > 60[deg]), max(max(p_feb, p_nov), max(p_may, p_aug)))", source=OURS),
    rises_with="gradient_february gradient_may gradient_august gradient_november",
)
