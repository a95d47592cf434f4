"""ITU-R P.835-6: the mean annual global reference atmosphere."""

from typing import NamedTuple

from ..vocabulary.radio import AIR
from .base import P835

s = P835.section("atmosphere", "Reference atmosphere", "Annex 1 §1", AIR)
s.symbol("H", "km", "geopotential height", "[-1, 100]", (0, 84), name="geopotential_height")


class Stratum(NamedTuple):
    """A part of the atmosphere in which the temperature is linear in geopotential height. Digits are as printed."""

    inside: str  # the condition for being below its top
    base: str  # km
    base_temperature: str  # K
    slope: str | None  # K/km, or None where the temperature is constant
    base_pressure: str  # hPa

    @property
    def rise(self) -> str:
        return f"(H(h) - {self.base}[km])"

    @property
    def temperature(self) -> str:
        if self.slope is None:
            return f"{self.base_temperature}[K]"
        return f"{self.base_temperature}[K] + {self.slope}[K/km]*{self.rise}"

    @property
    def pressure(self) -> str:
        if self.slope is None:
            fall = f"exp(-34.1632[K/km]*{self.rise}/{self.base_temperature}[K])"
        else:
            fall = f"({self.base_temperature}[K]/({self.temperature}))**(34.1632[K/km]/({self.slope}[K/km]))"
        return f"{self.base_pressure}[hPa]*{fall}"


STRATA = [
    Stratum("H(h) <= 11[km]", "0", "288.15", "-6.5", "1013.25"),
    Stratum("H(h) <= 20[km]", "11", "216.65", None, "226.3226"),
    Stratum("H(h) <= 32[km]", "20", "216.65", "1", "54.74980"),
    Stratum("H(h) <= 47[km]", "32", "228.65", "2.8", "8.680422"),
    Stratum("H(h) <= 51[km]", "47", "270.65", None, "1.109106"),
    Stratum("H(h) <= 71[km]", "51", "270.65", "-2.8", "0.6694167"),
    # This one ends at 84.852 km, a few centimetres short of h = 86 km. We switch on h.
    Stratum("h < 86[km]", "71", "214.65", "-2.0", "0.03956649"),
]
temperatures = [f"({stratum.temperature}, {stratum.inside})" for stratum in STRATA]
pressures = [f"({stratum.pressure}, {stratum.inside})" for stratum in STRATA]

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
