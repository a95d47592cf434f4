"""ITU-R P.838-3: specific attenuation of rain."""

from ..vocabulary import naming
from ..vocabulary.radio import RADIO
from .base import P838

s = P838.section("specific", "Specific attenuation of rain", "", RADIO)
s.symbol("R", "mm/h", "rain rate", ">= 0", (1, 150), name=naming.RAIN_RATE)
s.symbol("x", "1", "common logarithm of the frequency in GHz", "", (0, 3))
s.symbol("k_H", "1", "coefficient for horizontal polarisation", "> 0", (1e-4, 1))
s.symbol("k_V", "1", "coefficient for vertical polarisation", "> 0", (1e-4, 1))
for k in "HV":
    s.symbol(f"lg_{k}", "1", f"common logarithm of k_{k}", "", (-4, 0), tex=rf"\log_{{10}} k_{k}")
s.symbol("alpha_H", "1", "exponent for horizontal polarisation", "> 0", (0.7, 1.6))
s.symbol("alpha_V", "1", "exponent for vertical polarisation", "> 0", (0.7, 1.6))
s.symbol("k", "1", "coefficient of the power law, for dB/km from mm/h", "> 0", (1e-4, 1))
s.symbol("alpha", "1", "exponent of the power law", "> 0", (0.7, 1.6))
s.symbol("gamma_R", "dB/km", "specific attenuation", ">= 0", (0.05, 20), name="specific_attenuation")

band = [s.limit("1[GHz] <= f <= 1000[GHz]")]
log_frequency = s.equation("x", "Logarithm of the frequency", "x = log10(f/1[GHz])", limits=band)
log_kh = s.equation("2H", "Coefficient, horizontal", """lg_H =
    -5.33980*exp(-((x + 0.10008)/1.13098)**2) - 0.35351*exp(-((x - 1.26970)/0.45400)**2)
    - 0.23789*exp(-((x - 0.86036)/0.15354)**2) - 0.94158*exp(-((x - 0.64552)/0.16817)**2)
    - 0.18961*x + 0.71147""")
log_kv = s.equation("2V", "Coefficient, vertical", """lg_V =
    -3.80595*exp(-((x - 0.56934)/0.81061)**2) - 3.44965*exp(-((x + 0.22911)/0.51059)**2)
    - 0.39902*exp(-((x - 0.73042)/0.11899)**2) + 0.50167*exp(-((x - 1.07319)/0.27195)**2)
    - 0.16398*x + 0.63297""")
powers = [s.equation(f"k_{k}", f"Coefficient k_{k}", f"k_{k} = 10**lg_{k}") for k in "HV"]
alpha_h = s.equation("3H", "Exponent, horizontal", """alpha_H =
    -0.14318*exp(-((x - 1.82442)/0.55187)**2) + 0.29591*exp(-((x - 0.77564)/0.19822)**2)
    + 0.32177*exp(-((x - 0.63773)/0.13164)**2) - 5.37610*exp(-((x + 0.96230)/1.47828)**2)
    + 16.1721*exp(-((x + 3.29980)/3.43990)**2) + 0.67849*x - 1.95537""")
alpha_v = s.equation("3V", "Exponent, vertical", """alpha_V =
    -0.07771*exp(-((x - 2.33840)/0.76284)**2) + 0.56727*exp(-((x - 0.95545)/0.54039)**2)
    - 0.20238*exp(-((x - 1.14520)/0.26809)**2) - 48.2991*exp(-((x - 0.791669)/0.116226)**2)
    + 48.5833*exp(-((x - 0.791459)/0.116479)**2) - 0.053739*x + 0.83433""")
eq4 = s.equation("4", "Coefficient for the path", "k = (k_H + k_V + (k_H - k_V)*cosd(theta)**2*cosd(2*tau))/2")
eq5 = s.equation("5", "Exponent for the path", """alpha =
    (k_H*alpha_H + k_V*alpha_V + (k_H*alpha_H - k_V*alpha_V)*cosd(theta)**2*cosd(2*tau))/(2*k)""")
eq1 = s.equation("1", "Specific attenuation", "gamma_R = k*R**alpha", fit=True)

coefficient_k = s.method(
    "coefficient_k", "Coefficient k of the power law", "f theta tau", log_frequency, log_kh, log_kv, *powers, eq4,
    limits=band,
)
exponent_alpha = s.method(
    "exponent_alpha", "Exponent α of the power law", "f theta tau", coefficient_k, alpha_h, alpha_v, eq5, limits=band
)
specific_attenuation = s.method(
    "specific_attenuation", "Specific attenuation of rain", "f R theta tau", exponent_alpha, eq1, limits=band,
    rises_with="rain_rate",
)
