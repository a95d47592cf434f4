"""ITU-R P.835-6: the mean annual global reference atmosphere."""

from ..vocabulary.radio import AIR
from .base import P835

s = P835.section("atmosphere", "Reference atmosphere", "Annex 1 §1", AIR)
s.symbol("H", "km", "geopotential height", "[-1, 100]", (0, 84), name="geopotential_height")

# The top of each stratum, its base, and there the temperature, its slope and the pressure.
STRATA = [
    ("11", "0", "288.15", "-6.5", "1013.25"), ("20", "11", "216.65", "", "226.3226"),
    ("32", "20", "216.65", "1", "54.74980"), ("47", "32", "228.65", "2.8", "8.680422"),
    ("51", "47", "270.65", "", "1.109106"), ("71", "51", "270.65", "-2.8", "0.6694167"),
    ("", "71", "214.65", "-2.0", "0.03956649"),
]
temperatures, pressures = [], []
for top, base, T_0, slope, P_0 in STRATA:
    # The last stratum ends at 84.852 km, a few centimetres short of h = 86 km. We switch on h.
    inside, rise = f"H(h) <= {top}[km]" if top else "h < 86[km]", f"(H(h) - {base}[km])"
    T = f"{T_0}[K] + {slope}[K/km]*{rise}" if slope else f"{T_0}[K]"
    fall = f"({T_0}[K]/({T}))**(34.1632[K/km]/({slope}[K/km]))" if slope else f"exp(-34.1632[K/km]*{rise}/{T_0}[K])"
    temperatures.append(f"({T}, {inside})")
    pressures.append(f"({P_0}[hPa]*{fall}, {inside})")

s.equation("H", "Geopotential height", "H(h) = 6356.766[km]*h/(6356.766[km] + h)")
air = [s.limit("0[km] <= h <= 100[km]")]
eq2 = s.equation("2", "Temperature", f"""T(h) = cases({", ".join(temperatures)}, (186.8673[K], h <= 91[km]),
    263.1905[K] - 76.3232[K]*sqrt(1 - ((h - 91[km])/19.9429[km])**2))""", limits=air)
eq3 = s.equation("3", "Total pressure", f"""P(h) = cases({", ".join(pressures)},
    1[hPa]*exp(95.571899 - 4.011801[1/km]*h + 6.424731e-2[1/km**2]*h**2 - 4.789660e-4[1/km**3]*h**3
    + 1.340543e-6[1/km**4]*h**4))""", limits=air)
eq6 = s.equation("6", "Density of water vapour, down to a mixing ratio of 2e-6",
    "rho(h) = max(7.5[g/m**3]*exp(-h/2[km]), 2e-6*216.7[g*K/(m**3*hPa)]*P(h)/T(h))", limits=air)

temperature = s.method("temperature", "Temperature of the reference atmosphere", "h", eq2, limits=air)
pressure = s.method("pressure", "Total pressure of the reference atmosphere", "h", eq3, limits=air,
    falls_with="height")
vapour_density = s.method("vapour_density", "Water vapour density of the reference atmosphere", "h", eq6, limits=air,
    falls_with="height")

ROUNDED = "The strata meet as well as their rounded constants allow."
P835.withdraw("seam-2-h-86", "The temperature steps by 0.08 K at 86 km, where no link can feel it.", "0.079")
for place, size in (("H-h-11", "2.0e-3"), ("H-h-20", "4.5e-4"), ("H-h-32", "9.3e-5"), ("H-h-47", "1.3e-5"),
                    ("H-h-51", "2.1e-6"), ("H-h-71", "6.5e-7"), ("h-86", "5.3e-8")):
    P835.withdraw(f"seam-3-{place}", ROUNDED, size)
