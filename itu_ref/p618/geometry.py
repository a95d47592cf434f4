"""Geometry that P.618 takes as given: the path to a geostationary satellite, and distance on the ground."""

from ..core.records import Provenance
from ..core.runtime.procedure import Equation
from ..vocabulary import naming
from .base import EVERY, FROM_MAPS, LINK, P618

s = P618.section("geometry", "Geometry", "", LINK, editions=EVERY)
GEODESY = Provenance("inferred", "standard geodesy on WGS 84, not in the text; reproduces ITU's workbook",
                     in_recommendation=False)
s.constant("a", "6378.137", "km", "equatorial radius of the Earth", source=GEODESY)
s.constant("f_inv", "298.257223563", "1", "inverse flattening of the Earth", source=GEODESY)
s.constant("R_gso", "42164.2", "km", "radius of the geostationary orbit", source=GEODESY)
s.symbol("lon_sat", "deg", "longitude of the satellite", "[-360, 360]", (-180, 180), name=naming.SATELLITE_LONGITUDE,
         tex=r"\mathrm{lon}_{\mathrm{sat}}")
s.symbol("e2", "1", "squared eccentricity of the Earth", "[0, 1)", (0.006, 0.007), tex="e^2")
s.symbol("N", "km", "radius of curvature in the prime vertical", "> 0", (6378, 6400))
for axis in ("up", "east", "north"):
    s.symbol(f"d_{axis}", "km", f"distance to the satellite, {axis}", "", (-30000, 36000))
s.symbol("theta_gso", "deg", "free-space elevation of the satellite; negative below the horizon", tex=r"\theta")


def _step(title: str, formula: str) -> Equation:
    return s.equation("geo_" + formula.split()[0].partition("(")[0], title, formula, source=GEODESY)


ELLIPSOID = (
    _step("Squared eccentricity", "e2 = (2 - 1/f_inv)/f_inv"),
    _step("Radius of curvature", "N = a/sqrt(1 - e2*sind(phi)**2)"),
)
elevation = _step("Elevation", "theta_gso = scale(deg/rad)*atan2(d_up, sqrt(d_east**2 + d_north**2))")
geostationary_elevation = s.method(
    "geostationary_elevation", "Elevation of a geostationary satellite", "phi lon lon_sat h_s", *FROM_MAPS, *ELLIPSOID,
    _step("Towards the zenith", "d_up = R_gso*cosd(phi)*cosd(lon_sat - lon) - N*(1 - e2*sind(phi)**2) - h_s"),
    _step("Towards the east", "d_east = R_gso*sind(lon_sat - lon)"),
    _step("Towards the north", "d_north = (N*e2*cosd(phi) - R_gso*cosd(lon_sat - lon))*sind(phi)"),
    elevation,
)

SKEW = Provenance("inferred", "not from a Recommendation: the satellite's V is taken as parallel to the Earth's axis",
                  in_recommendation=False)
s.symbol("polarization", "1", "linear polarisation, as the satellite names it", choices=("horizontal", "vertical"),
         tex=r"\text{polarization}")
s.symbol("d_lon", "deg", "longitude of the satellite from the station", "[-90, 90]", (-80, 80), tex=r"\Delta\lambda")
s.symbol("psi_skew", "deg", "skew: the angle by which the polarisation is turned at the station", "[0, 90]", (0, 90),
         name="skew", tex=r"\psi")
s.symbol("tau_gso", "deg", "tilt of the polarisation from the horizontal at the station", tex=r"\tau")
geostationary_tilt = s.method(
    "geostationary_tilt", "Tilt of a geostationary satellite's polarisation", "phi lon lon_sat polarization",
    # Half turns are taken off, for in floats sin 360° is not 0, and on the equator that would be a skew of 90°.
    s.equation("geo_dlon", "Difference in longitude, within a quarter turn",
               "d_lon = lon_sat - lon - 180[deg]*floor((lon_sat - lon)/180[deg] + 1/2)", source=SKEW),
    s.equation("geo_skew", "Skew", "psi_skew = scale(deg/rad)*atan2(abs(sind(d_lon)), abs(tand(phi)))", source=SKEW),
    s.equation("geo_tilt", "Tilt", "tau_gso = cases((psi_skew, polarization == 'horizontal'), 90[deg] - psi_skew)",
               source=SKEW),
    note="Some operators turn their polarisation by a few degrees more, which is not included.",
)

for k in "12":
    s.symbol(f"phi_{k}", "deg", f"latitude of site {k}", "[-90, 90]", (20, 50), name=naming.LATITUDE.numbered(k),
             tex=rf"\varphi_{k}")
    s.symbol(f"lon_{k}", "deg", f"longitude of site {k}", "[-360, 360]", (-10, 30), name=naming.LONGITUDE.numbered(k),
             tex=rf"\mathrm{{lon}}_{k}")
s.symbol("U", "rad", "reduced latitude")
s.symbol("L", "rad", "difference in longitude", "[0, 3.1416]", (0.01, 2))
s.symbol("lam", "rad", "difference in longitude on the auxiliary sphere", "[0, 3.2]", (0.01, 2))
s.symbol("lam_0", "rad", "its value on the geodesic", "[0, 3.2]", (0.01, 2))
s.symbol("sigma", "rad", "arc on the auxiliary sphere")
s.symbol("s_a", "1", "sine of the geodesic's azimuth at the equator", tex=r"s_{\alpha}")
s.symbol("c_m", "1", "cosine of twice the arc from the equator to the midpoint")
s.symbol("C", "1", "Vincenty's C")
s.symbol("u2", "1", "Vincenty's u²", "[0, 1)", (0, 0.006), tex="u^2")
s.symbol("B", "1", "Vincenty's B", "[0, 1)", (0, 0.0016))
s.symbol("d_sigma", "rad", "correction to the arc", "", (0, 0.001), tex=r"\Delta\sigma")
s.symbol("d", "km", "distance between the sites", ">= 0", (1, 200), name="separation")

# Vincenty's inverse method.
_step("Reduced latitude", "U(phi) = atan2((1 - 1/f_inv)*sind(phi), cosd(phi))")
_step("Arc", """sigma(lam) = atan2(
    sqrt((cos(U(phi_2))*sin(lam))**2 + (cos(U(phi_1))*sin(U(phi_2)) - sin(U(phi_1))*cos(U(phi_2))*cos(lam))**2),
    sin(U(phi_1))*sin(U(phi_2)) + cos(U(phi_1))*cos(U(phi_2))*cos(lam))""")
_step("Azimuth at the equator",
    "s_a(lam) = cases((cos(U(phi_1))*cos(U(phi_2))*sin(lam)/sin(sigma(lam)), sigma(lam) > 0), 0)")
_step("Midpoint",
    "c_m(lam) = cases((cos(sigma(lam)) - 2*sin(U(phi_1))*sin(U(phi_2))/(1 - s_a(lam)**2), s_a(lam)**2 < 1), 0)")
_step("Term C", "C(lam) = (1 - s_a(lam)**2)*(4 + (4 - 3*(1 - s_a(lam)**2))/f_inv)/(16*f_inv)")
site_separation = s.method(
    "site_separation", "Distance between two sites, along the ellipsoid", "phi_1 lon_1 phi_2 lon_2",
    _step("Difference in longitude", "L = abs(atan2(sind(lon_2 - lon_1), cosd(lon_2 - lon_1)))"),
    _step("The same on the auxiliary sphere", """lam_0 = root(L - lam + (1 - C(lam))*s_a(lam)/f_inv*(sigma(lam)
        + 1[rad]*C(lam)*sin(sigma(lam))*(c_m(lam) + C(lam)*cos(sigma(lam))*(2*c_m(lam)**2 - 1))),
        lam, 0.99*L, 1.01*L)"""),
    _step("Term u²", "u2 = (1 - s_a(lam_0)**2)*(1/(1 - 1/f_inv)**2 - 1)"),
    _step("Term B", "B = u2/1024*(256 + u2*(-128 + u2*(74 - 47*u2)))"),
    _step("Correction to the arc", """d_sigma = 1[rad]*B*sin(sigma(lam_0))*(c_m(lam_0) + B/4*(
        cos(sigma(lam_0))*(2*c_m(lam_0)**2 - 1)
        - B/6*c_m(lam_0)*(4*sin(sigma(lam_0))**2 - 3)*(4*c_m(lam_0)**2 - 3)))"""),
    _step("Distance", """d = a*(1 - 1/f_inv)*(1 + u2/16384*(4096 + u2*(-768 + u2*(320 - 175*u2))))
        *(sigma(lam_0) - d_sigma)/1[rad]"""),
)
s.function("distance(phi_1, lon_1, phi_2, lon_2)", site_separation)
