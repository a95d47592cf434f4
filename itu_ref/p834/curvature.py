"""P.834 §1 to §3: ray curvature, the effective Earth radius and modified refractivity."""

from .base import OURS, P834, RAY

s = P834.section("curvature", "Ray curvature", "§1-3", RAY, editions=(4,))
s.symbol("dN_dh", "N-units/km", "vertical gradient of refractivity", "", (-150, 50), name="refractivity_gradient",
         tex=r"\frac{\mathrm{d}N}{\mathrm{d}h}")
s.symbol("dn_dh", "1/km", "vertical gradient of the refractive index", "", (-1.5e-4, 5e-5), name="index_gradient",
         tex=r"\frac{\mathrm{d}n}{\mathrm{d}h}")
s.symbol("n", "1", "refractive index", ">= 1", (1, 1.0004), name="refractive_index", default="1")
s.symbol("phi", "deg", "angle of the ray above the horizontal", "[-90, 90]", (0, 90), name="apparent_elevation",
         default="0", tex=r"\varphi")
s.symbol("kappa", "1/km", "curvature of the ray, positive towards the Earth", tex=r"\frac{1}{\rho}")
s.symbol("R_e", "km", "effective radius of the Earth", "", (5000, 20000), name="effective_radius")
s.symbol("k", "1", "effective-radius factor")
s.symbol("N", "N-units", "refractivity", ">= 0", (200, 400), name="refractivity")
s.symbol("z", "km", "height above the surface", "[-1, 100]", (0, 3), name="height", tex="h")
s.symbol("M", "N-units", "modified refractivity")
s.constant("r", "6370", "km", "radius of the Earth")

gradient = s.equation("dn_dh", "From refractivity to index", "dn_dh = 1e-6[1/N]*dN_dh", source=OURS)
eq1 = s.equation("1", "Curvature of a ray", "kappa = -cosd(phi)/n*dn_dh")
eq2 = s.equation("2", "Curvature of a horizontal ray", "kappa = -dn_dh")
eq3 = s.equation("3", "Effective radius of the Earth", "R_e = 1/(1/r + dn_dh)")
factor = s.equation("k", "Effective-radius factor", "k = R_e/r")
# The text leaves out the 1e6 by taking h in metres and the radius in thousands of kilometres.
eq4 = s.equation("4", "Modified refractivity", "M = N + 1e6[N]*z/r")

ray_curvature = s.method("ray_curvature", "Curvature of a ray", "dN_dh phi n", gradient, eq1,
    falls_with="refractivity_gradient")
effective_earth_radius = s.method("effective_earth_radius", "Effective radius of the Earth", "dN_dh", gradient, eq3)
effective_radius_factor = s.method("effective_radius_factor", "Effective-radius factor", "dN_dh", gradient, eq3, factor)
modified_refractivity = s.method("modified_refractivity", "Modified refractivity", "N z", eq4,
    rises_with="refractivity height")
