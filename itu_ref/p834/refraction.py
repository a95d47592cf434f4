"""P.834 §4: the refraction correction, visibility and apparent elevation."""

from . import curvature
from .base import OURS, P834

s = P834.section("refraction", "Apparent elevation", "§4", curvature.s, editions=(4,))
s.symbol("x", "km", "height along the ray", "[-10, 1000]", (3, 30), name="height", decay=7)
s.symbol("x_t", "km", "height of the ray's lowest point")
s.symbol("n", "1", "refractive index")
s.symbol("dn", "1/km", "gradient of the refractive index", tex="n'")
s.symbol("c", "km", "Snell's invariant")
s.symbol("phi", "rad", "angle of the ray above the local horizontal", tex=r"\varphi")
s.symbol("tau_up", "deg", "refraction of a rising ray", tex=r"\tau")
s.symbol("tau_ray", "deg", "refraction correction", tex=r"\tau_{\mathrm{ray}}")
s.symbol("tau", "deg", "refraction correction")
s.symbol("tau_s", "deg", "refraction correction, from the free-space elevation")
s.symbol("theta_m", "deg", "lowest apparent elevation that clears the Earth")
s.symbol("theta_h", "deg", "apparent elevation of the horizon")
s.symbol("visible", "1", "answer: whether the space station is visible", flag=True, tex=r"\text{visible}")
s.symbol("t", "deg", "trial elevation", tex=r"\theta")
s.constant("a", "0.000315", "1", "refractive index at sea level, less one")
decay = s.constant("b", "0.1361", "1/km", "decay rate of refractivity")

fitted = s.limit("0[km] <= h <= 3[km]", clause="§4.2")
clear = s.limit("theta_h(h) <= theta", "a lower ray meets the ground", clause="§4.2")
above_sea = s.limit("h >= 0[km]", "the formula puts the ground at sea level", clause="§4.2")

eq8 = s.equation("8", "Reference atmosphere", "n(x) = 1 + a*exp(-b*x)")
slope = s.equation("dn", "Its gradient", "dn(x) = -a*b*exp(-b*x)")
eq7 = s.equation("7", "Snell's invariant", "c(h, theta) = (r + h)*n(h)*cosd(theta)")
eq6 = s.equation("6", "Angle along the ray", "phi(x) = acos(c(h, theta)/((r + x)*n(x)))")
eq5 = s.equation("5", "Refraction correction",
    "tau_up(h, theta) = -scale(deg/rad)*1[rad]*integral(dn(x)/(n(x)*tan(phi(x))), x, h, oo)",
    limits=[s.limit("theta >= 0[deg]", "the integral is for a rising ray; see refraction_correction_integral")])

# This is (r + x) n(x) = c, with the Earth's radius taken from both sides so that it costs no digits.
lowest = s.equation("x_t", "Turning point of a ray that leaves downwards", """x_t(h, theta) = root(
    x - h + (r + x)*(n(x) - 1) - (r + h)*(n(h) - 1) + (r + h)*n(h)*(1 - cosd(theta)), x, -9[km], h + 1[km])""",
    source=OURS)
whole_ray = s.equation("tau_ray", "Refraction of any ray: down to the turning point and up again",
    "tau_ray(h, theta) = cases((tau_up(h, theta), theta >= 0[deg]), 2*tau_up(x_t(h, theta), 0) - tau_up(h, -theta))",
    limits=[clear], source=OURS)

eq9 = s.equation("9", "Refraction correction, fitted", """tau(h, theta) = 1/(
    1.314 + 0.6437*theta + 0.02869*theta**2 + h*(0.2305 + 0.09428*theta + 0.01096*theta**2) + 0.008583*h**2)""",
    fit=True, limits=[fitted, clear])
eq10 = s.equation("10", "Minimum elevation", "theta_m(h) = -acosd(r/(r + h)*(n(0)/n(h)))", limits=[above_sea])
eq10_approx = s.equation("10_approx", "Minimum elevation, approximated", "theta_m = -0.875[deg/km**(1/2)]*sqrt(h)",
    limits=[fitted])
horizon = s.equation("theta_h", "Horizon, taken as level for a station below sea level",
    "theta_h(h) = cases((theta_m(h), h > 0[km]), 0)", source=OURS)
eq11 = s.equation("11", "Visibility", "visible(h, theta_0) = theta_h(h) - tau(h, theta_h(h)) <= theta_0",
    limits=[fitted])

in_view = s.limit("visible(h, theta_0)", "the space station is not visible", clause="§4.4")
eq12 = s.equation("12", "Apparent elevation, solved for",
    "theta = root(t - tau(h, t) - theta_0, t, theta_h(h) - 0.01[deg], 91[deg])", limits=[fitted, in_view])
eq13 = s.equation("13", "Apparent elevation", "theta = theta_0 + tau_s(h, theta_0)", limits=[fitted, in_view])
eq14 = s.equation({4: "14", 9: "14"}, "Refraction correction from the free-space elevation", """tau_s(h, theta_0) = 1/(
    1.728 + 0.5411*theta_0 + 0.03723*theta_0**2 + h*(0.1815 + 0.06272*theta_0 + 0.01380*theta_0**2)
    + h**2*(0.01727 + 0.008288*theta_0))""", fit=True, limits=[fitted])
s.function("theta_app(h, theta_0)", eq13)
if_visible, solved_if_visible = (
    s.equation(f"{e.number}_if_visible", f"{e.title}, if visible",
        "theta = cases((apparent, visible(h, theta_0)), nan)", parts={"apparent": e}, limits=e.limits)
    for e in (eq13, eq12)
)

table1 = s.table(
    "table1", "Measured refraction through the whole atmosphere, by air mass",
    "elevation [deg], polar_continental [deg], temperate_continental [deg], temperate_maritime [deg], "
    "tropical_maritime [deg], daily_rms [deg]",
    """
     1  0.45  -     -     0.65  0.1
     2  0.32  0.36  0.38  0.47  -
     4  0.21  0.25  0.26  0.27  -
    10  0.10  0.11  0.12  0.14  0.007
    20  -     0.05  0.06  -     -
    30  -     0.03  0.04  -     -
    """,
)

NOT_VISIBLE = "It is NaN, with a warning, when the space station is not visible."
refractive_index = s.method("refractive_index", "Refractive index of the reference atmosphere", "x", eq8,
    falls_with="height")
refraction_correction_integral = s.method(
    "refraction_correction_integral", "Refraction correction, by the integral", "h theta", whole_ray, limits=[clear],
    falls_with="apparent_elevation",
)
refraction_correction = s.method("refraction_correction", "Refraction correction", "h theta", eq9, limits=eq9.limits,
    falls_with="apparent_elevation")
minimum_elevation = s.method("minimum_elevation", "Minimum apparent elevation", "h", eq10, limits=[above_sea],
    falls_with="station_height")
is_visible = s.method("is_visible", "Whether a space station is visible", "h theta_0", eq11, limits=[fitted])
apparent_elevation = s.method(
    "apparent_elevation", "Apparent elevation", "h theta_0", if_visible, limits=eq13.limits, note=NOT_VISIBLE,
    rises_with="elevation",
)
apparent_elevation_solved = s.method(
    "apparent_elevation_solved", "Apparent elevation, by solving (12)", "h theta_0", solved_if_visible,
    limits=eq12.limits, note=NOT_VISIBLE,
    rises_with="elevation",
)
