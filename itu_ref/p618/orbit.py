"""What a link needs beside P.618: the path to a moving satellite, outage, and the loss of G/T."""

from ..core.notation.naming import Plausible
from ..core.records import Provenance
from ..vocabulary.naming import Naming
from . import geometry, non_gso
from .base import FROM_MAPS, OURS, P618

s = P618.section("orbit", "Passes, outage and G/T", "(not from a Recommendation)", geometry.s, non_gso.s)
KEPLER = Provenance("inferred", "not from a Recommendation: a circular orbit round a sphere that does not turn",
                    in_recommendation=False)
PRACTICE = Provenance("inferred", "not from a Recommendation: the usual definition", in_recommendation=False)
s.constant("GM", "398600.4418", "km**3/s**2", "gravitational parameter of the Earth", source=KEPLER, tex="GM")
s.symbol("H", "km", "height of the orbit", "> 0", (400, 2000),
         name=Naming("orbit_height", "satellite altitude", plausible=Plausible(100, 400_000, "km")))
s.symbol("theta_max", "deg", "highest elevation of the pass", "(0, 90]", (20, 90), name="max_elevation")
s.symbol("theta_min", "deg", "lowest elevation that is used", "[0, 90)", (0, 15), default="5",
         name=Naming("min_elevation", hints="mask, cutoff, min el, min elev, minimum elevation"))
s.symbol("t", "s", "time from the highest point", "", (-100, 100),
         name=Naming("time", "t, utc, epoch, date, timestamp"))
s.symbol("r", "km", "radius of the orbit", "> 0", (6800, 8400), name="orbit_radius")
s.symbol("v", "km/s", "speed of the satellite", "> 0", (6.9, 7.7), name="orbit_speed")
s.symbol("psi", "deg", "angle at the Earth's centre between the station and the satellite", "", (0, 20))
s.symbol("c_psi", "1", "cosine of that angle", "[-1, 1]", (0.94, 0.999), tex=r"\cos\psi")
s.symbol("theta_t", "deg", "free-space elevation; negative below the horizon", tex=r"\theta(t)")
s.symbol("d", "km", "range to the satellite", "> 0", (1000, 3000), name=Naming("distance", "range, slant range"))
s.symbol("v_r", "km/s", "rate of change of the range", "", (-6, 6), name="range_rate")
s.symbol("v_t", "m/s", "speed of the satellite across the line of sight", ">= 0", (3000, 7800),
         name="satellite_velocity")
s.symbol("T_pass", "s", "time for which the satellite is above the lowest elevation", ">= 0", (100, 900))
s.symbol("w_pass", "%", "share of one revolution that the pass takes")
s.symbol("omega", "rad/s", "rate at which the line of sight turns")

ORBIT = (
    s.equation("orbit_r", "Radius of the orbit", "r = a + H", source=KEPLER),
    s.equation("orbit_v", "Speed in the orbit", "v = sqrt(GM/r)", source=KEPLER),
)
s.equation("orbit_psi", "Central angle at an elevation", "psi(theta) = acosd(a*cosd(theta)/r) - theta", source=KEPLER)
PASS = (
    *ORBIT,
    s.equation("orbit_c", "Central angle along the pass", "c_psi = cosd(psi(theta_max))*cos(1[rad]*v*t/r)",
               source=KEPLER),
    s.equation("orbit_d", "Range", "d = sqrt(a**2 + r**2 - 2*a*r*c_psi)", source=KEPLER),
)
pass_elevation = s.method("pass_elevation", "Elevation along a pass", "H theta_max t", *PASS,
    s.equation("orbit_theta", "Elevation", """theta_t = scale(deg/rad)*atan2(r*c_psi - a,
        r*sqrt(sind(psi(theta_max))**2 + (cosd(psi(theta_max))*sin(1[rad]*v*t/r))**2))""", source=KEPLER),
        rises_with="max_elevation")
pass_distance = s.method("pass_distance", "Range along a pass", "H theta_max t", *PASS, falls_with="max_elevation")
pass_transverse_speed = s.method("pass_transverse_speed", "Speed across the line of sight", "H theta_max t", *PASS,
    s.equation("orbit_v_r", "Range rate", "v_r = a*v*cosd(psi(theta_max))*sin(1[rad]*v*t/r)/d", source=KEPLER),
    s.equation("orbit_v_t", "Speed across the line of sight", "v_t = scale(m/km)*sqrt(v**2 - v_r**2)", source=KEPLER))
pass_duration = s.method("pass_duration", "Duration of a pass", "H theta_max theta_min", *ORBIT,
    s.equation("orbit_T", "Duration", "T_pass = 2*r/v*acos(cosd(psi(theta_min))/cosd(psi(theta_max)))/1[rad]",
               source=KEPLER),
    limits=[s.requirement("theta_min < theta_max", "the pass must rise above the lowest elevation")],
    rises_with="orbit_height max_elevation", falls_with="min_elevation")
pass_share = s.method("pass_share", "Share of a revolution that a pass takes", "H theta_max theta_min", pass_duration,
    s.equation("orbit_w", "Share of a revolution", "w_pass = 100[percent]*T_pass*v/(2*pi*r)", source=KEPLER),
    limits=pass_duration.limits, rises_with="orbit_height max_elevation", falls_with="min_elevation")
slew_rate = s.method("slew_rate", "Rate at which a telescope turns to follow a satellite", "v_t d",
    s.equation("slew", "Slew rate", "omega = 1[rad]*v_t*scale(km/m)/d", source=PRACTICE),
    rises_with="satellite_velocity", falls_with="distance")

# Any orbit. The axes turn with the Earth: x points to longitude 0, y to 90° east, and z to the north pole.
WGS84 = Provenance("inferred", "not from a Recommendation: vectors on WGS 84, without refraction or aberration",
                   in_recommendation=False)
s.constant("Omega_E", "7.292115e-5", "1/s", "rate at which the Earth turns", source=WGS84, tex=r"\Omega_E")
s.symbol("axes", "1", "earth for the speed that a telescope follows, or inertial for that which it must point ahead of",
         choices=("earth", "inertial"), default="earth", tex=r"\text{axes}")
s.symbol("Omega", "1/s", "rate at which the Earth turns in those axes", ">= 0", (0, 7.3e-5))
for axis in "xyz":
    s.symbol(axis, "km", f"Earth-fixed position of the satellite, {axis}", "", (4000, 20000))
    s.symbol(f"v_{axis}", "km/s", f"Earth-fixed velocity of the satellite, {axis}", "", (-5, 5))
    s.symbol(f"l_{axis}", "km", f"from the station to the satellite, {axis}", "", (500, 20000))
for axis in "xy":
    s.symbol(f"u_{axis}", "km/s", f"velocity of the satellite relative to the station, {axis}", "", (-5, 5))

SIGHT = (
    *FROM_MAPS,
    *geometry.ELLIPSOID,
    s.equation("sight_x", "Line of sight, x", "l_x = x - (N + h_s)*cosd(phi)*cosd(lon)", source=WGS84),
    s.equation("sight_y", "Line of sight, y", "l_y = y - (N + h_s)*cosd(phi)*sind(lon)", source=WGS84),
    s.equation("sight_z", "Line of sight, z", "l_z = z - (N*(1 - e2) + h_s)*sind(phi)", source=WGS84),
)
sight_length = s.equation("sight_d", "Range", "d = sqrt(l_x**2 + l_y**2 + l_z**2)", source=WGS84)
satellite_distance = s.method("satellite_distance", "Range to a satellite at a known position", "phi lon h_s x y z",
    *SIGHT, sight_length)
satellite_elevation = s.method(
    "satellite_elevation", "Elevation of a satellite at a known position", "phi lon h_s x y z", *SIGHT,
    s.equation("sight_up", "Towards the zenith", "d_up = (l_x*cosd(lon) + l_y*sind(lon))*cosd(phi) + l_z*sind(phi)",
               source=WGS84),
    s.equation("sight_east", "Towards the east", "d_east = l_y*cosd(lon) - l_x*sind(lon)", source=WGS84),
    s.equation("sight_north", "Towards the north",
               "d_north = l_z*cosd(phi) - (l_x*cosd(lon) + l_y*sind(lon))*sind(phi)", source=WGS84),
    geometry.elevation,
)
satellite_transverse_speed = s.method(
    "satellite_transverse_speed", "Speed of a satellite across the line of sight", "phi lon h_s x y z v_x v_y v_z axes",
    *SIGHT, sight_length,
    s.equation("sight_Omega", "Turning of the Earth", "Omega = cases((Omega_E, axes == 'inertial'), 0)", source=WGS84),
    s.equation("sight_u_x", "Relative velocity, x", "u_x = v_x - Omega*l_y", source=WGS84),
    s.equation("sight_u_y", "Relative velocity, y", "u_y = v_y + Omega*l_x", source=WGS84),
    s.equation("sight_v_t", "Speed across the line of sight", """v_t = scale(m/km)*sqrt(
        (u_y*l_z - v_z*l_y)**2 + (v_z*l_x - u_x*l_z)**2 + (u_x*l_y - u_y*l_x)**2)/d""", source=WGS84),
)

s.symbol("T_sys", "K", "noise temperature of the receiving system under a clear sky", "> 0", (80, 500),
         name=Naming("system_temperature", "tsys, noise temperature", plausible=Plausible(10, 10_000, "K")))
s.symbol("T_sky", "K", "noise temperature of the sky in the fade", ">= 0", (50, 280), name="sky_temperature")
s.symbol("T_clear", "K", "noise temperature of the clear sky", ">= 0", (3, 50), name="clear_sky_temperature")
s.symbol("dGT", "dB", "loss of G/T", "", (0.1, 5), name="gt_loss", tex=r"\Delta(G/T)")
s.symbol("A_total", "dB", "total attenuation", ">= 0", (1, 30), name="attenuation", tex="A_T")
s.symbol("M_down", "dB", "margin of a downlink: the fall of its carrier against its noise")
s.symbol("T_out", "h", "outage in an average year")
figure_of_merit_loss = s.method(
    "figure_of_merit_loss", "Loss of G/T by the sky's noise in a fade", "T_sys T_sky T_clear",
    s.equation("G_T", "Loss of G/T", "dGT = 10[dB]*log10((T_sys + T_sky - T_clear)/T_sys)", source=PRACTICE),
    limits=[s.limit("T_sys >= T_clear", "the system's temperature includes that of the clear sky")],
    rises_with="sky_temperature", falls_with="clear_sky_temperature",
)
downlink_margin = s.method("downlink_margin", "Margin of a downlink, with the loss of G/T", "A_total dGT",
    s.equation("M_down", "Margin of a downlink", "M_down = A_total + dGT", source=PRACTICE),
    rises_with="attenuation gt_loss")
outage_time = s.method("outage_time", "Hours of outage in a year", "p",
    s.equation("T_out", "Outage", "T_out = p/100[percent]*365.25[d]*24[h/d]", source=PRACTICE), rises_with="p")

s.symbol("p_i", "%", "percentage of time for which the margin is exceeded in each interval", "[0, 100]", (0.01, 2),
         name="exceedances", axis="elevations")
weighted_exceedance = s.method(
    "weighted_exceedance", "Steps e and f of §8, for any impairment", "theta_i w_i p_i",
    s.equation("p_weighted", "Percentage of time above the margin",
               "p_total = sum(w_i[i]*p_i[i]/100[percent], i, 1, count(theta_i))", source=OURS, clause="§8"),
)
