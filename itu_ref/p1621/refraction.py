"""P.1621 §4: the refractive index of air, and the elevation observed."""

from ..vocabulary import naming
from .base import OPTICS, P1621, UNCHANGED

s = P1621.section("refraction", "Optical refraction", "§4", OPTICS)
s.symbol("lam", "um", "wavelength in vacuum", "> 0.16", (0.8, 2), name=naming.WAVELENGTH)  # (2) has a pole at 0.156 µm
s.symbol("T", "degC", "air temperature", "> -273.15", (-20, 40), name=naming.TEMPERATURE, default="15")
s.symbol("P", "hPa", "air pressure", "> 0", (500, 1050), name=naming.PRESSURE, default="1013.25")
s.symbol("theta_t", "deg", "free-space elevation", "[0, 90]", (0, 90), name=naming.ELEVATION)
s.symbol("n_eff", "1", "effective refractive index at 15 °C and 1013.25 hPa", "> 1", (1.00027, 1.00028))
s.symbol("n_TP", "1", "effective refractive index", ">= 1", (1.0001, 1.0004), name="refractive_index",
         tex=r"n_{\mathrm{eff}}(T,P)")
s.symbol("theta_obs", "deg", "observed elevation")

band = s.limit("0.8[um] <= lam <= 2[um]", "the formula is for 150 to 375 THz", clause="§4.1")

eq2 = s.equation("2", "Refractive index of standard air", """n_eff =
    1 + 1e-8*(6432.8 + 2949810[1/um**2]/(146[1/um**2] - lam**-2) + 25540[1/um**2]/(41[1/um**2] - lam**-2))""",
    limits=[band], source={2: UNCHANGED})

weather = [
    s.requirement("1/(n_TP - 1) > 0", 'equation (3) has a pole at -27.3 degC; reading="derived" has none'),
    s.caution("abs((n_TP - 1)/(n_derived(T) - 1) - 1) <= 0.01",
              'away from 15 degC, equation (3) departs from the density of air by over 1 %; use reading="derived"'),
]
eq3 = s.equation("3", "Refractive index at another temperature and pressure", """n_TP =
    1 + (n_eff - 1)*(1.162*P*(1 + P*(0.7868 - 0.0113*T)*1e-6)/(760.4696*(1 + 0.0366*T)))""",
    fit=True, limits=weather, source={2: UNCHANGED})
s.function("n_derived(T)", eq3, reading="derived")

eq4 = s.equation("4", "Observed elevation", "theta_obs = acosd(cosd(theta_t)/n_TP)")

effective_refractive_index = s.method(
    "effective_refractive_index", "Effective refractive index of air", "lam T P", eq2, eq3, limits=[band, *weather],
    rises_with="pressure", falls_with="wavelength temperature",
)
observed_elevation = s.method(
    "observed_elevation", "Observed elevation", "lam theta_t T P", eq2, eq3, eq4, limits=[band, *weather],
    rises_with="elevation pressure", falls_with="wavelength temperature",
)
