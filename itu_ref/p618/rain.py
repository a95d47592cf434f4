"""P.618 §2.2.1.1: rain attenuation."""

from .. import p838
from .base import EVERY, FROM_MAPS, LINK, OURS, P618, REPAIRED

s = P618.section("rain", "Rain attenuation", "§2.2.1.1", LINK, p838.specific.s, editions=EVERY)
s.symbol("L_s", "km", "slant path below the rain height", ">= 0", (1, 40), name="slant_length")
s.symbol("L_G", "km", "horizontal projection of the slant path", ">= 0", (0.5, 40), name="ground_length")
s.symbol("r_001", "1", "horizontal reduction factor", "> 0", (0.2, 1.4), tex="r_{0.01}")
s.symbol("zeta", "deg", "elevation of the rain cell's corner", "[-90, 90]", (1, 90))
s.symbol("L_R", "km", "path in rain", ">= 0", (1, 30))
s.symbol("chi", "deg", "distance in latitude inside the tropics", "[0, 36]", (0, 36))
s.symbol("v_001", "1", "vertical adjustment factor", "> 0", (0.5, 1.6), tex="v_{0.01}")
s.symbol("L_E", "km", "effective path length", ">= 0", (1, 30))
s.symbol("A_001", "dB", "attenuation exceeded for 0.01 % of the year", ">= 0", (1, 100), tex="A_{0.01}")
s.symbol("beta", "1", "term for low latitudes", "", (0, 1))
effective_radius = s.constant("R_e", "8500", "km", "effective radius of the Earth")

DRY = "h_R <= h_s or R_001 == 0"
band = s.limit("1[GHz] <= f <= 55[GHz]", "the lower end is that of P.838")
percentages = s.limit("0.001[percent] <= p <= 5[percent]")

eq1 = s.equation("1", "Slant path, from 5° up", "L_s = (h_R - h_s)/sind(theta)", limits=[s.limit("theta >= 5[deg]")])
eq2 = s.equation("2", "Slant path, below 5°",
    "L_s = 2*(h_R - h_s)/((sind(theta)**2 + 2*(h_R - h_s)/R_e)**(1/2) + sind(theta))",
    limits=[s.limit("theta <= 5[deg]")])
slant = s.equation("L_s", "Slant path", "L_s = cases((0, h_R <= h_s), (flat, theta >= 5[deg]), curved)",
    parts={"flat": eq1, "curved": eq2})
eq3 = s.equation("3", "Horizontal projection", "L_G = L_s*cosd(theta)")
eq4 = s.equation("4", "Specific attenuation", "gamma_R = k*R_001**alpha", fit=True)
eq5 = s.equation("5", "Horizontal reduction factor",
    "r_001 = 1/(1 + 0.78[(GHz/dB)**(1/2)]*sqrt(L_G*gamma_R/f) - 0.38*(1 - exp(-2[1/km]*L_G)))")

zeta = s.equation("zeta", "Step 7, the angle ζ", "zeta = atand((h_R - h_s)/(L_G*r_001))")
rain_path = s.equation("L_R", "Step 7, the path in rain",
    "L_R = cases((L_G*r_001/cosd(theta), zeta > theta), (h_R - h_s)/sind(theta))")
chi = s.equation("chi", "Step 7, the angle χ", "chi = cases((36[deg] - abs(phi), abs(phi) < 36[deg]), 0)")
vertical = s.equation("v_001", "Step 7, the vertical adjustment factor",
    "v_001 = 1/(1 + sqrt(sind(theta))*(31*(1 - exp(-(theta/(1 + chi))))*(sqrt(L_R*gamma_R)/f**2) - 0.45))",
    fit=True, source=REPAIRED)
eq6 = s.equation("6", "Effective path length", "L_E = L_R*v_001")
eq7 = s.equation("7", "Attenuation for 0.01 % of the year", "A_001 = gamma_R*L_E")

beta = s.equation("beta", "Step 10, the term β", """beta = cases(
    (0, p >= 1[percent] or abs(phi) >= 36[deg]),
    (-0.005[1/deg]*(abs(phi) - 36[deg]), theta >= 25[deg]),
    -0.005[1/deg]*(abs(phi) - 36[deg]) + 1.8 - 4.25*sind(theta))""")
eq8 = s.equation("8", "Attenuation for p % of the year",
    "A_p = A_001*(p/0.01)**-(0.655 + 0.033*ln(p) - 0.045*ln(A_001) - beta*(1 - p)*sind(theta))",
    fit=True, limits=[percentages])
if_wet = s.equation("A_p", "No attenuation above the rain, or without it", f"A_p = cases((0, {DRY}), wet)",
    parts={"wet": eq8}, source=OURS)

CLIMATE = "phi h_s h_R R_001 tau"
UP_TO_001 = (
    *FROM_MAPS, slant, eq3, *p838.specific.COEFFICIENTS, eq4, eq5, zeta, rain_path, chi, vertical, eq6, eq7
)

rain_attenuation = s.method(
    "rain_attenuation", "Rain attenuation", f"f theta p {CLIMATE}", *UP_TO_001, beta, if_wet,
    optional="lon", limits=[band, percentages],
    rises_with="frequency rain_height rain_rate", falls_with="elevation p station_height",
)
# Step 10 alone, for the methods that need many percentages of one path.
s.function("A_R(p)", s.method("step_10", "Step 10", "p A_001 phi theta", beta, eq8, public=False))
