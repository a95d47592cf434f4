"""P.834 §6: excess path length."""

from ..vocabulary import naming
from ..vocabulary.naming import Naming
from . import refraction
from .base import OURS, P834

s = P834.section("path_length", "Excess path length", "§6", refraction.s, editions=(4,))
s.symbol("dL", "m", "excess path length", tex=r"\Delta L")
s.symbol("dL_up", "m", "excess path length of a rising ray", tex=r"\Delta L_{\mathrm{up}}")
s.symbol("l", "km", "distance along the path", tex="s")
s.symbol("s_m", "km", "distances along the path", ">= 0", (0, 30), name=Naming("path_distance", "distance, range"),
         axis="path_distance")
s.symbol("N_m", "N-units", "refractivity at each distance", ">= 0", (5, 350),
         name=Naming("path_refractivity", "refractivity, N"),
         axis="path_distance")
s.symbol("phi_0", "deg", "elevation", "(0, 90]", (3, 90), name=naming.ELEVATION, tex=r"\varphi_0")
s.symbol("P", "hPa", "air pressure at the station", "> 0", (600, 1050), name=naming.PRESSURE)
s.symbol("T", "degC", "air temperature at the station", "> -273.15", (-20, 40), name=naming.TEMPERATURE)
s.symbol("T_K", "K", "air temperature at the station", "> 0", (250, 315), name=naming.TEMPERATURE, tex="T")
s.symbol("H", "%", "relative humidity at the station", "[0, 100]", (10, 100), name=naming.HUMIDITY)
s.symbol("V", "kg/m^2", "water vapour in the column; equal to millimetres of water", ">= 0", (2, 70),
         name=naming.WATER_VAPOUR)
s.symbol("region", "1", "row of Table 2", choices=("coastal", "equatorial", "other"), default="other",
         tex=r"\text{region}")
s.symbol("a_T", "m/%", "factor of the wet term", "> 0", (5e-4, 8e-4), tex="a")
s.symbol("b_T", "1/degC", "temperature coefficient of the wet term", "> 0", (0.02, 0.03), tex="b")
s.symbol("f_T", "m/%", "wet term for each per cent of humidity", ">= 0", (2e-4, 8e-3), tex="f(T)")
s.symbol("dL_V", "m", "excess path length at the zenith", "> 0", (1.5, 2.8), name="vertical_excess", tex=r"\Delta L_V")
s.symbol("delta", "m", "correction for ray bending, which the text neglects", "", (0, 0.04), default="0",
         name="bending_correction")
s.symbol("N_s", "N-units", "mean refractivity at the surface", "> 0", (250, 400), name="surface_refractivity",
         default="315")
s.symbol("h_s", "km", "height of the station above sea level", "[-1, 100]", (0, 3), name=naming.STATION_HEIGHT,
         default="0")
s.symbol("y", "m", "height above the station", ">= 0", (0, 20000), name="height", tex="h", decay=7000)
s.symbol("N", "N-units", "refractivity")
s.symbol("h_0", "m", "scale height of refractivity", "> 0", (5000, 10000), name="scale_height")
s.symbol("k", "1", "correction for the Earth's curvature", "", (0.001, 0.003))

eq15 = s.equation("15", "Excess path length, from refractivity along the path",
    "dL = scale(m/km)*integral(1e-6[1/N]*interp(l, s_m, N_m), l, s_m[1], s_m[count(s_m)])")
rising = s.equation("15_rising", "The same along a rising ray of the reference atmosphere",
    "dL_up(h, theta) = scale(m/km)*integral((n(x) - 1)/sin(phi(x)), x, h, oo)", limits=refraction.eq5.limits,
    source=OURS)
any_ray = s.equation("15_ray", "The same along any ray",
    "dL = cases((dL_up(h, theta), theta >= 0[deg]), 2*dL_up(x_t(h, theta), 0) - dL_up(h, -theta))",
    limits=[refraction.clear], source=OURS)

eq16 = s.equation("16", "Excess path length", "dL = dL_V/(sind(phi_0)*(1 + k/tand(phi_0)**2)**(1/2)) + delta")
eq17 = s.equation("17", "Excess path length at the zenith", "dL_V = 0.00227[m/hPa]*P + f_T*H")
eq18 = s.equation("18", "Wet term", "f_T = a_T*10**(b_T*T)")

table2 = s.table("table2", "Coefficients of the wet term", "region, a [m/%], b [1/degC]",
    "coastal 5.5e-4 2.91e-2; equatorial 6.5e-4 2.73e-2; other 7.3e-4 2.35e-2")
coefficients = []
for name, unit in (("a", "m/percent"), ("b", "1/degC")):
    coastal, equatorial, other = (f"{cell}[{unit}]" for cell in table2.cells(name))
    coefficients.append(s.equation(f"{name}_T", f"Coefficient {name}, from Table 2",
        f"{name}_T = cases(({coastal}, region == 'coastal'), ({equatorial}, region == 'equatorial'), {other})"))

eq19 = s.equation("19", "Exponential refractivity", "N(y) = N_s*exp(-y/h_0)")
eq20 = s.equation("20", "Scale height", "h_0 = 1e6[N]*dL_V/N_s")
eq21 = s.equation("21", "Correction for the Earth's curvature",
    "k = 1 - ((1 + 1e-6[1/N]*N_s)*(r + h_s)/((1 + 1e-6[1/N]*N(h_0))*(r + h_s + h_0*scale(km/m))))**2")
eq22 = s.equation("22", "Excess path length, from the water vapour in the column",
    "dL = (0.00227[m/hPa]*P + 1.79[K*m**3/kg]*V/T_K)*(1/sind(phi_0))", limits=[s.limit("phi_0 >= 10[deg]")])

excess_path_length_profile = s.method(
    "excess_path_length_profile", "Excess path length, from refractivity along the path", "s_m N_m", eq15
)
excess_path_length_integral = s.method(
    "excess_path_length_integral", "Excess path length through the reference atmosphere", "h theta", any_ray,
    limits=any_ray.limits, note="It is the integral of n - 1 along the bent ray, without the ray's extra length.",
    falls_with="station_height apparent_elevation",
)
vertical_excess_path_length = s.method(
    "vertical_excess_path_length", "Excess path length at the zenith", "P T H region", *coefficients, eq18, eq17,
    rises_with="pressure temperature humidity",
)
excess_path_length = s.method(
    "excess_path_length", "Excess path length, from surface weather", "phi_0 P T H region N_s h_s",
    vertical_excess_path_length, eq20, eq21, eq16,
    rises_with="pressure humidity", falls_with="elevation",
)
excess_path_length_vapour = s.method(
    "excess_path_length_vapour", "Excess path length, from the water vapour in the column", "phi_0 P T_K V", eq22,
    limits=eq22.limits,
    rises_with="pressure water_vapour", falls_with="elevation temperature",
)
