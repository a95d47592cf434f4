"""P.676 Annex 1 §1: specific attenuation, line by line."""

from functools import partial

from ..core.records import Provenance
from ..vocabulary import naming
from ..vocabulary.radio import AIR
from .base import P676

s = P676.section("lines", "Specific attenuation, line by line", "Annex 1 §1", AIR)
s.symbol("p_d", "hPa", "pressure of the dry air", "> 0", (300, 1050), name="dry_pressure")
s.symbol("t", "degC", "temperature", "> -273.15", (-40, 40), name=naming.TEMPERATURE)
s.symbol("e", "hPa", "pressure of water vapour", ">= 0", (0.5, 35), name="vapour_pressure")
s.symbol("u", "1", "reciprocal temperature", "> 0", (0.95, 1.3), tex=r"\theta")
s.symbol("f_i", "GHz", "frequency of a line", "> 0", (22, 120), name="line_frequency")
s.symbol("Delta", "GHz", "width of a line", "> 0", (0.5, 3), name="line_width", tex=r"\Delta f")
s.symbol("delta", "1", "correction for the interference of lines", "", (-0.7, 0.7), name="line_mixing")
s.symbol("F", "1/GHz", "shape of a line")
s.symbol("d", "GHz", "width of the Debye spectrum", "> 0", (0.2, 0.7))
s.symbol("N_D", "N-units", "dry continuum", ">= 0", (1e-4, 0.03), tex="N''_D")
s.symbol("i", "1", "number of a line of oxygen", "[1, 44]", (1, 35), name="line", whole=True)
s.symbol("j", "1", "number of a line of water vapour", "[1, 35]", (1, 35), name="line", whole=True)
for gas, k in (("oxygen", "o"), ("water vapour", "w")):
    s.symbol(f"S_{k}", "N*GHz", f"strength of a line of {gas}")
    s.symbol(f"w_{k}", "GHz", f"width of a line of {gas}, by pressure alone")
    s.symbol(f"Delta_{k}", "GHz", f"width of a line of {gas}", tex=rf"\Delta f_{k}")
    s.symbol(f"N_{k}", "N-units", f"imaginary refractivity of {gas}", ">= 0", (0.001, 1), tex=f"N''_{k}")
    s.symbol(f"gamma_{k}", "dB/km", f"specific attenuation of {gas}", ">= 0", (0.005, 1))
s.symbol("gamma", "dB/km", "specific attenuation of the gases", ">= 0")

table1 = s.table("table1", "Lines of oxygen", "frequency [GHz], " + ", ".join(f"a_{n} [1]" for n in range(1, 7)), """
    50.474214 0.975 9.651 6.69 0 2.566 6.85; 50.987745 2.529 8.653 7.17 0 2.246 6.8
    51.503360 6.193 7.709 7.64 0 1.947 6.729; 52.021429 14.32 6.819 8.11 0 1.667 6.64
    52.542418 31.24 5.983 8.58 0 1.388 6.526; 53.066934 64.29 5.201 9.06 0 1.349 6.206
    53.595775 124.6 4.474 9.55 0 2.227 5.085; 54.130025 227.3 3.8 9.96 0 3.17 3.75
    54.671180 389.7 3.182 10.37 0 3.558 2.654; 55.221384 627.1 2.618 10.89 0 2.56 2.952
    55.783815 945.3 2.109 11.34 0 -1.172 6.135; 56.264774 543.4 0.014 17.03 0 3.525 -0.978
    56.363399 1331.8 1.654 11.89 0 -2.378 6.547; 56.968211 1746.6 1.255 12.23 0 -3.545 6.451
    57.612486 2120.1 0.91 12.62 0 -5.416 6.056; 58.323877 2363.7 0.621 12.95 0 -1.932 0.436
    58.446588 1442.1 0.083 14.91 0 6.768 -1.273; 59.164204 2379.9 0.387 13.53 0 -6.561 2.309
    59.590983 2090.7 0.207 14.08 0 6.957 -0.776; 60.306056 2103.4 0.207 14.15 0 -6.395 0.699
    60.434778 2438 0.386 13.39 0 6.342 -2.825; 61.150562 2479.5 0.621 12.92 0 1.014 -0.584
    61.800158 2275.9 0.91 12.63 0 5.014 -6.619; 62.411220 1915.4 1.255 12.17 0 3.029 -6.759
    62.486253 1503 0.083 15.13 0 -4.499 0.844; 62.997984 1490.2 1.654 11.74 0 1.856 -6.675
    63.568526 1078 2.108 11.34 0 0.658 -6.139; 64.127775 728.7 2.617 10.88 0 -3.036 -2.895
    64.678910 461.3 3.181 10.38 0 -3.968 -2.59; 65.224078 274 3.8 9.96 0 -3.528 -3.68
    65.764779 153 4.473 9.55 0 -2.548 -5.002; 66.302096 80.4 5.2 9.06 0 -1.66 -6.091
    66.836834 39.8 5.982 8.58 0 -1.68 -6.393; 67.369601 18.56 6.818 8.11 0 -1.956 -6.475
    67.900868 8.172 7.708 7.64 0 -2.216 -6.545; 68.431006 3.397 8.652 7.17 0 -2.492 -6.6
    68.960312 1.334 9.65 6.69 0 -2.773 -6.65; 118.750334 940.3 0.01 16.64 0 -0.439 0.079
    368.498246 67.4 0.048 16.4 0 0 0; 424.763020 637.7 0.044 16.4 0 0 0
    487.249273 237.4 0.049 16 0 0 0; 715.392902 98.1 0.145 16 0 0 0
    773.839490 572.3 0.141 16.2 0 0 0; 834.145546 183.1 0.145 14.7 0 0 0
    """)
# The last row is no line, but stands in for the continuum of water vapour.
table2 = s.table("table2", "Lines of water vapour",
    "frequency [GHz], " + ", ".join(f"b_{n} [1]" for n in range(1, 7)), """
    22.235080 0.1079 2.144 26.38 0.76 5.087 1; 67.803960 0.0011 8.732 28.58 0.69 4.93 0.82
    119.995940 0.0007 8.353 29.48 0.7 4.78 0.79; 183.310087 2.273 0.668 29.06 0.77 5.022 0.85
    321.225630 0.047 6.179 24.04 0.67 4.398 0.54; 325.152888 1.514 1.541 28.23 0.64 4.893 0.74
    336.227764 0.001 9.825 26.93 0.69 4.74 0.61; 380.197353 11.67 1.048 28.11 0.54 5.063 0.89
    390.134508 0.0045 7.347 21.52 0.63 4.81 0.55; 437.346667 0.0632 5.048 18.45 0.6 4.23 0.48
    439.150807 0.9098 3.595 20.07 0.63 4.483 0.52; 443.018343 0.192 5.048 15.55 0.6 5.083 0.5
    448.001085 10.41 1.405 25.64 0.66 5.028 0.67; 470.888999 0.3254 3.597 21.34 0.66 4.506 0.65
    474.689092 1.26 2.379 23.2 0.65 4.804 0.64; 488.490108 0.2529 2.852 25.86 0.69 5.201 0.72
    503.568532 0.0372 6.731 16.12 0.61 3.98 0.43; 504.482692 0.0124 6.731 16.12 0.61 4.01 0.45
    547.676440 0.9785 0.158 26 0.7 4.5 1; 552.020960 0.184 0.158 26 0.7 4.5 1
    556.935985 497 0.159 30.86 0.69 4.552 1; 620.700807 5.015 2.391 24.38 0.71 4.856 0.68
    645.766085 0.0067 8.633 18 0.6 4 0.5; 658.005280 0.2732 7.816 32.1 0.69 4.14 1
    752.033113 243.4 0.396 30.86 0.68 4.352 0.84; 841.051732 0.0134 8.177 15.9 0.33 5.76 0.45
    859.965698 0.1325 8.055 30.6 0.68 4.09 0.84; 899.303175 0.0547 7.914 29.85 0.68 4.53 0.9
    902.611085 0.0386 8.429 28.65 0.7 5.1 0.95; 906.205957 0.1836 5.11 24.08 0.7 4.7 0.53
    916.171582 8.4 1.441 26.73 0.7 5.15 0.78; 923.112692 0.0079 10.293 29 0.7 5 0.8
    970.315022 9.009 1.919 25.5 0.64 4.94 0.67; 987.926764 134.6 0.257 29.85 0.68 4.55 0.9
    1780.000000 17506 0.952 196.3 2 24.15 5
    """)
for table, k, letter in ((table1, "o", "a"), (table2, "w", "b")):
    s.column(f"f_{k}", table, "frequency")
    for n in range(1, 7):
        s.column(f"{letter}_{n}", table, f"{letter}_{n}")

# We hold no edition 12, but the texts on both sides of it agree in every formula and table of this section.
BETWEEN_TEXTS = Provenance("text", "read in editions 11 and 13, which print it alike; reproduces ITU's examples")
equation = partial(s.equation, source={12: BETWEEN_TEXTS})

kelvin = equation("T", "Absolute temperature", "T = 1[K/degC]*t + 273.15[K]")
reciprocal = equation("u", "Reciprocal temperature", "u = 300[K]/T")
eq4 = equation("4", "Pressure of water vapour", "e(rho, T) = rho*T/216.7[g*K/(m**3*hPa)]")
equation("3", "Strength of a line of oxygen", "S_o(i) = 1e-7[N*GHz/hPa]*a_1[i]*p_d*u**3*exp(a_2[i]*(1 - u))")
equation("3_w", "Strength of a line of water vapour", "S_w(j) = 1e-1[N*GHz/hPa]*b_1[j]*e*u**3.5*exp(b_2[j]*(1 - u))")
equation("5", "Shape of a line", """F(f_i, Delta, delta) = f/f_i*(
    (Delta - delta*(f_i - f))/((f_i - f)**2 + Delta**2) + (Delta - delta*(f_i + f))/((f_i + f)**2 + Delta**2))""")
equation("6a", "Width of a line of oxygen", "w_o(i) = 1e-4[GHz/hPa]*a_3[i]*(p_d*u**(0.8 - a_4[i]) + 1.1*e*u)")
equation("6a_w", "Width of a line of water vapour",
    "w_w(j) = 1e-4[GHz/hPa]*b_3[j]*(p_d*u**b_4[j] + b_5[j]*e*u**b_6[j])")
equation("6b", "The width with Zeeman splitting", "Delta_o(i) = sqrt(w_o(i)**2 + 2.25e-6[GHz**2])")
equation("6b_w", "The width with Doppler broadening",
    "Delta_w(j) = 0.535*w_w(j) + sqrt(0.217*w_w(j)**2 + 2.1316e-12*f_w[j]**2/u)")
equation("7", "Interference of the lines of oxygen", "delta(i) = 1e-4[1/hPa]*(a_5[i] + a_6[i]*u)*(p_d + e)*u**0.8")
eq9 = equation("9", "Width of the Debye spectrum", "d = 5.6e-4[GHz/hPa]*(p_d + e)*u**0.8")
eq8 = equation("8", "Dry continuum", """N_D = f*p_d*u**2*(6.14e-5[N/hPa]/(d*(1 + (f/d)**2))
    + 1.4e-12[N/(GHz*hPa**2)]*p_d*u**1.5/(1 + 1.9e-5[GHz**-1.5]*f**1.5))""")
eq2a = equation("2a", "Refractivity of oxygen",
    "N_o = sum(S_o(i)*F(f_o[i], Delta_o(i), delta(i)), i, 1, count(f_o)) + N_D")
eq2b = equation("2b", "Refractivity of water vapour", "N_w = sum(S_w(j)*F(f_w[j], Delta_w(j), 0), j, 1, count(f_w))")
# These are the two terms of (1). Annex 2 of edition 13 repeats them under numbers of their own.
dry = equation({12: "gamma_o", 13: "gamma_o 30 33"}, "Specific attenuation of oxygen",
    "gamma_o = 0.1820[dB/(km*GHz*N)]*f*N_o")
wet = equation({12: "gamma_w", 13: "gamma_w 36"}, "Specific attenuation of water vapour",
    "gamma_w = 0.1820[dB/(km*GHz*N)]*f*N_w")
eq1 = equation("1", "Specific attenuation", "gamma = gamma_o + gamma_w")

band = [s.limit("1[GHz] <= f <= 1000[GHz]")]
OXYGEN, VAPOUR = (reciprocal, eq4, eq9, eq8, eq2a, dry), (reciprocal, eq4, eq2b, wet)
BOTH = (*OXYGEN, *VAPOUR, eq1)
NOTE = "The pressure is that of the dry air: the total, less that of the vapour."
oxygen_specific_attenuation = s.method(
    "oxygen_specific_attenuation", "Specific attenuation of dry air", "f p_d t rho", kelvin, *OXYGEN,
    limits=band, note=NOTE, rises_with="dry_pressure",
)
vapour_specific_attenuation = s.method(
    "vapour_specific_attenuation", "Specific attenuation of water vapour", "f p_d t rho", kelvin, *VAPOUR,
    limits=band, note=NOTE, rises_with="vapour_density",
)
specific_attenuation = s.method(
    "specific_attenuation", "Specific attenuation of the gases", "f p_d t rho", kelvin, *BOTH,
    limits=band, note=NOTE, rises_with="vapour_density",
)
# The same from a temperature in kelvin, for the slant paths to call.
for name, steps in (("gamma_o", OXYGEN), ("gamma_w", VAPOUR), ("gamma_gas", BOTH)):
    s.function(f"{name}(f, p_d, T, rho)", s.method(name, "Specific attenuation", "f p_d T rho", *steps, public=False))
