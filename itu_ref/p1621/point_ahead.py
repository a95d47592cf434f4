"""P.1621 §5.1.5: pointing ahead of a moving satellite."""

from . import isoplanatic
from .base import OURS, P1621
from .profile import OPTIONS, PATH

s = P1621.section("point_ahead", "Point-ahead angle", "§5.1.5", isoplanatic.s)
s.symbol("v_S", "m/s", "tangential speed of the satellite", "", (3000, 7800), name="satellite_velocity")
s.symbol("v_E", "m/s", "tangential speed of the earth station", "", (0, 465), name="station_velocity")
s.symbol("theta_L", "rad", "point-ahead angle", "", (1e-5, 6e-5), name="point_ahead_angle")
s.symbol("exceeds", "1", "answer: whether the two directions see different turbulence", flag=True,
         tex=r"\text{exceeds}")
s.constant("c", "3e8", "m/s", "speed of light")

eq22 = s.equation("22", "Point-ahead angle", "theta_L = 2*(v_S - v_E)/c")
exceeds = s.equation("exceeds", "Point-ahead angle beyond the isoplanatic angle", "exceeds = abs(theta_L) > theta_0",
    source=OURS)

point_ahead_angle = s.method("point_ahead_angle", "Point-ahead angle", "v_S v_E", eq22,
    rises_with="satellite_velocity", falls_with="station_velocity")
point_ahead_exceeds_isoplanatic = s.method(
    "point_ahead_exceeds_isoplanatic", "Whether the point-ahead angle exceeds the isoplanatic angle",
    f"v_S v_E lam theta {PATH}", eq22, isoplanatic.eq14b, exceeds, optional=OPTIONS, limits=isoplanatic.eq14b.limits,
    note="If it does, a correction measured on the downlink does not serve the uplink.",
)
