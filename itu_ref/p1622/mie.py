"""P.1622 §3.1: attenuation by Mie scattering, from a fit."""

from ..core.records import Provenance
from ..p1621.base import OPTICS
from ..vocabulary import naming
from .base import P1622

s = P1622.section("mie", "Mie scattering", "Annex 1 §3.1", OPTICS)
s.symbol("h_E", "km", "height of the station above sea level", "[-1, 30]", (0, 5), name=naming.STATION_HEIGHT)
s.symbol("a", "1", "cubic coefficient in the height", "", (-0.003, -0.002))
s.symbol("b", "1", "quadratic coefficient in the height", "", (0.02, 0.03))
s.symbol("c", "1", "linear coefficient in the height", "", (-0.12, -0.09))
s.symbol("d", "1", "constant coefficient", "", (0.06, 0.2))
s.symbol("tau", "1", "optical depth from the station to the zenith", "", (0.001, 0.2), name="optical_depth",
         tex=r"\tau'")
s.symbol("A_S", "dB", "attenuation by scattering", ">= 0")
s.symbol("variant", "1", "coefficients: those of the text, or the cubic ones of much public code",
         choices=("text", "cubic"), default="text", tex=r"\text{variant}")

band = [s.limit("0.8[um] <= lam <= 2[um]", "the fit is for 150 to 375 THz")]
eq1a = s.equation("1a", "Coefficient a", "a = -0.000545*lam**2 + 0.002*lam - 0.0038", fit=True, limits=band)
eq1b = s.equation("1b", "Coefficient b", "b = 0.00628*lam**2 - 0.0232*lam + 0.0439", fit=True, limits=band)
eq1c = s.equation("1c", "Coefficient c", "c = -0.028*lam**2 + 0.101*lam - 0.18", fit=True, limits=band)
eq1d = s.equation("1d", "Coefficient d", "d = -0.228*lam**3 + 0.922*lam**2 - 1.26*lam + 0.719", fit=True, limits=band)

PUBLIC_CODE = Provenance("secondary", "public code, probably after P.1622-1, which we have not seen")
CUBICS = {
    eq1a: "0.000487*lam**3 - 0.002237*lam**2 + 0.003864*lam - 0.004442",
    eq1b: "-0.00573*lam**3 + 0.02639*lam**2 - 0.04552*lam + 0.05164",
    eq1c: "0.02565*lam**3 - 0.1191*lam**2 + 0.20385*lam - 0.216",
    eq1d: "-0.0638*lam**3 + 0.3034*lam**2 - 0.5083*lam + 0.425",
}
coefficients = []
for printed, formula in CUBICS.items():
    name = printed.output.name
    cubic = s.equation(f"{printed.number}_cubic", f"{printed.title}, cubic variant", f"{name} = {formula}",
        fit=True, limits=band, source=PUBLIC_CODE)
    coefficients.append(s.equation(name, f"{printed.title}, by variant",
        f"{name} = cases((text, variant == 'text'), cubic)", parts={"text": printed, "cubic": cubic},
        source=PUBLIC_CODE))

eq2 = s.equation("2", "Optical depth", "tau = a*h_E**3 + b*h_E**2 + c*h_E + d", fit=True,
    limits=[s.limit("0[km] <= h_E <= 5[km]")])
eq3 = s.equation("3", "Attenuation by scattering", "A_S = 4.3429[dB]*tau/sind(theta)")

positive = s.limit("A_S >= 0[dB]", "the fit gives a negative loss here; use Annex 2, p1622.scattering_attenuation")
mie_attenuation = s.method(
    "mie_attenuation", "Attenuation by Mie scattering, from a fit", "lam h_E theta", *coefficients, eq2, eq3,
    optional="variant",
    limits=[*band, *eq2.limits, s.limit("theta >= 45[deg]", "the accuracy is stated only there"), positive],
    falls_with="wavelength station_height elevation",
)
