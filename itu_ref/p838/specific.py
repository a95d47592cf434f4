"""ITU-R P.838: specific attenuation of rain.

Every edition has the same power law, and mixes the two polarisations in the same way. They differ in the
coefficients: edition 1 interpolates in a table, and editions 2 and 3 each fit a sum of Gaussians.
"""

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

band = [s.limit("1[GHz] <= f <= 1000[GHz]", editions=(3,)), s.limit("1[GHz] <= f <= 400[GHz]", editions=(1, 2))]


def in_every(number: str) -> dict[int, str]:
    """A formula's number in edition 3. We have not seen the numbers of the others, so there it is `as_` that."""
    return {1: f"as_{number}", 2: f"as_{number}", 3: number}


# Edition 1
table1 = s.table("table1", "Coefficients of the power law",
    "frequency [GHz], k_H [1], k_V [1], alpha_H [1], alpha_V [1]", """
    1    0.0000387  0.0000352  0.912  0.88
    2    0.000154   0.000138   0.963  0.923
    4    0.00065    0.000591   1.121  1.075
    6    0.00175    0.00155    1.308  1.265
    7    0.00301    0.00265    1.332  1.312
    8    0.00454    0.00395    1.327  1.31
    10   0.0101     0.00887    1.276  1.264
    12   0.0188     0.0168     1.217  1.2
    15   0.0367     0.0335     1.154  1.128
    20   0.0751     0.0691     1.099  1.065
    25   0.124      0.113      1.061  1.03
    30   0.187      0.167      1.021  1
    35   0.263      0.233      0.979  0.963
    40   0.35       0.31       0.939  0.929
    45   0.442      0.393      0.903  0.897
    50   0.536      0.479      0.873  0.868
    60   0.707      0.642      0.826  0.824
    70   0.851      0.784      0.793  0.793
    80   0.975      0.906      0.769  0.769
    90   1.06       0.999      0.753  0.754
    100  1.12       1.06       0.743  0.744
    120  1.18       1.13       0.731  0.732
    150  1.31       1.27       0.71   0.711
    200  1.45       1.42       0.689  0.69
    300  1.36       1.35       0.688  0.689
    400  1.32       1.31       0.683  0.684
    """, editions=(1,))
s.column("f_t", table1, "frequency")
for column in ("k_H", "k_V", "alpha_H", "alpha_V"):
    s.column(f"{column}t", table1, column)

kh_1 = s.equation({1: "k_H"}, "Coefficient k_H, from the table", "k_H = interp_loglog(f, f_t, k_Ht)", limits=band)
kv_1 = s.equation({1: "k_V"}, "Coefficient k_V, from the table", "k_V = interp_loglog(f, f_t, k_Vt)", limits=band)
alpha_h_1 = s.equation({1: "alpha_H"}, "Exponent, horizontal, from the table",
    "alpha_H = interp_logx(f, f_t, alpha_Ht)", limits=band)
alpha_v_1 = s.equation({1: "alpha_V"}, "Exponent, vertical, from the table",
    "alpha_V = interp_logx(f, f_t, alpha_Vt)", limits=band)

# Edition 2
log_frequency = s.equation({2: "x", 3: "x"}, "Logarithm of the frequency", "x = log10(f/1[GHz])", limits=band)
log_kh_2 = s.equation({2: "as_2H"}, "Coefficient, horizontal", """lg_H =
    0.3364*exp(-((x - 1.1274)/0.2916)**2) + 0.7520*exp(-((x - 1.6644)/0.5175)**2)
    - 0.9466*exp(-((x - 2.8496)/0.4315)**2) + 1.9925*x - 4.4123""")
log_kv_2 = s.equation({2: "as_2V"}, "Coefficient, vertical", """lg_V =
    0.3023*exp(-((x - 1.1402)/0.2826)**2) + 0.7790*exp(-((x - 1.6723)/0.5694)**2)
    - 1.0022*exp(-((x - 2.9400)/0.4823)**2) + 1.9710*x - 4.4535""")
alpha_h_2 = s.equation({2: "as_3H"}, "Exponent, horizontal", """alpha_H =
    0.5564*exp(-((x - 0.7741)/0.4011)**2) + 0.2237*exp(-((x - 1.4023)/0.3475)**2)
    - 0.1961*exp(-((x - 0.5769)/0.2372)**2) - 0.02219*exp(-((x - 2.2959)/0.2801)**2)
    - 0.08016*x + 0.8993""", revises=alpha_h_1)
alpha_v_2 = s.equation({2: "as_3V"}, "Exponent, vertical", """alpha_V =
    0.5463*exp(-((x - 0.8017)/0.3657)**2) + 0.2158*exp(-((x - 1.4080)/0.3636)**2)
    - 0.1693*exp(-((x - 0.6353)/0.2155)**2) - 0.01895*exp(-((x - 2.3105)/0.2938)**2)
    - 0.07059*x + 0.8756""", revises=alpha_v_1)

# Edition 3
log_kh = s.equation({3: "2H"}, "Coefficient, horizontal", """lg_H =
    -5.33980*exp(-((x + 0.10008)/1.13098)**2) - 0.35351*exp(-((x - 1.26970)/0.45400)**2)
    - 0.23789*exp(-((x - 0.86036)/0.15354)**2) - 0.94158*exp(-((x - 0.64552)/0.16817)**2)
    - 0.18961*x + 0.71147""", revises=log_kh_2)
log_kv = s.equation({3: "2V"}, "Coefficient, vertical", """lg_V =
    -3.80595*exp(-((x - 0.56934)/0.81061)**2) - 3.44965*exp(-((x + 0.22911)/0.51059)**2)
    - 0.39902*exp(-((x - 0.73042)/0.11899)**2) + 0.50167*exp(-((x - 1.07319)/0.27195)**2)
    - 0.16398*x + 0.63297""", revises=log_kv_2)
powers = [
    s.equation({2: "k_H", 3: "k_H"}, "Coefficient k_H", "k_H = 10**lg_H", revises=kh_1),
    s.equation({2: "k_V", 3: "k_V"}, "Coefficient k_V", "k_V = 10**lg_V", revises=kv_1),
]
alpha_h = s.equation({3: "3H"}, "Exponent, horizontal", """alpha_H =
    -0.14318*exp(-((x - 1.82442)/0.55187)**2) + 0.29591*exp(-((x - 0.77564)/0.19822)**2)
    + 0.32177*exp(-((x - 0.63773)/0.13164)**2) - 5.37610*exp(-((x + 0.96230)/1.47828)**2)
    + 16.1721*exp(-((x + 3.29980)/3.43990)**2) + 0.67849*x - 1.95537""", revises=alpha_h_1)
alpha_v = s.equation({3: "3V"}, "Exponent, vertical", """alpha_V =
    -0.07771*exp(-((x - 2.33840)/0.76284)**2) + 0.56727*exp(-((x - 0.95545)/0.54039)**2)
    - 0.20238*exp(-((x - 1.14520)/0.26809)**2) - 48.2991*exp(-((x - 0.791669)/0.116226)**2)
    + 48.5833*exp(-((x - 0.791459)/0.116479)**2) - 0.053739*x + 0.83433""", revises=alpha_v_1)

# Every edition
eq4 = s.equation(in_every("4"), "Coefficient for the path",
    "k = (k_H + k_V + (k_H - k_V)*cosd(theta)**2*cosd(2*tau))/2")
eq5 = s.equation(in_every("5"), "Exponent for the path", """alpha =
    (k_H*alpha_H + k_V*alpha_V + (k_H*alpha_H - k_V*alpha_V)*cosd(theta)**2*cosd(2*tau))/(2*k)""")
eq1 = s.equation(in_every("1"), "Specific attenuation", "gamma_R = k*R**alpha", fit=True)

# The steps to k and α that other Recommendations take: they name no edition, and so mean the one in force.
COEFFICIENTS = (log_frequency, log_kh, log_kv, *powers, eq4, alpha_h, alpha_v, eq5)

coefficient_k = s.method(
    "coefficient_k", "Coefficient k of the power law", "f theta tau",
    log_frequency, log_kh, log_kv, *powers, log_kh_2, log_kv_2, kh_1, kv_1, eq4, limits=band,
)
exponent_alpha = s.method(
    "exponent_alpha", "Exponent α of the power law", "f theta tau",
    coefficient_k, alpha_h, alpha_v, alpha_h_2, alpha_v_2, alpha_h_1, alpha_v_1, eq5, limits=band,
)
specific_attenuation = s.method(
    "specific_attenuation", "Specific attenuation of rain", "f R theta tau", exponent_alpha, eq1, limits=band,
    rises_with="rain_rate",
)
