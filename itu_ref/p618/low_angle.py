"""P.618 §2.4.2 and §2.4.3: deep and shallow fading below 5°."""

from ..core.records import Provenance
from ..vocabulary import naming
from . import scintillation, spreading
from .base import FROM_MAPS, OURS, P618, REPAIRED, numbered
from .scintillation import BANDS, WEATHER, scintillation_fade

s = P618.section("low_angle", "Fading at low elevations", "§2.4.2-2.4.3", scintillation.s, spreading.s)
s.symbol("theta_0", "deg", "free-space elevation", "[-90, 90]", (0.2, 8), name=naming.ELEVATION)
s.symbol("p_L", "%", "time with a refractivity gradient below -100 N-units/km in the lowest 100 m", "(0, 100]", (1, 40),
         name="gradient_percent")
s.symbol("r", "1", "fraction of the path over water or coast", "[0, 1]", (0, 1), name="water_fraction", default="0")
s.symbol("C_0", "dB", "terrain coefficient", "", (70, 82))
s.symbol("C_Lat", "dB", "latitude coefficient", "", (0, 7))
s.symbol("K_w", "1", "geoclimatic factor", "> 0", (1e8, 3e10))
s.symbol("nu", "dB", "difference between the worst month and the year", "", (-3.6, 3.8))
s.symbol("A_deep", "dB", "depth of a deep fade", "", (25, 60), tex="A(p)")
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
s.symbol("A_shallow", "dB", "depth of a shallow fade", ">= 0", (2, 25), tex="A(p)")
s.symbol("A", "dB", "fade exceeded for p % of the time", ">= 0", tex="A(p)")
s.constant("A_1", "25", "dB", "depth at which deep fading begins")

eq42 = s.equation(numbered("42", "50"), "Geoclimatic factor", "K_w = p_L**1.5*10**((C_0 + C_Lat)/10)", fit=True)
eq43 = s.equation(numbered("43", "51"), "Latitude coefficient up to 53°", "C_Lat = 0[dB]")
eq44 = s.equation(numbered("44", "52"), "Latitude coefficient from 53° to 60°", "C_Lat = -53[dB] + 1[dB/deg]*abs(phi)",
    limits=[s.limit("53[deg] <= abs(phi) <= 60[deg]")])
eq45 = s.equation(numbered("45", "53"), "Latitude coefficient above 60°", "C_Lat = 7[dB]")
latitude = s.equation("C_Lat", "Latitude coefficient",
    "C_Lat = cases((low, abs(phi) <= 53[deg]), (middle, abs(phi) <= 60[deg]), high)",
    parts={"low": eq43, "middle": eq44, "high": eq45})
table3 = s.equation("table3", "Table 3, the terrain coefficient",
    "C_0 = cases((76[dB] + 6[dB]*r, r > 0), (70[dB], h_s > 0.7[km]), 76[dB])",
    source=Provenance("inferred", "the rows overlap; we let water come before height"))
eq46 = s.equation(numbered("46", "54"), "Deep fade in the year",
    "A_deep = 10*log10(K_w) - nu + 9*log10(f) - 59.5*log10(1 + theta_a) - 10*log10(p)", fit=True)
eq47 = s.equation(numbered("47", "55"), "From the worst month to the year", """nu = -1.8[dB] - 5.6[dB]*log10(
    cases((1.1 + abs(cosd(2*phi))**0.7, abs(phi) <= 45[deg]), 1.1 - abs(cosd(2*phi))**0.7))""")
eq48 = s.equation(numbered("48", "56"), "Deep fade in the worst month",
    "A_deep = 10*log10(K_w) + 9*log10(f) - 55*log10(1 + theta_a) - 10*log10(p)", fit=True)
deep = s.equation("A_deep", "Deep fade", "A_deep = cases((year, period == 'year'), month)",
    parts={"year": eq46, "month": eq48})

eq49 = s.equation(numbered("49", "57"), "Elevation of the 25 dB fade", """theta_1 = cases(
    ((K_w*f**0.9/(p*10**(A_1/10)))**(1/5.5) - 1, period == 'worst_month'),
    (K_w*10**(-nu/10)*f**0.9/(p*10**(A_1/10)))**(1/5.95) - 1)""", fit=True, source=REPAIRED)
eq50 = s.equation(numbered("50", "58"), "Slope of the deep fade at 25 dB", """dA_1 = cases(
    (-55[dB]/(1[mrad] + theta_1)*log10(exp(1)), period == 'worst_month'),
    -59.5[dB]/(1[mrad] + theta_1)*log10(exp(1)))""")
join = s.equation("theta_join", "Elevation at which §2.4.1 takes over", "theta = 5[deg]")
eq51 = s.equation(numbered("51", "59"), "Scintillation fade at 5°", "A_2 = A_s")
eq52 = s.equation(numbered("52", "60"), "Slope of the scintillation fade at 5°",
    "dA_2 = A_2*(dlng*dx - 1.2[1/rad]/tand(theta))*(1/1000[mrad/rad])")
eq53a = s.equation(numbered("53a", "61"), "Logarithmic derivative of the averaging factor", """dlng =
    (1770*(x**2 + 1) + 2123*x**(1/6)*(x**2 + 1)**(11/12)*(cos(zeta) - x*sin(zeta)))
    /(12*x**(1/6)*(x**2 + 1)*(354*x**(5/6) - 193*(x**2 + 1)**(11/12)*sin(zeta)))""", source=REPAIRED)
eq53b = s.equation(numbered("53b", "62"), "Derivative of x",
    "dx = 1.22[1/(m*GHz*rad)]*D_eff**2*f/(2*h_L)*(sind(theta)/sqrt(sind(theta)**2 + 2.35e-4) + 1)*cosd(theta)")
eq53c = s.equation(numbered("53c", "63"), "Angle in the averaging factor", "zeta = 11/6*atan(1/x)")
upper = s.equation("theta_2", "Step 5, the apparent elevation at 5°", "theta_2 = scale(mrad/deg)*theta_app(h_s, theta)",
    source=Provenance("inferred", "the text cites P.834 (12); ITU's workbook uses (13) and (14), and so do we"))
width = s.equation("delta", "Step 6, the width δ", "delta = theta_2 - theta_1")
alpha = s.equation("alpha_p", "Step 6, the coefficient α", "alpha = dA_1/A_1")
beta = s.equation("beta_p", "Step 6, the coefficient β", "beta = (ln(A_2/A_1) - alpha*delta)/delta**2")
gamma = s.equation("gamma_p", "Step 6, the coefficient γ", "gamma = (dA_2 - A_2*(alpha + 2*beta*delta))/(A_2*delta**2)")
eq54 = s.equation(numbered("54", "64"), "Shallow fade", """A_shallow = A_1*exp(
    alpha*(theta_a - theta_1) + beta*(theta_a - theta_1)**2 + gamma*(theta_a - theta_1)**2*(theta_a - theta_2))""")
joined = s.equation("A_low_angle", "The three parts, joined",
    "A = cases((A_s(theta_0), theta_0 >= 5[deg]), (A_deep, theta_a <= theta_1), A_shallow)", source=OURS)

_SITE = "phi h_s p_L r period"
_CLIMATE = (*FROM_MAPS, spreading.apparent, latitude, table3, eq42, eq47)
_SHALLOW = (eq49, eq50, join, scintillation_fade, eq51, eq53c, eq53a, eq53b, eq52, upper, width, alpha, beta, gamma,
            eq54)
_BAND = "1[GHz] <= f <= 45[GHz]"
# The upper end shuts out the poles that P.834 (14) has below the horizon.
_LOWEST = s.limit("0.5[deg] <= theta_a*scale(deg/mrad) <= theta_0 + 2[deg]",
                  "the apparent elevation must be 0.5° or more")
_TIME = s.limit("p <= 50[percent]")
# The transition ends on the fade of §2.4.1 at 5°, and so has that method's range too.
_ON_SCINTILLATION = [("p >= 0.01[percent]", None), *((band, (edition,)) for edition, band in BANDS.items())]

deep_fade = s.method(
    "deep_fade", "Deep fade below 5°", f"f theta_0 p {_SITE}", *_CLIMATE, deep, optional="lon",
    limits=[s.limit(_BAND), _LOWEST, s.limit("theta_0 <= 5[deg]"), s.limit("A_deep >= A_1")],
    rises_with="gradient_percent frequency water_fraction", falls_with="elevation p",
)
shallow_fade = s.method(
    "shallow_fade", "Shallow fade below 5°", f"f theta_0 p D eta N_wet {_SITE}", *_CLIMATE, *_SHALLOW,
    optional=f"{WEATHER} lon", limits=[
        s.limit(_BAND), _TIME, s.limit("theta_1 <= theta_a and theta_0 <= 5[deg]"),
        *(s.limit(text, clause="§2.4.1", editions=editions) for text, editions in _ON_SCINTILLATION),
    ],
    rises_with="gradient_percent wet_refractivity", falls_with="elevation p diameter",
)
low_angle_fade = s.method(
    "low_angle_fade", "Fade by scintillation and multipath, at any elevation", f"f theta_0 p D eta N_wet {_SITE}",
    *_CLIMATE, deep, *_SHALLOW, joined, optional=f"{WEATHER} lon",
    limits=[
        s.limit(f"theta_0 >= 5[deg] or {_BAND}"), _LOWEST, _TIME,
        s.limit("theta_0 >= 5[deg] or theta_1 < theta_2", "deep fading reaches 5°, so the curve jumps there"),
        *(s.limit(f"(theta_0 < 5[deg] and theta_a <= theta_1) or {text}", f"but for a deep fade, §2.4.1 must hold: "
                  f"{s.limit(text).wording}", clause="§2.4.1", editions=editions) for text,
                  editions in _ON_SCINTILLATION),
    ],
    note="It picks §2.4.1, §2.4.2 or §2.4.3. Among its steps, theta and A_s are those of the join at 5°.",
    rises_with="gradient_percent wet_refractivity", falls_with="elevation p diameter",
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
