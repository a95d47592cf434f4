"""P.1621 §5.1.4: how fast turbulence changes."""

from ..core.records import Provenance
from ..vocabulary.naming import Naming
from . import profile
from .base import BAND, ONE_WITNESS, OURS, P1621, SPANISH
from .profile import OPTIONS, path_limits, rms_wind_speed

s = P1621.section("temporal", "Time constant", "§5.1.4", profile.s)
WINDS = "wind, wind speed, speed, velocity, wind velocity, v"
s.symbol("v", "m/s", "wind speed at that height")
s.symbol("v_m", "m/s", "measured wind speed at each height; replaces the model", ">= 0", (2, 40),
         name=Naming("profile_wind", WINDS), axis="profile_height")
s.symbol("v_l", "m/s", "wind speed in each thin layer; replaces the model", ">= 0", (2, 40),
         name=Naming("layer_wind", WINDS), axis="layer_height")
s.symbol("omega", "rad/s", "rate at which the beam turns to follow a satellite; it adds to the wind", ">= 0",
         (0.001, 0.02), name=Naming("slew_rate", "angular rate, angular speed"))
s.symbol("v_53", "m^2/s^(5/3)", "turbulence weighted by the wind", "> 0", (1e-11, 1e-9), tex="v_{5/3}")
s.symbol("tau_0", "s", "critical time constant", "> 0", (0.001, 0.1), name="time_constant")
s.symbol("f_G", "Hz", "Greenwood frequency")

# Of the records named v, a call takes the first whose inputs it has. So the model comes last.
SLEWING = Provenance("inferred", "not from a Recommendation: Bufton's model with a slew rate, which adds the two as "
                     "speeds, and so takes the worst direction of the wind", in_recommendation=False)
s.equation("slewing_wind", "Wind across a beam that follows a satellite", "v(h) = omega*h/1[rad] + v_air(h)",
    source=SLEWING)
measured_winds = [
    s.equation(key, "Measured wind, linear between its samples",
        f"v(h) = interp(min(max(z(h), {heights}[1]), {heights}[count({heights})]), {heights}, {winds})", source=OURS)
    for key, heights, winds in (("measured_wind", "h_m", "v_m"), ("layered_wind", "h_l", "v_l"))
]
eq19 = s.equation({0: "19"}, "Bufton wind profile", "v(h) = v_g + 30[m/s]*exp(-((h - 9400[m])/4800[m])**2)")
eq19_2 = s.equation({2: "19"}, "Bufton wind profile", "v(h) = v_g + 30[m/s]*exp(-((h - 12448[m])/4800[m])**2)",
    revises=eq19, source=Provenance("inferred", "12448 m reproduces the constants of (5); one weak witness has 9400"))

s.function("v_air(h)", *measured_winds, eq19, eq19_2)
profile.s.function("v(h)", eq19, eq19_2)  # for the derived reading of (5)

eq20 = s.equation("20", "Turbulence weighted by the wind", "v_53 = integral(C_n2(h)*v(h)**(5/3), h, h_0, Z)",
    limits=path_limits)
eq21 = s.equation("21", "Critical time constant",
    "tau_0 = 2.729e-8[(m/um)**1.2]*lam**1.2*sind(theta)**0.6/v_53**0.6",
    limits=[BAND, s.limit("theta >= 45[deg]")], source=ONE_WITNESS)
greenwood = s.equation("f_G", "Greenwood frequency", "f_G = 1/tau_0",
                       source={0: SPANISH, 2: Provenance("text", "read in the Chinese text")})

wind_speed = s.method("wind_speed", "Wind speed at a height", "h v_g", *profile.UNKNOWN_WIND, eq19, eq19_2,
    rises_with="ground_wind")
time_constant = s.method(
    "time_constant", "Critical time constant", "lam theta v_g h_0 C_0", rms_wind_speed, eq20, eq21,
    optional=f"{OPTIONS} v_m v_l omega", limits=[*eq21.limits, *path_limits],
    note="This is 1/f_G, which is 7.5 times the coherence time used in adaptive optics.",
    rises_with="wavelength elevation antenna_height", falls_with="ground_wind ground_cn2",
)
greenwood_frequency = s.method(
    "greenwood_frequency", "Greenwood frequency", "lam theta v_g h_0 C_0", time_constant, greenwood,
    optional=f"{OPTIONS} v_m v_l omega", limits=time_constant.limits,
    rises_with="ground_wind ground_cn2", falls_with="wavelength elevation antenna_height",
)
